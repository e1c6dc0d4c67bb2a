// Copies the live documents into a new journal and indexes them afresh. Compaction, schema changes, migrations,
// recovery and snapshots all go this way. The old index is only read, so until the commit nothing can be lost.
import { BatchField, BatchWriter } from '../../wire/documents.js';
import { AppSearchError } from '../../wire/errors.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import { checkProperties } from '../documents/check.js';
import { copyProperties, writeMetadata } from '../documents/copy.js';
import type { Body } from '../index/catalog.js';
import { MergeRatio, mergeSegments } from '../index/merging.js';
import type { SearchIndex } from '../index/search-index.js';
import { pause } from '../pacer.js';
import type { Schema } from '../schema/schema.js';
import type { JournalRecord } from '../storage/records.js';

const BATCH_BYTES = 256 << 10;

export function appendAndApply(index: SearchIndex, record: JournalRecord): void {
  index.apply(index.journal.append(record));
}

/** Documents that do not fit `schema` are left behind. `target` is new; the caller settles it. */
export async function copyLiveDocuments(source: SearchIndex, target: SearchIndex, schema: Schema): Promise<void> {
  const { catalog, core } = source;
  const { nextSequence } = source;
  appendAndApply(target, { schema: schema.definition, nextSequence, receipts: source.receipts.all });
  // No document can be read without the schema, so it is stored twice.
  appendAndApply(target, { schema: schema.definition, nextSequence });

  const writer = new ParcelWriter(BATCH_BYTES * 1.25);
  for (let doc = 0, count = core.exports.docCount(); doc < count; ) {
    const batch = new BatchWriter(writer, catalog.metadata(doc, source.schema).creationTime);
    const sequences: number[] = [];
    const usage: NonNullable<JournalRecord['usage']> = [];
    for (; doc < count && writer.length < BATCH_BYTES; doc++) {
      if (!core.exports.isLive(doc)) continue;
      const body = catalog.body(doc);
      const metadata = catalog.metadata(doc, source.schema);
      if (schema !== source.schema && !fits(body, metadata.schemaType, schema)) continue;
      const mark = writer.beginField();
      writeMetadata(metadata, batch, batch.creationTime);
      copyProperties(body.fields, body.legend, batch, metadata.creationTime);
      writer.endField(BatchField.Document, mark);
      sequences.push(core.exports.sequenceOf(doc));
      if (source.hasUsage(doc)) usage.push({ key: catalog.key(doc), values: source.usageOf(doc) });
    }
    if (sequences.length === 0) break;
    const [sequence] = sequences;
    const isUnbroken = sequences.at(-1) === sequence + sequences.length - 1;
    const put = { batch: batch.finish(), sequence, sequences: isUnbroken ? undefined : Float64Array.from(sequences) };
    appendAndApply(target, { put, usage });
    await mergeSegments(target.core, MergeRatio.InBulk);
    await pause();
  }
}

function fits({ fields, legend }: Body, schemaType: string, schema: Schema): boolean {
  const type = schema.type(schemaType);
  try {
    if (type) checkProperties(new ParcelReader(fields.bytes), type, legend, schema, '', 0);
    return type !== undefined;
  } catch (error) {
    if (error instanceof AppSearchError) return false;
    throw error;
  }
}
