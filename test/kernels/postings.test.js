import { describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { Kernels } from './harness.js';

const END = 0x7fffffff;
const DOC_LIMIT = 1 << 21;
/** The numbers of documents in the lists of one term, one list for each segment. */
const SHAPES = [
  [1],
  [2],
  [15],
  [16],
  [17],
  [127],
  [128],
  [129],
  [256],
  [257],
  [5000],
  [1, 1, 1],
  [128, 128],
  [300, 1, 2500, 127],
];

const kernels = new Kernels();
const { exports } = kernels;
const lengths = kernels.place(new Uint32Array(DOC_LIMIT).fill(20));

/** Encodes random lists, and gives a cursor over them beside the same postings as a plain array. */
function randomTerm(random, docCounts) {
  const lists = exports.newLists();
  const postings = [];
  let nextDoc = 0;
  for (const docCount of docCounts) {
    const [maxGap, maxFrequency, maxStep] = [
      [1, 3, 300],
      [1, 2, 40],
      [1, 20, 2 ** 24],
    ].map((most) => random.pick(most));
    const list = Array.from({ length: docCount }, () => {
      nextDoc += random.int(1, maxGap);
      let position = -1;
      const positions = random.list(1, maxFrequency, () => {
        position += random.int(1, maxStep);
        return position;
      });
      return { doc: nextDoc - 1, positions };
    });
    nextDoc += random.pick([0, 0, 1000]);
    const docs = kernels.place(Uint32Array.from(list, ({ doc }) => doc));
    const frequencies = kernels.place(Uint32Array.from(list, ({ positions }) => positions.length));
    const all = Uint32Array.from(list.flatMap(({ positions }) => positions));
    const spareBytes = exports.appendList(
      lists,
      docs,
      frequencies,
      docCount,
      kernels.place(all),
      all.length,
      lengths,
      nextDoc,
    );
    expect(spareBytes).toBeGreaterThanOrEqual(0);
    postings.push(...list);
  }
  return { cursor: exports.openCursor(lists), postings };
}

function seek(cursor, target) {
  const doc = exports.seekCursor(cursor, target);
  if (doc === END) return undefined;
  const length = exports.cursorFrequency(cursor);
  return { doc, positions: Array.from({ length }, (_, occurrence) => exports.cursorPosition(cursor, occurrence)) };
}

describe.each(SHAPES.map((docCounts, seed) => ({ docCounts, seed })))('lists of $docCounts', ({ docCounts, seed }) => {
  const terms = (count) => {
    exports.resetScratch();
    const random = new Random(seed);
    return Array.from({ length: count }, () => ({ random, ...randomTerm(random, docCounts) }));
  };

  test('a walk reads back what was written', () => {
    for (const { cursor, postings } of terms(3)) {
      const read = [];
      for (let posting = seek(cursor, 0); posting; posting = seek(cursor, posting.doc + 1)) read.push(posting);
      expect(read).toEqual(postings);
    }
  });

  test('a seek finds the first document at or after its target, and never goes back', () => {
    for (const { random, cursor, postings } of terms(12)) {
      const maxStride = random.pick([20, 200, 4000]);
      for (let at = 0; at < postings.length; at += random.int(1, maxStride)) {
        const earliest = at === 0 ? 0 : postings[at - 1].doc + 1;
        expect(seek(cursor, random.pick([earliest, postings[at].doc]))).toEqual(postings[at]);
        expect(seek(cursor, random.int(0, postings[at].doc))).toEqual(postings[at]);
      }
      expect(seek(cursor, postings.at(-1).doc + 1)).toBeUndefined();
      expect(seek(cursor, 0)).toBeUndefined();
    }
  });

  test('leapfrogging finds what two terms share', () => {
    const [first, ...others] = terms(5);
    const docs = new Set(first.postings.map(({ doc }) => doc));
    for (const { cursor, postings } of others) {
      expect(exports.countShared(first.cursor, cursor)).toBe(postings.filter(({ doc }) => docs.has(doc)).length);
    }
  });
});
