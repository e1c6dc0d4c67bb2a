import { defineConfig } from 'vitest/config';
import { settingsFor, TEST_FILES } from './test/support/vitest-settings.js';

export default defineConfig({ test: settingsFor(TEST_FILES) });
