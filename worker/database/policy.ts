// When to compact, to save a checkpoint and to move to a smaller memory. Each costs in proportion to the whole database,
// so each waits until a fixed share of it has changed.
import type { SearchIndex } from '../index/search-index.js';

/** What a document costs in the index, and a record in the journal, besides its contents. */
const DOCUMENT_OVERHEAD_BYTES = 64;
const RECORD_OVERHEAD_BYTES = 100;
/** Removed documents may make a database this much larger, and its searches about as much slower. */
const MAX_DEAD_SHARE = 1 / 4;
const MIN_SHARE_TO_FREE = 1 / 64;
const MIN_GARBAGE_BYTES = 128 << 10;
/** Up to this size a rewrite is quick, so closing always erases what was removed. */
const SMALL_JOURNAL_BYTES = 1 << 20;
const MIN_TAIL_BYTES = 4 << 20;
const MAX_IDLE_SHARE = 1 / 4;
const MIN_IDLE_BYTES = 4 << 20;
/** A search may leave memory idle too, and would do so again after each move. */
const GROWTH_BETWEEN_MOVES = 1.25;

function deadBytes({ core: { documents }, bodyBytes }: SearchIndex): number {
  return bodyBytes - documents.liveBytes + (documents.count - documents.liveCount) * DOCUMENT_OVERHEAD_BYTES;
}

/** Whether anything that was removed, replaced or has expired is still stored. */
export function hasGarbage(index: SearchIndex): boolean {
  return deadBytes(index) > 0;
}

/** For a put that found no room: whether a compaction could free about what the put adds, or else a fair share. */
export function mayMakeRoom(index: SearchIndex, putBytes: number): boolean {
  return deadBytes(index) > Math.min(putBytes / 2, index.bodyBytes * MIN_SHARE_TO_FREE);
}

export function isCompactionDue(index: SearchIndex, isClosing: boolean): boolean {
  const { documents } = index.core;
  const liveBytes = documents.liveBytes + documents.liveCount * DOCUMENT_OVERHEAD_BYTES;
  if (isClosing && index.journal.length <= SMALL_JOURNAL_BYTES && hasGarbage(index)) return true;
  if (deadBytes(index) > Math.max(MIN_GARBAGE_BYTES, liveBytes * MAX_DEAD_SHARE)) return true;
  // Usage reports and small puts leave no dead documents, only many records, and perhaps many legends.
  return index.recordCount * RECORD_OVERHEAD_BYTES + documents.legendBytes > Math.max(MIN_GARBAGE_BYTES, liveBytes);
}

export function isCheckpointDue({ journal, checkpointedLength }: SearchIndex, isClosing: boolean): boolean {
  const tail = journal.length - checkpointedLength;
  return tail > (isClosing ? checkpointedLength / 64 : Math.max(MIN_TAIL_BYTES, checkpointedLength / 2));
}

/** The index last moved when its journal had `movedLength`. */
export function isMoveDue({ core, journal }: SearchIndex, movedLength: number): boolean {
  const isIdle = core.idleBytes > Math.max(MIN_IDLE_BYTES, core.memoryBytes * MAX_IDLE_SHARE);
  return isIdle && journal.length > movedLength * GROWTH_BETWEEN_MOVES;
}

/** Whether a write that put or removed so much is in proportion to the upkeep that may follow it. */
export function isLargeChange({ core }: SearchIndex, changedBytes: number): boolean {
  return changedBytes > Math.max(MIN_GARBAGE_BYTES, core.documents.liveBytes * MAX_DEAD_SHARE);
}

/** Whether writers have outrun the upkeep that began when the journal had `startLength`. */
export function isOutrun({ journal }: SearchIndex, startLength: number): boolean {
  return journal.length - startLength > Math.max(MIN_TAIL_BYTES, startLength);
}
