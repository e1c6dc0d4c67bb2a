// The values of one property of one type, for ranges, scores, joins, facets and sorting.
import { allocate, create, release } from '../memory/heap';
import { newInterner } from '../memory/interner';
import { lowerBoundNear, sortByKey } from '../memory/sorted';
import { sliceAt, Vec } from '../memory/vec';

/** Every value is an i64 whose order is that of what it stands for, except for strings. */
export const enum ColumnKind {
  /** Also booleans, and the zeros of a column that only records presence. */
  Long,
  Double,
  /** An id in `strings`. */
  String,
}

/** Sorting an entry costs about as much as scanning it this often. */
const SCANS_PER_SORT: u64 = 8;

@unmanaged
export class Column {
  kind: ColumnKind;
  /** Ascending, with a document repeated for each of its values. Removed documents stay. */
  docs: Vec<u32>;
  values: Vec<i64>;
  /** Whether any document has several values. */
  hasRepeats: bool;
  /** The numeric index: the first `order.length` entries, by value. The rest are scanned. Not saved. */
  order: Vec<u32>;
  private scannedEntries: u64;
  private hint: u32;
  private entryOffset: u32;

  /** The first entry of `doc`, if `isEntryOf` says so. */
  @inline
  firstEntry(doc: u32): u32 {
    // Where each document has one value, the entry is as far from the last one found as the document is.
    const guess = doc + this.entryOffset;
    return this.isEntryOf(guess, doc) && !this.hasRepeats ? guess : this.search(doc);
  }

  private search(doc: u32): u32 {
    this.hint = lowerBoundNear(this.docs.items, this.docs.length, doc, this.hint);
    this.entryOffset = this.hint - doc;
    return this.hint;
  }

  @inline
  isEntryOf(entry: u32, doc: u32): bool {
    return entry < this.docs.length && this.docs[entry] === doc;
  }

  numberAt(entry: u32): f64 {
    return this.kind === ColumnKind.Double ? doubleOfKey(this.values[entry]) : <f64>this.values[entry];
  }

  /** The first place in `order` whose value is at least `value`. */
  rankOf(value: i64): u32 {
    let low: u32 = 0;
    let high = this.order.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.values[this.order[middle]] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The first place in `order` whose value is above `value`. */
  rankAfter(value: i64): u32 {
    return value === i64.MAX_VALUE ? this.order.length : this.rankOf(value + 1);
  }

  /** How many entries a look-up of the range would read. */
  costOfRange(low: i64, high: i64): u32 {
    this.refreshOrder();
    return (low > high ? 0 : this.rankAfter(high) - this.rankOf(low)) + this.values.length - this.order.length;
  }

  /** Call before each look-up: it sorts again once scanning the new entries has cost about as much as that. */
  refreshOrder(): void {
    const count = this.values.length;
    this.scannedEntries += count - this.order.length;
    if (this.scannedEntries <= <u64>count * SCANS_PER_SORT) return;
    this.scannedEntries = 0;
    this.order.padTo(count);
    const keys = sliceAt<u64>(allocate(<u64>count * 20));
    for (let entry: u32 = 0; entry < count; entry++) {
      keys[entry] = this.values[entry] ^ i64.MIN_VALUE;
      this.order[entry] = entry;
    }
    sortByKey(
      keys,
      this.order.items,
      count,
      sliceAt<u64>(keys.addressOf(count)),
      sliceAt<u32>(keys.addressOf(count * 2)),
    );
    release(keys.addressOf(0));
  }
}

export const columns = create<Vec<Column>>();
export const strings = newInterner();
/** By string id: its place in the default collation order, which the worker works out. Not saved. */
export const stringRanks = create<Vec<u32>>();

export function newColumn(kind: ColumnKind): u32 {
  const column = create<Column>();
  column.kind = kind;
  column.docs = create<Vec<u32>>();
  column.values = create<Vec<i64>>();
  column.order = create<Vec<u32>>();
  columns.push(column);
  return columns.length - 1;
}

/** Reverses the order of negative floats, so that all compare as integers. It is its own inverse. */
function flipNegative(bits: i64): i64 {
  return bits ^ ((bits >> 63) & i64.MAX_VALUE);
}

export function keyOfDouble(value: f64): i64 {
  // Adding zero turns -0 into 0.
  return flipNegative(reinterpret<i64>(value + 0));
}

export function doubleOfKey(key: i64): f64 {
  return reinterpret<f64>(flipNegative(key));
}

/** Values are added in document order. */
export function addLong(column: u32, doc: u32, value: i64): void {
  const docs = columns[column].docs;
  assert(docs.length === 0 || docs[docs.length - 1] <= doc, 'values are added out of order');
  if (docs.length > 0 && docs[docs.length - 1] === doc) columns[column].hasRepeats = true;
  docs.push(doc);
  columns[column].values.push(value);
}

/** NaN has no place in an order, so it counts as no value. */
export function addNumber(column: u32, doc: u32, value: f64): void {
  if (isNaN(value)) return;
  addLong(column, doc, columns[column].kind === ColumnKind.Double ? keyOfDouble(value) : <i64>value);
}

export function addString(column: u32, doc: u32, text: usize, length: u32): void {
  addLong(column, doc, strings.intern(text, length));
}
