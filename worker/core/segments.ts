import type { Wasm } from './wasm.js';

export interface Merge {
  /** Returns whether the merge is complete. */
  step(byteBudget: number): boolean;
  /** Call once, whether or not it is complete. After a step has run out of memory, this makes the core sound again. */
  end(): void;
}

/** The segments of the index, oldest first. */
export class Segments {
  private readonly wasm: Wasm;

  constructor(wasm: Wasm) {
    this.wasm = wasm;
  }

  get count(): number {
    return this.wasm.exports.segmentCount();
  }

  /** Whether so much of the memory budget is used that memory counts for more than time. */
  get isCrowded(): boolean {
    return this.wasm.exports.isCrowded() === 1;
  }

  byteLengthOf(index: number): number {
    return this.wasm.exports.segmentBytes(index);
  }

  /** Within the memory budget, and in one piece. */
  hasRoom(bytes: number): boolean {
    return this.wasm.exports.hasRoom(bytes) === 1;
  }

  /** Of the segments from `first` on. If a merge is under way, these must be newer than its own, and end first. */
  beginMerge(first: number): Merge {
    const { exports } = this.wasm;
    const merge = exports.beginMerge(first);
    return { step: (byteBudget) => exports.continueMerge(merge, byteBudget) === 1, end: () => exports.endMerge(merge) };
  }
}
