// All that is derived from one journal. It changes only by applying the journal's records, in order.

import { MAX_DOCUMENT_BYTES } from '../../wire/limits.js';
import { malformed, ParcelReader } from '../../wire/parcel/reader.js';
import { NOT_FOUND } from '../core/abi.generated.js';
import { Core } from '../core/core.js';
import { Batch } from '../documents/batch.js';
import { addRoute, type Routes, type Sink, walk } from '../documents/routes.js';
import { Schema, type SchemaType } from '../schema/schema.js';
import type { Entry, Journal } from '../storage/journal.js';
import type { JournalRecord } from '../storage/records.js';
import { Catalog } from './catalog.js';
import { ColumnBuilder } from './column-builder.js';
import { Columns } from './columns.js';
import { describeLegend } from './core-legend.js';
import { Merger } from './merger.js';
import { Receipts } from './receipts.js';

export interface IndexSettings {
  /** Whether the journal is on a disk, which may have changed it. */
  checksBodies: boolean;
  /** What puts and merges keep the core's memory within. */
  memoryBudget: number;
}

export class SearchIndex {
  readonly core: Core;
  readonly journal: Journal;
  readonly catalog: Catalog;
  readonly columns: Columns;
  readonly columnBuilder: ColumnBuilder;
  readonly merger: Merger;
  readonly receipts = new Receipts();
  /** Set when the core has trapped or run out of memory, and must be replaced from storage. */
  isBroken = false;
  schema = Schema.empty;
  nextSequence = 0;
  /** In the journal, whether or not they still matter. */
  recordCount = 0;
  bodyBytes = 0;
  /** How much of the journal the checkpoint on disk covers. */
  checkpointedLength = 0;
  /** By type: the values that go into columns. */
  private routes: Routes[] = [];
  /** The one whose meaning the core has been told. */
  private describedLegend: Uint8Array | undefined;

  private constructor(core: Core, journal: Journal, { checksBodies, memoryBudget }: IndexSettings) {
    this.core = core;
    this.journal = journal;
    this.catalog = new Catalog(core, journal.file, checksBodies);
    this.columns = new Columns(core);
    this.columnBuilder = new ColumnBuilder(this);
    this.merger = new Merger(this);
    core.setMemoryBudget(memoryBudget);
  }

  static async create(journal: Journal, settings: IndexSettings): Promise<SearchIndex> {
    return new SearchIndex(await Core.create(), journal, settings);
  }

  /** `batch` is the record's batch, if the caller has already read it. */
  apply({ record, batchOffset }: Entry, batch?: Batch): void {
    const { documents } = this.core;
    this.recordCount++;
    if (record.time !== undefined) documents.expire(record.time);
    if (record.schema) this.setSchema(new Schema(record.schema));
    this.nextSequence = record.nextSequence ?? this.nextSequence;
    if (record.put) this.addBatch(batch ?? new Batch(record.put.batch), batchOffset, record.put);
    for (const { namespace, id } of record.remove ?? []) {
      const doc = this.catalog.find(namespace, id);
      if (doc !== NOT_FOUND) documents.remove(doc);
    }
    for (const { key, values } of record.usage ?? []) {
      const doc = this.catalog.find(key.namespace, key.id);
      if (doc !== NOT_FOUND) documents.setUsage(doc, values);
    }
    for (const receipt of record.receipts ?? []) this.receipts.add(receipt);
  }

  /** Columns that are registered already are kept. */
  setSchema(schema: Schema): void {
    this.schema = schema;
    this.describedLegend = undefined;
    for (const { id, tokenizer, allowsPrefixes, language } of schema.fields) {
      this.core.writer.defineField(id, tokenizer, allowsPrefixes, language);
    }
    this.routes = schema.types.map((type) => this.indexedRoutes(type));
    for (const column of this.columns.all) {
      if (column.use !== 'vectors') addRoute(this.routes[column.type], column.path, this.columns.sink(column));
    }
  }

  /** Whether the core finds that all documents fit the schema. If it cannot tell, `findProblem` can. */
  plainlyFits(batch: Batch): boolean {
    const { writer } = this.core;
    const { bytes, starts, sizes, creationTime } = batch;
    if (bytes.length > MAX_DOCUMENT_BYTES || !writer.hasRoomFor(bytes.length, 0, false)) return false;
    this.load(batch);
    return starts.every((start, i) => writer.plainlyFits(start, sizes[i], creationTime));
  }

  /** Whether the batch fits the memory budget. The documents have come to `mostLiveBytes` before. */
  hasRoomFor(batch: Batch, mostLiveBytes: number): boolean {
    const { documents, writer } = this.core;
    const { length } = batch.bytes;
    if (writer.hasRoomFor(length, length, true)) return true;
    this.core.beginRequest();
    writer.finish();
    const isGrowing = documents.liveBytes + this.growthOf(batch) > mostLiveBytes;
    return writer.hasRoomFor(length, this.textBytesOf(batch), isGrowing);
  }

  /** The column of a property, made now if need be. Undefined if the type has no such path. */
  column(type: SchemaType, path: string, use: 'values' | 'presence'): number | undefined {
    return this.columnBuilder.column(type, path, use);
  }

  /** Gives `sink` the property's values in the documents that are put from now on. */
  follow(type: SchemaType, path: string, sink: Sink): void {
    addRoute(this.routes[type.index], path, sink);
  }

  private growthOf({ heads }: Batch): number {
    return heads.reduce((bytes, { namespace, id, size }) => {
      const replaced = this.catalog.find(namespace, id);
      return bytes + size - (replaced === NOT_FOUND ? 0 : this.core.documents.locate(replaced).byteLength);
    }, 0);
  }

  private textBytesOf({ heads, legend }: Batch): number {
    let bytes = 0;
    const count: Sink = ({ size }) => {
      bytes += size;
    };
    for (const type of legend.types) {
      const routes: Routes = new Map();
      for (const path of this.schema.type(type)?.fields.keys() ?? []) addRoute(routes, path, count);
      for (const head of heads) if (head.schemaType === type) walk(head.fields(), legend, routes);
    }
    return bytes;
  }

  private indexedRoutes(type: SchemaType): Routes {
    const routes: Routes = new Map();
    for (const [path, config] of [...type.indexed, ...type.joinable]) {
      if (config.type === 'embedding') {
        addRoute(routes, path, this.columns.vectorSink(type, path, config.quantization === '8bit'));
      } else if (
        (config.type !== 'string' || config.joinable) &&
        this.columns.find(type, path, 'values') === undefined
      ) {
        this.columns.register(this.columns.create(type, path, 'values', config));
      }
    }
    return routes;
  }

  /** Batches that follow one another mostly have the same legend. */
  private load({ bytes, legend, legendBytes }: Batch): void {
    const { writer } = this.core;
    const known = this.describedLegend;
    if (known?.length !== legendBytes.length || known.some((byte, at) => byte !== legendBytes[at])) {
      this.describedLegend = undefined;
      describeLegend(legend, this.schema, writer);
      this.describedLegend = legendBytes.slice();
    }
    writer.load(bytes);
  }

  private addBatch(batch: Batch, offset: number, { sequence, sequences }: NonNullable<JournalRecord['put']>): void {
    const { writer } = this.core;
    const { starts, sizes, legend, creationTime } = batch;
    const legendId = this.catalog.internLegend(batch.legendBytes);
    const hasColumns = legend.types.some((name) => this.routes[this.schema.type(name)?.index ?? NOT_FOUND]?.size > 0);
    this.load(batch);
    writer.beginBatch(offset, legendId);
    for (let i = 0; i < starts.length; i++) {
      if (!writer.addDocument(starts[i], sizes[i], creationTime, sequences ? sequences[i] : sequence + i)) {
        throw malformed(`the document at byte ${starts[i]} cannot be indexed`);
      }
      this.bodyBytes += sizes[i];
      if (!hasColumns) continue;
      const routes = this.routes[this.core.documents.typeOf(writer.doc)];
      walk(new ParcelReader(batch.bytes, starts[i], starts[i] + sizes[i]), legend, routes);
    }
    this.nextSequence = Math.max(this.nextSequence, sequence + starts.length);
  }
}
