import { defineConfig } from 'vitest/config';
import { SLOW_FILES, settingsFor, TEST_FILES } from './test/support/vitest-settings.js';

export default defineConfig({ test: settingsFor(TEST_FILES.filter((path) => !SLOW_FILES.includes(path))) });
