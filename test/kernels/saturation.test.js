import { expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { Kernels } from './harness.js';

const K1 = 1.2;
const B = 0.7;
/** The kernel works in 32 bits, so a posting this close to the threshold may fall on either side. */
const ROUNDING = 1e-6;

/** The twin: BM25's formula as it is written, with its division. */
function saturation(frequency, length, perWord) {
  return (frequency * (K1 + 1)) / (frequency + K1 * (1 - B) + perWord * length);
}

test('markSaturating marks the postings that reach the threshold, in blocks of every size', () => {
  const kernels = new Kernels();
  const random = new Random(1);
  const lengths = Uint32Array.from({ length: 5000 }, () => random.int(1, random.pick([10, 300, 100_000])));
  const lengthsAddress = kernels.place(lengths);
  const seen = { marked: 0, unmarked: 0 };
  for (let count = 1; count <= 128; count++) {
    const docs = Uint32Array.from({ length: count }, () => random.int(0, lengths.length - 1)).sort();
    const frequencies = docs.map((doc) => random.int(1, Math.min(lengths[doc], random.pick([1, 3, 5000]))));
    const perWord = Math.fround((K1 * B) / random.pick([1, 15, 800]));
    const scores = Array.from(docs, (doc, i) => saturation(frequencies[i], lengths[doc], perWord));
    const nearOne = random.pick(scores);
    const postings = [kernels.place(docs), kernels.place(frequencies), count];
    for (const wanted of [1e-9, random.next() * 2.2, nearOne * 0.9999, nearOne * 1.0001, 2.2, 5]) {
      const marks = kernels.reserve(16);
      kernels.exports.markSaturating(...postings, lengthsAddress, perWord, wanted, marks);
      const bits = kernels.read(Uint8Array, marks, 16);
      const decided = [...scores.keys()].filter((i) => Math.abs(scores[i] / wanted - 1) > ROUNDING);
      const marked = decided.filter((i) => (bits[i >> 3] >> (i & 7)) & 1);
      expect(marked).toEqual(decided.filter((i) => scores[i] >= wanted));
      seen.marked += marked.length;
      seen.unmarked += decided.length - marked.length;
    }
  }
  expect(Math.min(seen.marked, seen.unmarked)).toBeGreaterThan(10_000);
});
