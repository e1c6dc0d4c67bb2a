import { DEFAULT_NAMESPACE, LegendBuilder } from '../../wire/documents.js';
import { AppSearchError } from '../../wire/errors.js';
import { PAGE_FIELD } from '../../wire/messages/response.js';
import { Cell, DetailField, NO_PARENT, PageField, SourceField } from '../../wire/page.js';
import { bytesOf } from '../../wire/parcel/format.js';
import type { ParcelWriter } from '../../wire/parcel/writer.js';
import { copyProperties, type Target, writeAncestors } from '../documents/copy.js';
import type { Schema, SchemaType } from '../schema/schema.js';
import type { Hit, Source } from '../search/source.js';
import { BARE, type Presenter } from './presenter.js';
import { writeMatches } from './snippets.js';

// An ordinary page fits these, and allocates nothing.
const sharedTable = new Float64Array(128 * Cell.Count);
const sharedTableBytes = bytesOf(sharedTable);
const sharedIds = new Uint8Array(8192);

/** Writes the page field of a response. It names only the types, properties and namespaces that it shows. */
export class PageWriter implements Target {
  readonly writer: ParcelWriter;
  readonly legend = new LegendBuilder();
  schema: Schema | undefined = undefined;
  /** Whether matches come with their value, which the document has too. */
  readonly repeatsText: boolean;
  private readonly sources: Source[];
  private readonly mark: number;
  private table = sharedTable;
  private hitCount = 0;
  private ids = sharedIds;
  private idBytes = 0;
  private namespaces: Map<string, number> | undefined = undefined;

  constructor(writer: ParcelWriter, sources: Source[], repeatsText = false) {
    this.repeatsText = repeatsText;
    this.writer = writer;
    this.sources = sources;
    this.mark = writer.beginField();
    for (let i = 0; i < sources.length; i++) {
      const mark = writer.beginField();
      writer.writeString(SourceField.PackageName, sources[i].packageName);
      writer.writeString(SourceField.Database, sources[i].database);
      writer.writeFloat64(SourceField.NextSequence, sources[i].index.nextSequence);
      writer.endField(PageField.Source, mark);
    }
  }

  writeHits(hits: Hit[], presenter: Presenter, childPresenter?: Presenter, parent = NO_PARENT): void {
    // Neighbours mostly agree in these, so each is worked out again only when it changes.
    let source: Source | undefined;
    let sourceIndex = 0;
    let type: SchemaType | undefined;
    let typeIndex = 0;
    let isBare = false;
    let namespaceId = -1;
    let namespaceIndex = 0;
    for (let i = 0; i < hits.length; i++) {
      const hit = hits[i];
      const { core, schema, catalog } = hit.source.index;
      const info = core.documents.describe(hit.doc);
      if (hit.source !== source) {
        source = hit.source;
        sourceIndex = this.sources.indexOf(source);
        namespaceId = -1;
      }
      if (schema.types[info.type] !== type) {
        type = schema.types[info.type];
        typeIndex = this.legend.typeIndex(type.name);
        isBare = presenter.projection(type) === BARE && type.ancestors.length === 0;
      }
      if (info.namespace !== namespaceId) {
        namespaceId = info.namespace;
        namespaceIndex = this.namespaceIndex(catalog.namespaceName(namespaceId));
      }

      const index = this.hitCount++;
      const row = index * Cell.Count;
      const { bytes, idStart, idSize: idLength } = info;
      if (row === this.table.length || this.idBytes + idLength > this.ids.length) this.grow(idLength, source);
      const { table, ids, idBytes } = this;
      for (let at = 0; at < idLength; at++) ids[idBytes + at] = bytes[idStart + at];
      this.idBytes += idLength;
      table[row + Cell.Source] = sourceIndex;
      table[row + Cell.Sequence] = info.sequence;
      table[row + Cell.Signal] = hit.signal;
      table[row + Cell.Parent] = parent;
      table[row + Cell.Type] = typeIndex;
      table[row + Cell.Namespace] = namespaceIndex;
      table[row + Cell.IdEnd] = this.idBytes;
      table[row + Cell.Score] = info.score;
      table[row + Cell.Ttl] = info.ttl;
      table[row + Cell.CreationTime] = info.creationTime;

      if (!isBare || hit.informational) this.writeDetails(index, hit, type as SchemaType, presenter);
      presenter.snippetsLeft--;
      if (hit.children && childPresenter) this.writeHits(hit.children, childPresenter, undefined, index);
    }
  }

  /** Without rows, no page follows. */
  finish(rows?: Float64Array): void {
    const { writer, table } = this;
    const tableBytes = table === sharedTable ? sharedTableBytes : bytesOf(table);
    writer.writeBytes(PageField.Table, tableBytes, 0, this.hitCount * Cell.Count * 8);
    writer.writeBytes(PageField.Ids, this.ids, 0, this.idBytes);
    if (!rows) writer.writeBoolean(PageField.IsComplete, true);
    else if (rows.length > 0) writer.writeBytes(PageField.Rows, bytesOf(rows));
    this.legend.write(writer, PageField.Legend);
    writer.endField(PAGE_FIELD, this.mark);
  }

  private namespaceIndex(name: string): number {
    if (name === DEFAULT_NAMESPACE) return 0;
    this.namespaces ??= new Map();
    if (!this.namespaces.has(name)) {
      this.namespaces.set(name, this.namespaces.size + 1);
      this.writer.writeString(PageField.Namespace, name);
    }
    return this.namespaces.get(name) as number;
  }

  private grow(idLength: number, source: Source): void {
    this.checkSize(source);
    const { table, ids } = this;
    if (this.hitCount * Cell.Count > table.length) {
      this.table = new Float64Array(table.length * 2);
      this.table.set(table);
    }
    if (this.idBytes + idLength > ids.length) {
      this.ids = new Uint8Array((this.idBytes + idLength) * 2);
      this.ids.set(ids);
    }
  }

  private checkSize({ maxPageBytes }: Source): void {
    if (this.writer.length + this.table.byteLength + this.idBytes <= maxPageBytes) return;
    const limit = `the limit of ${Math.round(maxPageBytes / 2 ** 20)} MiB`;
    throw new AppSearchError(
      'OUT_OF_SPACE',
      `The results are larger than ${limit}; ask for fewer at a time, or use projections`,
    );
  }

  private writeDetails(
    index: number,
    { source, doc, informational }: Hit,
    type: SchemaType,
    presenter: Presenter,
  ): void {
    this.checkSize(source);
    const { writer } = this;
    const { catalog, schema } = source.index;
    const projection = presenter.projection(type);
    const body = projection === BARE ? undefined : catalog.body(doc);
    const details = writer.beginField();
    writer.writeInt32(DetailField.Hit, index);
    const document = writer.beginField();
    this.schema = schema;
    writeAncestors(type, writer);
    if (body)
      copyProperties(body.fields, body.legend, this, this.table[index * Cell.Count + Cell.CreationTime], projection);
    writer.endField(DetailField.Document, document);
    for (const signal of informational ?? []) writer.writeFloat64(DetailField.InformationalSignal, signal);
    if (body && presenter.snippetsLeft > 0) {
      const highlighter = presenter.highlighter(source);
      if (highlighter.beginDocument(doc)) writeMatches(this, highlighter, body, type, presenter);
    }
    writer.endField(PageField.Details, details);
  }
}
