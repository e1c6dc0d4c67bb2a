import fc from 'fast-check';

/** Set MODEL_SEED to explore other runs than the usual ones. */
export const SEED = Number(process.env.MODEL_SEED ?? 0);

/** Takes arbitraries, then an async check of their values. A failure is shrunk. */
export function checkProperty(numRuns, ...arbitrariesAndCheck) {
  const check = arbitrariesAndCheck.pop();
  const property = fc.asyncProperty(...arbitrariesAndCheck, async (...values) => void (await check(...values)));
  return fc.assert(property, { numRuns, seed: SEED, includeErrorInReport: true });
}
