// Which column of the core holds which property. Columns for ranges, joins and embeddings are filled as documents are
// put. Any other is made from the stored bodies when a query first needs it, and from then on kept up to date too.
import { ValueKind } from '../../wire/documents.js';
import type { PropertyConfig } from '../../wire/messages/schema.js';
import { type Decoded, defineParcel } from '../../wire/parcel/codec.js';
import * as t from '../../wire/parcel/types.js';
import { ColumnKind } from '../core/abi.generated.js';
import type { Core } from '../core/core.js';
import { readEmbedding } from '../documents/check.js';
import type { Sink } from '../documents/routes.js';
import type { SchemaType } from '../schema/schema.js';

export const ColumnParcel = defineParcel({
  id: [1, t.int32, 'required'],
  type: [2, t.int32, 'required'],
  path: [3, t.string, 'required'],
  /** A presence column has an entry for each value but not the value. */
  use: [4, t.enumeration(['values', 'presence', 'vectors']), 'required'],
  /** For vectors: the dimension, a colon and the model's signature. */
  model: [5, t.string],
});

export type ColumnInfo = Decoded<typeof ColumnParcel>;
export type ColumnUse = ColumnInfo['use'];

/** Undefined for properties whose values have no order. */
export function columnKindOf({ type }: PropertyConfig): ColumnKind | undefined {
  if (type === 'long' || type === 'boolean') return ColumnKind.Long;
  return type === 'double' ? ColumnKind.Double : type === 'string' ? ColumnKind.String : undefined;
}

export function modelOf(dimension: number, modelSignature: string): string {
  return `${dimension}:${modelSignature}`;
}

export function keyOf(type: number, path: string, use: ColumnUse, model = ''): string {
  return `${use} ${type} ${path} ${model}`;
}

export class Columns {
  private readonly core: Core;
  private readonly byKey = new Map<string, ColumnInfo>();

  constructor(core: Core) {
    this.core = core;
  }

  get all(): ColumnInfo[] {
    return [...this.byKey.values()];
  }

  find(type: SchemaType, path: string, use: ColumnUse, model?: string): number | undefined {
    return this.byKey.get(keyOf(type.index, path, use, model))?.id;
  }

  register(column: ColumnInfo): void {
    this.byKey.set(keyOf(column.type, column.path, column.use, column.model), column);
  }

  /** Empty, and not yet registered. */
  create(type: SchemaType, path: string, use: 'values' | 'presence', config: PropertyConfig): ColumnInfo {
    const kind = use === 'values' ? columnKindOf(config) : undefined;
    return { id: this.core.columns.create(kind ?? ColumnKind.Long), type: type.index, path, use };
  }

  sink({ id, use }: ColumnInfo): Sink {
    const { writer } = this.core;
    if (use === 'presence') {
      return (value, kind) => {
        if (value.size > 0 || kind === ValueKind.Document) writer.addNumber(id, 0);
      };
    }
    return (value, kind) => {
      if (kind === ValueKind.String) writer.addString(id, value.start, value.size);
      else if (kind === ValueKind.BigInt) writer.addLong(id, value.readInt64());
      else writer.addNumber(id, kind === ValueKind.Number ? value.readFloat64() : Number(value.readBoolean()));
    };
  }

  /** Each model gets its column when its first vector arrives. */
  vectorSink(type: SchemaType, path: string, isQuantized: boolean): Sink {
    const { writer, columns } = this.core;
    return (value) => {
      const { start, dimension, modelSignature } = readEmbedding(value);
      const model = modelOf(dimension, modelSignature);
      let id = this.find(type, path, 'vectors', model);
      if (id === undefined) {
        id = columns.createForVectors(dimension, isQuantized);
        this.register({ id, type: type.index, path, use: 'vectors', model });
      }
      writer.addVector(id, start);
    };
  }
}
