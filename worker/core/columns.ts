import { asciiWeights, compareStrings, DEFAULT_LOCALE } from '../text/collation.js';
import { ColumnKind, type Handle } from './abi.generated.js';
import type { DocSet } from './doc-set.js';
import { StringTable } from './strings.js';
import type { Wasm } from './wasm.js';

export type ColumnValue = string | number | bigint;

/** A column of values that have an order. */
export interface OrderedColumn {
  id: number;
  kind: ColumnKind;
}

/** Fills columns from the document `doc` on, as far as a window of the journal reaches. Returns the next one. */
export type Backfill = (doc: number, window: Uint8Array, journalOffset: number) => number;

/** Fewer values are sorted by the caller, sooner than the core could learn the order of strings. */
const MANY_VALUES = 256;

/** The values of properties, by column. `IndexWriter` fills them. */
export class ColumnTable {
  /** Those of all columns of strings. */
  readonly strings: StringTable;
  private readonly wasm: Wasm;
  /** By the number that the core knows them by. */
  private readonly locales: string[] = [];
  /** A sort compares many strings with the last of its best, so that one's text is kept. */
  private last = { id: -1, text: '' };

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

  /** It lasts until the next request. */
  backfill(targets: Iterable<{ id: number; type: number; path: string; use: string }>): Backfill {
    const { wasm } = this;
    const { exports } = wasm;
    const backfill = exports.newBackfill();
    for (const { id, type, path, use } of targets) {
      exports.addBackfillTarget(backfill, id, type, use === 'presence', wasm.putText(path), wasm.textLength);
    }
    return (doc, window, journalOffset) => {
      const address = exports.reserveWindow(window.length) >>> 0;
      wasm.bytes.set(window, address);
      return exports.backfillFromWindow(backfill, doc, journalOffset);
    };
  }

  /**
   * Tells how many of the documents have each value in these columns, which are of one kind. With a `limit` it may leave
   * out all but that many most frequent ones. `visit` must not use the core.
   */
  tally(
    columns: OrderedColumn[],
    documents: DocSet,
    limit: number | undefined,
    visit: (value: ColumnValue, count: number) => void,
  ): void {
    const { wasm } = this;
    const { exports } = wasm;
    const [{ kind }] = columns;
    const tally = exports.newTally();
    for (const { id } of columns) exports.tallyColumn(tally, id, documents.bits);
    const values = exports.tallyValues(tally);
    const total = exports.stringCount(values);
    const length = limit === undefined || total < MANY_VALUES ? total : Math.min(limit, total);
    const isChosen = limit && total >= MANY_VALUES;
    const best = isChosen
      ? exports.bestOfTally(tally, length, kind === ColumnKind.String ? this.collation() : 0) >>> 2
      : 0;
    const stored = wasm.longs(exports.stringBytes(values), total);
    const counts = exports.tallyCounts(tally) >>> 2;
    for (let place = 0; place < length; place++) {
      const slot = best ? wasm.words[best + place] : place;
      visit(this.decode(kind, stored[slot]), wasm.words[counts + slot]);
    }
    exports.endTally(tally);
  }

  /** It lasts until the next request. */
  collation(locale = DEFAULT_LOCALE): Handle<'Collation'> {
    if (!this.locales.includes(locale)) this.locales.push(locale);
    return this.wasm.exports.newCollation(this.locales.indexOf(locale), this.wasm.put(asciiWeights(locale)));
  }

  /** For the core, about two of `strings`. */
  collate(locale: number, a: number, b: number): number {
    if (this.last.id !== b) this.last = { id: b, text: this.strings.text(b) };
    return compareStrings(this.strings.text(a), this.last.text, this.locales[locale]);
  }

  private decode(kind: ColumnKind, stored: bigint): ColumnValue {
    if (kind === ColumnKind.String) return this.strings.text(Number(stored));
    return kind === ColumnKind.Double ? this.wasm.exports.doubleOfKey(stored) : stored;
  }
}
