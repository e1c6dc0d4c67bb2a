import type { Core } from '../core/core.js';
import { OutOfMemory } from '../core/errors.js';
import { pause } from '../pacer.js';

/**
 * A segment is merged with all newer ones when together they are this many times its size. At rest that leaves sizes
 * that fall by a factor of three, so few segments; during a bulk write it is seldom, so little is copied twice.
 */
export enum MergeRatio {
  AtRest = 0.5,
  InBulk = 47,
}

/** About a millisecond. */
const STEP_BYTES = 128 << 10;
/** What a merge needs beside its inputs, as a multiple of them: its output, and its longest list unpacked. */
const ROOM_PER_INPUT_BYTE = 1.5;

/** Merges the segments of one index, while searches and writes go on. A merge only saves time, so it gives way. */
export class Merger {
  private readonly index: { readonly core: Core; readonly isBroken: boolean };
  private running: Promise<void> | undefined;
  /** Falls when a merge has run out of memory, so that it is not tried again and again. */
  private maxInputBytes = Infinity;
  private inputBytes = 0;

  constructor(index: Merger['index']) {
    this.index = index;
  }

  /** Waits for the merge that is under way, and then does the one that is due. */
  async merge(ratio: MergeRatio): Promise<void> {
    while (this.running) await this.running;
    if (this.index.isBroken || this.findDue(ratio) === undefined) return;
    this.running = this.run(ratio).finally(() => {
      this.running = undefined;
    });
    await this.running;
  }

  /** Ends a bulk write. */
  async settle(): Promise<void> {
    this.index.core.writer.finish();
    await this.merge(MergeRatio.AtRest);
  }

  /** Makes all documents searchable. A merge that is under way moves on too, in case searches leave it no other turn. */
  prepareToSearch(): void {
    this.index.core.writer.seal();
    if (this.running) this.step(STEP_BYTES / 8);
  }

  private async run(ratio: MergeRatio): Promise<void> {
    this.index.core.writer.seal();
    const due = this.findDue(ratio);
    if (!due) return;
    this.inputBytes = due.inputBytes;
    if (this.step(STEP_BYTES, due.first)) return;
    do await pause();
    while (!this.index.isBroken && !this.step(STEP_BYTES));
  }

  /** Returns whether the merge is over. With `first`, it begins one from that segment on. */
  private step(byteBudget: number, first?: number): boolean {
    const { segments } = this.index.core;
    try {
      if (first !== undefined) segments.beginMerge(first);
      return segments.continueMerge(byteBudget);
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
      segments.endMerge();
      this.maxInputBytes = this.inputBytes * 0.75;
      return true;
    }
  }

  /** The most segments that are due to be merged, and for whose merge there is room. */
  private findDue(wanted: MergeRatio): { first: number; inputBytes: number } | undefined {
    const { segments } = this.index.core;
    // Many segments repeat their terms, and later there may be no room to merge them.
    const ratio = segments.isCrowded ? MergeRatio.AtRest : wanted;
    let due: ReturnType<Merger['findDue']>;
    for (let first = segments.count - 1, inputBytes = 0; first >= 0; first--) {
      // An empty segment counts for something, or a run of them would never be merged.
      const bytes = segments.byteLengthOf(first) + 1;
      const isDue = inputBytes >= bytes * ratio;
      inputBytes += bytes;
      if (!isDue) continue;
      if (inputBytes > this.maxInputBytes || !segments.hasRoom(inputBytes * ROOM_PER_INPUT_BYTE)) break;
      due = { first, inputBytes };
    }
    return due;
  }
}
