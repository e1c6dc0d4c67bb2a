import { describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { Kernels } from './harness.js';

const COUNTS = [0, 16, 32, 48, 384, 1536];

/** Each twin gives one term of its kernel's sum. */
const TWINS = [
  { name: 'dotProduct', Right: Float32Array, term: (a, b) => a * b },
  { name: 'squaredDistance', Right: Float32Array, term: (a, b) => (a - b) ** 2 },
  { name: 'dotProductWithBytes', Right: Uint8Array, term: (a, b) => a * b },
];

const sum = (values) => values.reduce((total, value) => total + value, 0);

describe.each(TWINS)('$name', ({ name, Right, term }) => {
  const kernels = new Kernels();
  const random = new Random(1);

  function compare(count, makeLeft, makeRight) {
    const left = Float32Array.from({ length: count }, makeLeft);
    const right = Right.from({ length: count }, makeRight);
    const actual = kernels.exports[name](kernels.place(left), kernels.place(right), count);
    return { actual, terms: Array.from(left, (value, i) => term(value, right[i])) };
  }

  test('is exact on small integers', () => {
    for (const count of COUNTS) {
      const { actual, terms } = compare(
        count,
        () => random.int(-8, 8),
        () => random.int(0, count > 48 ? 50 : 255),
      );
      expect(actual).toBe(sum(terms));
    }
  });

  test('is within rounding on floats of any size', () => {
    for (const count of COUNTS) {
      for (const scale of [1e-10, 1, 1e10]) {
        const float = () => (random.next() - 0.5) * scale;
        const { actual, terms } = compare(count, float, Right === Uint8Array ? () => random.int(0, 255) : float);
        expect(Math.abs(actual - sum(terms))).toBeLessThanOrEqual(1e-6 * sum(terms.map(Math.abs)));
      }
    }
  });
});
