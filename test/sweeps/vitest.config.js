// `npm test` runs the same files on a sample of their cases. See sample.js.
import { defineConfig } from 'vitest/config';
import { COMMON } from '../support/vitest-settings.js';

export default defineConfig({
  test: { ...COMMON, include: ['test/sweeps/*.test.js'], provide: { isExhaustive: true }, testTimeout: 1_800_000 },
});
