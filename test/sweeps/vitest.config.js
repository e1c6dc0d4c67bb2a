// Runs the slow files, and in full each file of which `npm test` runs a sample.
import { defineConfig } from 'vitest/config';
import { imports, SLOW_FILES, settingsFor, TEST_FILES } from '../support/vitest-settings.js';

const isSampled = (path) =>
  path.startsWith('test/sweeps/') || ['/sample.js', '/seed.js', '/world.js'].some((helper) => imports(path, helper));

export default defineConfig({
  test: settingsFor(
    TEST_FILES.filter((path) => SLOW_FILES.includes(path) || isSampled(path)),
    { provide: { isExhaustive: true }, testTimeout: 1_800_000 },
  ),
});
