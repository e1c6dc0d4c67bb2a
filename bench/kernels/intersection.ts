// Intersecting two sets of documents: as bit-packed posting lists, and as bitsets.
import type { Kernels } from '../../test/kernels/harness.js';
import type { Random } from '../../test/support/random.js';
import type { Race } from './race.js';

const BLOCK_SIZE = 128;
const END = 0x7fffffff;

/** The core's cursor in JavaScript, over the same layout: blocks of gaps in four lanes, and their last documents. */
class Cursor {
  private readonly block = new Int32Array(BLOCK_SIZE);
  private readonly lastDocs: Int32Array;
  private readonly starts: Int32Array;
  private readonly words: Int32Array;
  // Set by `rewind`.
  private nextBlock!: number;
  private blockLast!: number;
  private at!: number;

  constructor(docs: Int32Array) {
    const blockCount = docs.length / BLOCK_SIZE;
    this.lastDocs = new Int32Array(blockCount);
    this.starts = new Int32Array(blockCount + 1);
    this.words = new Int32Array(docs.length + 8);
    for (let block = 0; block < blockCount; block++)
      this.pack(block, docs.subarray(block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE));
    this.rewind();
  }

  private pack(block: number, docs: Int32Array): void {
    const base = block ? this.lastDocs[block - 1] : 0;
    const gaps = docs.map((doc, i) => doc - (i < 4 ? base : docs[i - 4]));
    const width = 32 - Math.clz32(Math.max(...gaps));
    for (const [i, gap] of gaps.entries()) {
      const bit = (i >> 2) * width;
      const word = this.starts[block] + ((bit >> 5) << 2) + (i & 3);
      this.words[word] |= gap << bit;
      this.words[word + 4] |= (gap >>> 1) >>> ~bit;
    }
    this.lastDocs[block] = docs[BLOCK_SIZE - 1];
    this.starts[block + 1] = this.starts[block] + 4 * width;
  }

  private unpack(index: number): void {
    const { words, block } = this;
    const start = this.starts[index];
    const width = (this.starts[index + 1] - start) >> 2;
    const mask = (1 << width) - 1;
    for (let lane = 0; lane < 4; lane++) {
      let doc = index ? this.lastDocs[index - 1] : 0;
      for (let i = lane, bit = 0; i < BLOCK_SIZE; i += 4, bit += width) {
        const word = start + ((bit >> 5) << 2) + lane;
        doc += ((words[word] >>> bit) | ((words[word + 4] << 1) << ~bit)) & mask;
        block[i] = doc;
      }
    }
  }

  rewind(): void {
    this.nextBlock = 0;
    this.blockLast = -1;
    this.at = 0;
  }

  seek(target: number): number {
    if (this.blockLast < target) {
      const { lastDocs } = this;
      let index = this.nextBlock;
      while (index < lastDocs.length && lastDocs[index] < target) index++;
      if (index === lastDocs.length) return END;
      this.unpack(index);
      this.nextBlock = index + 1;
      this.blockLast = lastDocs[index];
      this.at = 0;
    }
    const { block } = this;
    let { at } = this;
    while (block[at | 15] < target) at = (at | 15) + 1;
    while (block[at] < target) at++;
    this.at = at;
    return block[at];
  }
}

function countShared(lead: Cursor, other: Cursor): number {
  lead.rewind();
  other.rewind();
  let count = 0;
  for (let doc = lead.seek(0); doc !== END; ) {
    const found = other.seek(doc);
    if (found === doc) count++;
    doc = lead.seek(found === doc ? doc + 1 : found);
  }
  return count;
}

export function listRace(kernels: Kernels, random: Random): Race {
  const { exports } = kernels;
  const docLimit = 1_000_000;
  const ones = kernels.place(new Uint32Array(docLimit).fill(1));
  const lists = [0.01, 0.3].map((share) => {
    const docs = Int32Array.from({ length: docLimit }, (_, doc) => doc).filter(() => random.chance(share));
    return docs.subarray(0, docs.length - (docs.length % BLOCK_SIZE));
  });
  const inCore = lists.map((docs) => {
    const packed = exports.newLists();
    exports.appendList(packed, kernels.place(docs), ones, docs.length, 0, 0, ones, docLimit);
    return exports.openCursor(packed);
  });
  const cursors = lists.map((docs) => new Cursor(docs));
  return {
    label: 'Intersection: packed lists of 10,000 and 300,000',
    wasm: () => [exports.countShared(...inCore)],
    javascript: () => [countShared(cursors[0], cursors[1])],
  };
}

function intersectBits(target: Int32Array, other: Int32Array): Int32Array {
  for (let i = 0; i < target.length; i++) target[i] &= other[i];
  return target;
}

export function bitsetRace(kernels: Kernels, random: Random): Race {
  const [target, other] = [0, 1].map(() => Int32Array.from({ length: 1 << 15 }, () => random.int(0, 2 ** 32 - 1)));
  const addresses = [kernels.place(target), kernels.place(other)];
  return {
    label: 'Intersection: bitsets of a million',
    wasm() {
      kernels.exports.intersectBits(...addresses, target.byteLength);
      return kernels.view(Int32Array, addresses[0], target.length);
    },
    javascript: () => intersectBits(target, other),
  };
}
