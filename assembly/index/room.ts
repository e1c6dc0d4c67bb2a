// How much memory a put will need. Adding documents cannot stop halfway, so this is asked before it starts.
import { VECTOR_PAGE_BYTES, vectorColumns } from '../columns/vectors';
import { heapBytes } from '../memory/heap';
import { bytesToSeal } from './buffer';
import { segments } from './segment';

/** What a byte of text takes at most on its way through the tokenizer, the buffer and sealing, unless it is odd text. */
const BYTES_PER_TEXT_BYTE: f64 = 16;
/** The copy of a batch, and what the columns keep of it. */
const BYTES_PER_BATCH_BYTE: f64 = 4;
/** The arrays with an entry for each document move as they grow. One at a time, they need this share of their total. */
const MOVING_SHARE: f64 = 0.4;

export function bytesToAdd(batchBytes: f64, textBytes: f64): f64 {
  let settledBytes: u64 = 0;
  let newPageBytes: u64 = 0;
  for (let i: u32 = 0; i < segments.length; i++) settledBytes += segments[i].byteLength;
  for (let i: u32 = 0; i < vectorColumns.length; i++) {
    const column = vectorColumns[i];
    const bytes = <u64>column.docs.length * column.vectorBytes;
    settledBytes += bytes;
    newPageBytes += min<u64>(bytes * 2, VECTOR_PAGE_BYTES);
  }
  const growing = <f64>(<u64>heapBytes() - settledBytes) * MOVING_SHARE + <f64>newPageBytes;
  return growing + <f64>bytesToSeal() + batchBytes * BYTES_PER_BATCH_BYTE + textBytes * BYTES_PER_TEXT_BYTE;
}
