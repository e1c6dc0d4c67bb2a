import { availableParallelism } from 'node:os';

/** What `npm test` and `npm run test:sweeps` share. */
export const COMMON = {
  // The default leaves a core to the main process, which only waits. Browsers make more than eight too heavy.
  maxWorkers: Math.min(availableParallelism(), 8),
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Tests run the built package as users do, with no transform in between.
  server: { deps: { external: [/\/dist\//, /\/build\//] } },
};
