// Makes the columns that need no setting, from the stored documents, when a query first wants them.
import { quote } from '../../wire/errors.js';
import type { Backfill } from '../core/columns.js';
import type { Core } from '../core/core.js';
import type { Sink } from '../documents/routes.js';
import { pause } from '../pacer.js';
import type { Schema, SchemaType } from '../schema/schema.js';
import type { Journal } from '../storage/journal.js';
import { damaged } from '../storage/storage.js';
import type { Catalog } from './catalog.js';
import { type ColumnInfo, type Columns, keyOf } from './columns.js';

/** How much of the journal one step reads: what the files read without allocating. */
const WINDOW_BYTES = 64 << 10;
/** Up to here a column takes a few milliseconds, and its read keeps its place among the session's calls. */
const BYTES_AT_ONCE = 1 << 20;

/** What it needs of a `SearchIndex`. */
interface Subject {
  readonly core: Core;
  readonly journal: Journal;
  readonly catalog: Catalog;
  readonly columns: Columns;
  readonly schema: Schema;
  follow(type: SchemaType, path: string, sink: Sink): void;
}

/** One walk through the documents, for all the columns that were wanted before it began. */
interface Pass {
  columns: Map<string, ColumnInfo>;
  nextDoc: number;
}

export class ColumnBuilder {
  /** Set by a read that can be run again. It then gets its columns unfilled, and `hasDeferred` says so. */
  mayDefer = false;
  hasDeferred = false;
  private readonly index: Subject;
  private readonly passes: Pass[] = [];
  private filling: Promise<void> | undefined;

  constructor(index: Subject) {
    this.index = index;
  }

  /** Undefined if the type has no such path. */
  column(type: SchemaType, path: string, use: 'values' | 'presence'): number | undefined {
    const { columns, core, schema } = this.index;
    const known = columns.find(type, path, use);
    const config = known === undefined ? schema.resolve(type, path) : undefined;
    if (!config) return known;
    const key = keyOf(type.index, path, use);
    let pass = this.passes.find(({ columns }) => columns.has(key));
    if (!pass) {
      if (this.passes.at(-1)?.nextDoc !== 0) this.passes.push({ columns: new Map(), nextDoc: 0 });
      pass = this.passes[this.passes.length - 1];
      pass.columns.set(key, columns.create(type, path, use, config));
    }
    if (this.mayDefer && core.documents.liveBytes > BYTES_AT_ONCE) this.hasDeferred = true;
    else while (this.passes.includes(pass)) this.step(pass);
    return pass.columns.get(key)?.id;
  }

  /**
   * Fills the deferred columns, with pauses. Each step goes through `attempt`, which returns false instead once the
   * index is no longer in use.
   */
  fill(attempt: (step: () => void) => boolean): Promise<void> {
    const work = async (): Promise<void> => {
      while (this.passes.length > 0 && attempt(() => this.step(this.passes[0]))) await pause();
    };
    this.filling ??= work().finally(() => {
      this.filling = undefined;
    });
    return this.filling;
  }

  /** Documents that are put meanwhile are met at the end, and from then on the index keeps the columns up to date. */
  private step(pass: Pass): void {
    const { columns, core, schema } = this.index;
    const fillFrom = core.columns.backfill(pass.columns.values());
    pass.nextDoc = fillFrom(pass.nextDoc, new Uint8Array(0), 0);
    if (pass.nextDoc < core.documents.count) pass.nextDoc = this.readWindow(pass.nextDoc, fillFrom);
    if (pass.nextDoc < core.documents.count) return;
    this.passes.splice(this.passes.indexOf(pass), 1);
    for (const column of pass.columns.values()) {
      columns.register(column);
      this.index.follow(schema.types[column.type], column.path, columns.sink(column));
    }
  }

  private readWindow(doc: number, fillFrom: Backfill): number {
    const { catalog, core, journal } = this.index;
    const { offset, storedLength } = core.documents.locate(doc);
    const length = Math.max(storedLength, Math.min(WINDOW_BYTES, journal.length - offset));
    const next = fillFrom(doc, journal.file.read(offset, length), offset);
    if (next === doc) throw damaged(journal.file, `the document ${quote(catalog.key(doc).id)} is unreadable`);
    return next;
  }
}
