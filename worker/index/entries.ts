// Between records as an index applies them, and as the journal holds them, with their batches compressed.
import type { Batch } from '../documents/batch.js';
import type { Entry } from '../storage/journal.js';
import type { JournalRecord } from '../storage/records.js';
import type { SearchIndex } from './search-index.js';

/** The next table of keys is begun when the present one is seven eighths used up, and so is ready in time. */
const KEYS_PER_DOCUMENT = 12;

/** Its record is plain. Apply it before the index that made it compresses or expands another. */
export interface PlainEntry extends Entry {
  /** Zero if the journal holds the batch as it is. */
  blockLength: number;
}

/** `append` adds a record to the index's journal. */
export function store(index: SearchIndex, record: JournalRecord, append: (stored: JournalRecord) => Entry): PlainEntry {
  const stored = index.journal.formatVersion > 1 ? index.catalog.compressor.compress(record) : record;
  const blockLength = stored.put?.plainLength ? stored.put.batch.length : 0;
  return { record, batchOffset: append(stored).batchOffset, blockLength };
}

export function expand({ core }: SearchIndex, { record, batchOffset }: Entry): PlainEntry {
  if (!record.put?.plainLength) return { record, batchOffset, blockLength: 0 };
  const { batch: block, plainLength, ...numbers } = record.put;
  const put = { ...numbers, batch: core.blocks.expand(block, plainLength) };
  return { record: { ...record, put }, batchOffset, blockLength: block.length };
}

/** `batch` is the record's batch, if the caller has already read it. */
export function apply(index: SearchIndex, entry: PlainEntry, batch?: Batch): void {
  const { documents, blocks } = index.core;
  const firstDoc = documents.count;
  index.apply(entry, batch);
  blocks.placeBodies(firstDoc, entry.blockLength);
  documents.prepareKeys((documents.count - firstDoc) * KEYS_PER_DOCUMENT);
}

export function appendAndApply(index: SearchIndex, record: JournalRecord): void {
  apply(
    index,
    store(index, record, (stored) => index.journal.append(stored)),
  );
}
