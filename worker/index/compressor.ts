// Decides which batches are stored as compressed blocks, and when their symbols are trained.
import type { BlockCodec } from '../core/blocks.js';
import type { JournalRecord } from '../storage/records.js';

/** A block carries a table of about 1 KiB. Smaller batches are compressed once a compaction has joined them. */
const MIN_BATCH_BYTES = 8 << 10;
/** A block that saves less is not worth the time of its readers. */
const MAX_BLOCK_SHARE = 7 / 8;
/** A round of training takes as long as compressing 100 KiB. The first tables know little, and are improved sooner. */
const MAX_BYTES_PER_ROUND = 1 << 20;
/** For a table that fits nothing yet. */
const ROUNDS_FROM_SCRATCH = 5;
/** After so many batches in a row that did not shrink, only one is tried now and then, ever more seldom. */
const MAX_FAILURES = 2;
const MAX_REST_BYTES = 32 << 20;

export class Compressor {
  private readonly codec: BlockCodec;
  private seenBytes = 0;
  private nextTrainingAt = 0;
  private failures = 0;

  constructor(codec: BlockCodec) {
    this.codec = codec;
  }

  /** The record as it is stored. It lasts until the core next allocates. */
  compress(record: JournalRecord): JournalRecord {
    const { put } = record;
    const length = put?.batch.length ?? 0;
    if (!put || length < MIN_BATCH_BYTES || !this.codec.hasRoomFor(length)) return record;
    const { seenBytes, failures } = this;
    const isTrainingDue = seenBytes >= this.nextTrainingAt;
    this.seenBytes += length;
    if (failures >= MAX_FAILURES && !isTrainingDue) return record;
    const rounds = seenBytes === 0 || failures > 0 ? ROUNDS_FROM_SCRATCH : Number(isTrainingDue);
    const block = this.codec.compress(put.batch, rounds);
    const hasShrunk = block.length < length * MAX_BLOCK_SHARE;
    this.failures = hasShrunk ? 0 : failures + 1;
    if (rounds > 0) {
      const interval = Math.min(this.seenBytes, MAX_BYTES_PER_ROUND) * 2 ** this.failures;
      this.nextTrainingAt = this.seenBytes + Math.min(interval, MAX_REST_BYTES);
    }
    return hasShrunk ? { ...record, put: { ...put, batch: block, plainLength: length } } : record;
  }
}
