// Makes the columns that need no setting, from the stored documents, when a query first wants them.
import type { Core } from '../core/core.js';
import { addRoute, type Routes, type Sink, walk } from '../documents/routes.js';
import type { Schema, SchemaType } from '../schema/schema.js';
import type { Catalog } from './catalog.js';
import type { Columns } from './columns.js';

/** What it needs of a `SearchIndex`. */
interface Subject {
  readonly core: Core;
  readonly catalog: Catalog;
  readonly columns: Columns;
  readonly schema: Schema;
  follow(type: SchemaType, path: string, sink: Sink): void;
}

export class ColumnBuilder {
  private readonly index: Subject;

  constructor(index: Subject) {
    this.index = index;
  }

  /** Undefined if the type has no such path. */
  column(type: SchemaType, path: string, use: 'values' | 'presence'): number | undefined {
    const { catalog, columns, core, schema } = this.index;
    const known = columns.find(type, path, use);
    const config = known === undefined ? schema.resolve(type, path) : undefined;
    if (!config) return known;
    const column = columns.create(type, path, use, config);
    const sink = columns.sink(column);
    const only: Routes = new Map();
    addRoute(only, path, sink);
    for (let doc = 0, count = core.documents.count; doc < count; doc++) {
      if (core.documents.typeOf(doc) !== type.index || !core.documents.isLive(doc)) continue;
      const { fields, legend } = catalog.body(doc);
      core.writer.revisit(doc, fields.bytes);
      walk(fields, legend, only);
    }
    columns.register(column);
    this.index.follow(type, path, sink);
    return column.id;
  }
}
