// The two inner loops of ranking: which postings can reach a BM25 score, and dot products.
import type { Kernels } from '../../test/kernels/harness.js';
import type { Random } from '../../test/support/random.js';
import type { Race } from './race.js';

const K1 = 1.2;
const B = 0.7;
const POSTING_COUNT = 1 << 17;
const VECTOR_COUNT = 10_000;
const DIMENSIONS = 384;

/** As in the core, the comparison is multiplied out and has no branch. */
function markSaturating(
  docs: Int32Array,
  frequencies: Int32Array,
  lengths: Int32Array,
  perWord: number,
  wanted: number,
  marks: Uint16Array,
): Uint16Array {
  const gain = K1 + 1 - wanted;
  const base = K1 * (1 - B) * wanted;
  const slope = perWord * wanted;
  for (let group = 0; group < docs.length; group += 16) {
    let bits = 0;
    for (let i = 0; i < 16; i++)
      bits |= +(frequencies[group + i] * gain >= base + lengths[docs[group + i]] * slope) << i;
    marks[group >> 4] = bits;
  }
  return marks;
}

export function scoringRace(kernels: Kernels, random: Random): Race {
  const docs = Int32Array.from({ length: POSTING_COUNT }, (_, i) => 4 * i + random.int(0, 3));
  const frequencies = docs.map(() => random.pick([1, 1, 1, 2, 3]));
  const lengths = Int32Array.from({ length: 4 * POSTING_COUNT }, () => random.int(3, 40));
  const marks = new Uint16Array(POSTING_COUNT / 16);
  const [perWord, wanted] = [(K1 * B) / 21.5, 1.4];
  const [docsAt, frequenciesAt, lengthsAt, marksAt] = [docs, frequencies, lengths, marks].map((array) =>
    kernels.place(array),
  );
  return {
    label: 'Scoring: 131,072 postings against a BM25 threshold',
    wasm() {
      kernels.exports.markSaturating(docsAt, frequenciesAt, POSTING_COUNT, lengthsAt, perWord, wanted, marksAt);
      return kernels.view(Uint16Array, marksAt, marks.length);
    },
    javascript: () => markSaturating(docs, frequencies, lengths, perWord, wanted, marks),
  };
}

/** Four sums, as in the core, so that an addition need not wait for the one before. */
function dotProduct(query: Float32Array, vectors: Float32Array, start: number): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (let i = 0; i < DIMENSIONS; i += 4) {
    a += query[i] * vectors[start + i];
    b += query[i + 1] * vectors[start + i + 1];
    c += query[i + 2] * vectors[start + i + 2];
    d += query[i + 3] * vectors[start + i + 3];
  }
  return a + b + c + d;
}

export function dotProductRace(kernels: Kernels, random: Random): Race {
  // Eighths add up without rounding, so the two sides must agree exactly.
  const floats = (length: number) => new Float32Array(length).map(() => random.int(-8, 8) / 8);
  const [query, vectors] = [floats(DIMENSIONS), floats(VECTOR_COUNT * DIMENSIONS)];
  const [queryAt, vectorsAt] = [kernels.place(query), kernels.place(vectors)];
  const [wasmProducts, products] = [new Float64Array(VECTOR_COUNT), new Float64Array(VECTOR_COUNT)];
  const inCore = kernels.exports.dotProduct;
  return {
    label: 'Dot product: 10,000 vectors of 384 floats',
    wasm() {
      for (let i = 0; i < VECTOR_COUNT; i++)
        wasmProducts[i] = inCore(queryAt, vectorsAt + 4 * DIMENSIONS * i, DIMENSIONS);
      return wasmProducts;
    },
    javascript() {
      for (let i = 0; i < VECTOR_COUNT; i++) products[i] = dotProduct(query, vectors, DIMENSIONS * i);
      return products;
    },
  };
}
