import { ColumnKind } from './abi.generated.js';
import type { DocSet } from './doc-set.js';
import { StringTable } from './strings.js';
import type { Wasm } from './wasm.js';

export type ColumnValue = string | number | bigint;

/** A column of values that have an order. */
export interface OrderedColumn {
  id: number;
  kind: ColumnKind;
}

/** The values of properties, by column. `IndexWriter` fills them. */
export class ColumnTable {
  /** Those of all columns of strings. */
  readonly strings: StringTable;
  private readonly wasm: Wasm;

  constructor(wasm: Wasm) {
    this.wasm = wasm;
    this.strings = new StringTable(wasm, wasm.exports.stringTable());
  }

  create(kind: ColumnKind): number {
    return this.wasm.exports.newColumn(kind);
  }

  /** These columns are numbered by themselves. */
  createForVectors(dimension: number, isQuantized: boolean): number {
    return this.wasm.exports.newVectorColumn(dimension, isQuantized);
  }

  valuesOf({ id, kind }: OrderedColumn, doc: number): ColumnValue[] {
    const { exports } = this.wasm;
    const start = exports.columnEntry(id, doc);
    const stored = this.wasm.longs(exports.columnValues(id) + start * 8, exports.columnEntry(id, doc + 1) - start);
    return Array.from(stored, (value) => this.decode(kind, value));
  }

  /** Tells how many of the documents have each value. `visit` must not use the core. */
  tally({ id, kind }: OrderedColumn, documents: DocSet, visit: (value: ColumnValue, count: number) => void): void {
    const { wasm } = this;
    const { exports } = wasm;
    const tally = exports.tallyColumn(id, documents.bits);
    const values = exports.tallyValues(tally);
    const stored = wasm.longs(exports.stringBytes(values), exports.stringCount(values));
    const counts = exports.tallyCounts(tally) >>> 2;
    for (let i = 0; i < stored.length; i++) visit(this.decode(kind, stored[i]), wasm.words[counts + i]);
    exports.endTally(tally);
  }

  /** The numbers in `strings` of a column's entries from `first` on. */
  stringIdsOf(column: number, first: number): Uint32Array {
    const { exports, words } = this.wasm;
    const values = exports.columnValues(column) >>> 2;
    const ids = new Uint32Array(exports.columnLength(column) - first);
    for (let i = 0; i < ids.length; i++) ids[i] = words[values + (first + i) * 2];
    return ids;
  }

  /** The order in which `sortBy` puts these strings by default. */
  setStringOrder(ids: number[]): void {
    const ranks = this.wasm.exports.reserveStringRanks() >>> 2;
    const { words } = this.wasm;
    for (let rank = 0; rank < ids.length; rank++) words[ranks + ids[rank]] = rank;
  }

  private decode(kind: ColumnKind, stored: bigint): ColumnValue {
    if (kind === ColumnKind.String) return this.strings.text(Number(stored));
    return kind === ColumnKind.Double ? this.wasm.exports.doubleOfKey(stored) : stored;
  }
}
