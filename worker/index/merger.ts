import type { Core } from '../core/core.js';
import { OutOfMemory } from '../core/errors.js';
import type { Merge } from '../core/segments.js';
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
/** What may be merged in one go, beside a long merge. */
const MAX_BYTES_BESIDE = 512 << 10;
/** What a merge needs beside its inputs, as a multiple of them: its output, and its longest list unpacked. */
const ROOM_PER_INPUT_BYTE = 1.5;

/** Segments from `first` up to `limit`. */
interface Due {
  first: number;
  limit: number;
  inputBytes: number;
  /** Once it has begun. */
  merge?: Merge;
}

/** Merges the segments of one index, while searches and writes go on. A merge only saves time, so it gives way. */
export class Merger {
  private readonly index: { readonly core: Core; readonly isBroken: boolean };
  private running: Promise<void> | undefined;
  /** The least ratio that has been asked for since the last merge began. */
  private wanted = Infinity;
  private current: Due | undefined;
  /** Falls when a merge has run out of memory, so that it is not tried again and again. */
  private maxInputBytes = Infinity;

  constructor(index: Merger['index']) {
    this.index = index;
  }

  /** Resolves after the merge that is under way, and the one that is then due. */
  async merge(ratio: MergeRatio): Promise<void> {
    if (this.index.isBroken) return;
    this.mergeBeside();
    if (!this.running && !this.findDue(ratio)) return;
    this.wanted = Math.min(this.wanted, ratio);
    this.running ??= this.run();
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
    this.step(STEP_BYTES / 8);
  }

  private async run(): Promise<void> {
    try {
      // Lets `running` be set before it can be cleared.
      await undefined;
      while (!this.index.isBroken && (this.current || this.begin())) {
        this.step(STEP_BYTES);
        if (this.current) await pause();
      }
    } finally {
      this.running = undefined;
    }
  }

  /** Returns whether a merge was wanted and due. */
  private begin(): boolean {
    const ratio = this.wanted;
    this.wanted = Infinity;
    if (ratio === Infinity || !this.findDue(ratio)) return false;
    this.index.core.writer.seal();
    this.current = this.findDue(ratio);
    return true;
  }

  private step(byteBudget: number): void {
    if (this.current && this.advance(this.current, byteBudget)) this.current = undefined;
  }

  /** A put and a search make a segment, and a long merge must not let those pile up. */
  private mergeBeside(): void {
    const due = this.current && this.findDue(MergeRatio.AtRest, this.current.limit, MAX_BYTES_BESIDE);
    if (due) while (!this.advance(due, STEP_BYTES));
  }

  /** Returns whether the merge is over. */
  private advance(job: Due, byteBudget: number): boolean {
    try {
      job.merge ??= this.index.core.segments.beginMerge(job.first);
      if (!job.merge.step(byteBudget)) return false;
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
      this.maxInputBytes = job.inputBytes * 0.75;
    }
    job.merge?.end();
    return true;
  }

  /** The most segments from `oldest` on that are due to be merged, and for whose merge there is room. */
  private findDue(wanted: MergeRatio, oldest = 0, mostBytes = Infinity): Due | undefined {
    const { segments } = this.index.core;
    // Many segments repeat their terms, and later there may be no room to merge them.
    const ratio = segments.isCrowded ? MergeRatio.AtRest : wanted;
    const limit = segments.count;
    let due: Due | undefined;
    for (let first = limit - 1, inputBytes = 0; first >= oldest; first--) {
      // An empty segment counts for something, or a run of them would never be merged.
      const bytes = segments.byteLengthOf(first) + 1;
      const isDue = inputBytes >= bytes * ratio;
      inputBytes += bytes;
      if (!isDue) continue;
      if (inputBytes > Math.min(this.maxInputBytes, mostBytes)) break;
      if (!segments.hasRoom(inputBytes * ROOM_PER_INPUT_BYTE)) break;
      due = { first, limit, inputBytes };
    }
    return due;
  }
}
