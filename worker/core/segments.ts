import type { Handle } from './abi.generated.js';
import type { Wasm } from './wasm.js';

/** The segments of the index, oldest first, and the one merge that may be under way. */
export class Segments {
  private readonly wasm: Wasm;
  private merge: Handle<'Merge'> | undefined;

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

  /** Of the segments from `first` on. */
  beginMerge(first: number): void {
    this.merge = this.wasm.exports.beginMerge(first);
  }

  /** Returns whether no merge is under way any more. If it runs out of memory, `endMerge` makes the core sound again. */
  continueMerge(byteBudget: number): boolean {
    if (this.merge && this.wasm.exports.continueMerge(this.merge, byteBudget)) this.endMerge();
    return !this.merge;
  }

  endMerge(): void {
    if (this.merge) this.wasm.exports.endMerge(this.merge);
    this.merge = undefined;
  }
}
