// Brings an index that was made from an earlier state of a database up to date, while writes go on.
import { checkSound } from '../index/checkpoint.js';
import { expand, type PlainEntry } from '../index/entries.js';
import { MergeRatio } from '../index/merger.js';
import type { SearchIndex } from '../index/search-index.js';
import { pause } from '../pacer.js';

/** Of small records, a few milliseconds' worth. */
const STEP_BYTES = 32 << 10;

/** Lets the target's segments merge, and other requests run. */
export async function breathe(target: SearchIndex): Promise<void> {
  await target.merger.merge(MergeRatio.InBulk);
  await pause();
}

/** Hands on the records that the source's journal gets after this is made. */
export class Follower {
  private readonly source: SearchIndex;
  private readonly take: (target: SearchIndex, entry: PlainEntry) => void;
  private takenLength: number;

  constructor(source: SearchIndex, take: Follower['take']) {
    this.source = source;
    this.take = take;
    this.takenLength = source.journal.length;
  }

  /** Gains on the writes however fast they come, and ends close behind them. */
  async follow(target: SearchIndex): Promise<void> {
    const { journal } = this.source;
    for (let seen = journal.length; journal.length - this.takenLength > STEP_BYTES; await breathe(target)) {
      this.catchUp(target, STEP_BYTES + 2 * (journal.length - seen));
      seen = journal.length;
    }
  }

  /** Like `follow`, without a pause. */
  catchUp(target: SearchIndex, maxBytes = Infinity): void {
    checkSound(this.source);
    const { journal } = this.source;
    for (const limit = Math.min(journal.length, this.takenLength + maxBytes); this.takenLength < limit; ) {
      const entry = journal.recordAt(this.takenLength);
      this.take(target, expand(target, entry));
      this.takenLength = entry.end;
    }
  }
}
