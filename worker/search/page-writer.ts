import { LegendBuilder } from '../../wire/documents.js';
import { AppSearchError } from '../../wire/errors.js';
import { PAGE_FIELD } from '../../wire/messages/response.js';
import { HitField, PageField, SourceField, ValueMatchesParcel } from '../../wire/page.js';
import { bytesOf } from '../../wire/parcel/format.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import type { ParcelWriter } from '../../wire/parcel/writer.js';
import { copyProperties, type Projection, projectionOf, type Target, writeMetadata } from '../documents/copy.js';
import { type Condition, forEachPositive } from '../query/condition.js';
import type { PreparedSearch } from '../query/prepare.js';
import type { Schema, SchemaType } from '../schema/schema.js';
import { conditionOf } from './execute.js';
import { Matcher } from './matcher.js';
import { findSnippets } from './snippets.js';
import type { Hit, Source } from './source.js';

/** How the results of one search, or the children in them, are shown. */
export class Presenter {
  readonly search: PreparedSearch;
  /** How many more results get snippets. */
  snippetsLeft: number;
  private lastType: SchemaType | undefined;
  private lastProjection: Projection | undefined;
  private matchers: Map<Source, Matcher> | undefined;

  constructor(search: PreparedSearch, alreadyShown = 0) {
    this.search = search;
    this.snippetsLeft = (search.spec.snippetCount ?? 0) - alreadyShown;
  }

  projection(type: SchemaType): Projection | undefined {
    if (type !== this.lastType) {
      const paths = type.pathsIn(this.search.spec.projections);
      this.lastType = type;
      this.lastProjection = paths && projectionOf(paths);
    }
    return this.lastProjection;
  }

  matcher(source: Source): Matcher {
    this.matchers ??= new Map();
    let matcher = this.matchers.get(source);
    if (!matcher) {
      const leaves: Condition[] = [];
      forEachPositive(conditionOf(this.search, source), (leaf) => leaves.push(leaf));
      matcher = new Matcher(source.index.core.analyzer, leaves, this.search.spec, this.search.text !== undefined);
      this.matchers.set(source, matcher);
    }
    return matcher;
  }
}

/** Writes the page field of a response. Its legend names only what the page shows. */
export class PageWriter implements Target {
  readonly writer: ParcelWriter;
  readonly legend = new LegendBuilder();
  subtypes: Schema | undefined;
  private readonly sources: Source[];
  private readonly mark: number;

  constructor(writer: ParcelWriter, sources: Source[]) {
    this.writer = writer;
    this.sources = sources;
    this.mark = writer.beginField();
    for (const { packageName, database, index } of sources) {
      const mark = writer.beginField();
      writer.writeString(SourceField.PackageName, packageName);
      writer.writeString(SourceField.Database, database);
      writer.writeFloat64(SourceField.NextSequence, index.nextSequence);
      writer.endField(PageField.Source, mark);
    }
  }

  writeHits(hits: Hit[], presenter: Presenter, childPresenter?: Presenter, id: number = PageField.Hit): void {
    const { writer } = this;
    for (const hit of hits) {
      if (writer.length > hit.source.maxPageBytes) throw tooLarge(hit.source);
      const mark = writer.beginField();
      this.writeDocument(hit, presenter);
      if (hit.signal !== 0) writer.writeFloat64(HitField.Signal, hit.signal);
      if (hit.source !== this.sources[0]) writer.writeInt32(HitField.Source, this.sources.indexOf(hit.source));
      if (hit.informational)
        for (const signal of hit.informational) writer.writeFloat64(HitField.InformationalSignal, signal);
      if (hit.children && childPresenter) this.writeHits(hit.children, childPresenter, undefined, HitField.Child);
      writer.endField(id, mark);
    }
  }

  /** Without rows, there are no more pages. */
  finish(rows?: Float64Array): void {
    if (rows) this.writer.writeBytes(PageField.Rows, bytesOf(rows));
    else this.writer.writeBoolean(PageField.IsComplete, true);
    this.legend.write(this.writer, PageField.Legend);
    this.writer.endField(PAGE_FIELD, this.mark);
  }

  private writeDocument({ source, doc }: Hit, presenter: Presenter): void {
    const { writer } = this;
    const { catalog, schema, core } = source.index;
    const type = schema.types[core.exports.typeOf(doc)];
    const projection = presenter.projection(type);
    const wantsSnippets = presenter.snippetsLeft-- > 0;
    this.subtypes = type.ancestors.length > 0 || projection?.size !== 0 ? schema : undefined;
    const metadata = catalog.metadata(doc, schema);
    const mark = writer.beginField();
    writeMetadata(metadata, this, 0);
    if (projection?.size === 0) {
      writer.endField(HitField.Document, mark);
      return;
    }
    const { fields, legend } = catalog.body(doc);
    copyProperties(fields, legend, this, metadata.creationTime, projection);
    writer.endField(HitField.Document, mark);
    if (!wantsSnippets) return;
    const body = { fields: new ParcelReader(fields.bytes), legend };
    for (const matches of findSnippets(
      body,
      type,
      projection,
      presenter.matcher(source),
      core.analyzer,
      presenter.search.spec,
    )) {
      ValueMatchesParcel.write(writer, HitField.Matches, matches);
    }
  }
}

function tooLarge({ maxPageBytes }: Source): AppSearchError {
  const limit = `the limit of ${Math.round(maxPageBytes / 2 ** 20)} MiB`;
  return new AppSearchError(
    'OUT_OF_SPACE',
    `The results are larger than ${limit}; ask for fewer at a time, or use projections`,
  );
}
