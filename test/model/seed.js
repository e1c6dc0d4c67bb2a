import fc from 'fast-check';
import { IS_EXHAUSTIVE } from '../sweeps/sample.js';

/** Set MODEL_SEED to explore other runs than the usual ones. */
export const SEED = Number(process.env.MODEL_SEED ?? 0);

/** Takes arbitraries, then an async check of their values. `npm test` makes a third of the runs, and the sweeps three times. */
export function checkProperty(numRuns, ...arbitrariesAndCheck) {
  const check = arbitrariesAndCheck.pop();
  const property = fc.asyncProperty(...arbitrariesAndCheck, async (...values) => void (await check(...values)));
  return fc.assert(property, {
    numRuns: IS_EXHAUSTIVE ? 3 * numRuns : Math.ceil(numRuns / 3),
    seed: SEED,
    includeErrorInReport: true,
  });
}
