// Whether a put fits the memory budget. Adding documents cannot stop halfway, so this is asked before it starts.
import { VECTOR_PAGE_BYTES, vectorColumns } from '../columns/vectors';
import { hasRoom, heapBytes, memoryBudget } from '../memory/heap';
import { bytesToSeal } from './buffer';
import { segments } from './segment';

/** What a byte of ordinary text takes on its way through the tokenizer, the buffer and sealing. */
const BYTES_PER_TEXT_BYTE: f64 = 16;
/** The copy of a batch, and what the columns keep of it. */
const BYTES_PER_BATCH_BYTE: f64 = 4;
/** The arrays with an entry for each document move as they grow, and the largest is about this share of them. */
const MOVING_SHARE: f64 = 0.25;
/** Of the budget, what a growing index leaves for the gaps that a rebuilt one may have. Vectors leave hardly any. */
const SPARE_PER_BYTE: f64 = 0.6;
const SPARE_PER_VECTOR_BYTE: f64 = 0.05;

/**
 * The same documents take more or less of the budget depending on how the heap happens to be laid out. So an index
 * that `isGrowing` stops early, and one that only refills the room of removed documents may use what is left.
 */
export function hasRoomToAdd(batchBytes: f64, textBytes: f64, isGrowing: bool): bool {
  let segmentBytes: f64 = 0;
  let vectorBytes: f64 = 0;
  let pageBytes: f64 = 0;
  for (let i: u32 = 0; i < segments.length; i++) segmentBytes += <f64>segments[i].heldBytes;
  for (let i: u32 = 0; i < vectorColumns.length; i++) {
    const bytes = <f64>vectorColumns[i].docs.length * <f64>vectorColumns[i].vectorBytes;
    vectorBytes += bytes;
    pageBytes += min(bytes, <f64>VECTOR_PAGE_BYTES);
  }
  const otherBytes = <f64>heapBytes() - vectorBytes;
  const working = <f64>bytesToSeal() + batchBytes * BYTES_PER_BATCH_BYTE + textBytes * BYTES_PER_TEXT_BYTE;
  const moving = (otherBytes - segmentBytes) * MOVING_SHARE;
  const spare = isGrowing ? otherBytes * SPARE_PER_BYTE + vectorBytes * SPARE_PER_VECTOR_BYTE + pageBytes : 0;
  // Working memory is many blocks, which need not lie together.
  return <f64>heapBytes() + working + spare <= <f64>memoryBudget() && hasRoom(max(moving, working / 4));
}
