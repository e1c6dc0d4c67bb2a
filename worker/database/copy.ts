// Copies the live documents into a new journal and indexes them afresh. Compaction, schema changes, migrations,
// recovery and snapshots all go this way. The old index is only read, so until the commit nothing can be lost.
import { BatchField, BatchWriter } from '../../wire/documents.js';
import { AppSearchError } from '../../wire/errors.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import type { Census } from '../core/documents.js';
import { checkProperties } from '../documents/check.js';
import { copyProperties, writeMetadata } from '../documents/copy.js';
import type { Body } from '../index/catalog.js';
import { checkSound } from '../index/checkpoint.js';
import { appendAndApply } from '../index/entries.js';
import type { SearchIndex } from '../index/search-index.js';
import type { Schema } from '../schema/schema.js';
import type { JournalRecord } from '../storage/records.js';
import { breathe } from './follower.js';

const BATCH_BYTES = 128 << 10;
/** Segments merge only between batches. Near the memory limit a large batch would leave many, and no room to merge them. */
const CROWDED_BATCH_BYTES = 16 << 10;

/** A database as it is when this is made. Writes may go on while it is copied. */
export class Copy {
  private readonly source: SearchIndex;
  private readonly schema: Schema;
  /** Whether the schema is another than the source's, so that documents may not fit it. */
  private readonly isSchemaNew: boolean;
  private readonly head: JournalRecord;
  private readonly census: Census;

  constructor(source: SearchIndex, schema: Schema = source.schema) {
    const { core, nextSequence, receipts } = source;
    this.source = source;
    this.schema = schema;
    this.isSchemaNew = schema !== source.schema;
    this.head = { schema: schema.definition, nextSequence, receipts: receipts.all };
    this.census = core.documents.census();
  }

  /** Fills a new index. Documents that do not fit the schema are left behind. */
  async into(target: SearchIndex): Promise<void> {
    appendAndApply(target, this.head);
    // No document can be read without the schema, so it is stored twice.
    appendAndApply(target, { ...this.head, receipts: undefined });
    const writer = new ParcelWriter(BATCH_BYTES * 1.25);
    for (let doc = 0; doc < this.census.count; await breathe(target)) doc = this.copyBatch(doc, writer, target);
  }

  /** Returns the first document that it did not get to. */
  private copyBatch(first: number, writer: ParcelWriter, target: SearchIndex): number {
    checkSound(this.source);
    const { catalog, core, schema } = this.source;
    const batch = new BatchWriter(writer, catalog.metadata(first, schema).creationTime);
    const sequences: number[] = [];
    const usage: NonNullable<JournalRecord['usage']> = [];
    const batchBytes = target.core.segments.isCrowded ? CROWDED_BATCH_BYTES : BATCH_BYTES;
    let doc = first;
    for (; doc < this.census.count && writer.length < batchBytes; doc++) {
      if (!this.census.isLive(doc)) continue;
      const body = catalog.body(doc);
      const metadata = catalog.metadata(doc, schema);
      if (this.isSchemaNew && !fits(body, metadata.schemaType, this.schema)) continue;
      const mark = writer.beginField();
      writeMetadata(metadata, batch, batch.creationTime);
      copyProperties(body.fields, body.legend, batch, metadata.creationTime);
      writer.endField(BatchField.Document, mark);
      sequences.push(core.documents.sequenceOf(doc));
      const values = this.census.usageOf(doc);
      if (values) usage.push({ key: catalog.key(doc), values });
    }
    if (sequences.length === 0) return doc;
    const [sequence] = sequences;
    const isUnbroken = sequences.at(-1) === sequence + sequences.length - 1;
    const put = { batch: batch.finish(), sequence, sequences: isUnbroken ? undefined : Float64Array.from(sequences) };
    appendAndApply(target, { put, usage });
    return doc;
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
