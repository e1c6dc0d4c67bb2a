import { inject } from 'vitest';
import { Random } from '../support/random.js';

export const IS_EXHAUSTIVE = inject('isExhaustive') === true;

/** All the cases in `npm run test:sweeps`. In `npm test`, one from each of `count` equal stretches, always the same. */
export function sample(cases, count, seed = 0) {
  if (IS_EXHAUSTIVE || cases.length <= count) return cases;
  const random = new Random(seed);
  const startOf = (stretch) => Math.floor((stretch * cases.length) / count);
  return Array.from({ length: count }, (_, i) => cases[random.int(startOf(i), startOf(i + 1) - 1)]);
}

/** 0, `step`, twice that and so on, below `limit`. */
export const range = (limit, step = 1) => Array.from({ length: Math.ceil(limit / step) }, (_, i) => i * step);
