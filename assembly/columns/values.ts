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
/** Entries are sorted in stretches of this many, which takes a few milliseconds. New ones disturb only the last. */
export const STRETCH_ENTRIES: u32 = 1 << 17;

@unmanaged
export class Column {
  kind: ColumnKind;
  /** Ascending, with a document repeated for each of its values. Removed documents stay. */
  docs: Vec<u32>;
  values: Vec<i64>;
  /** Whether any document has several values. */
  hasRepeats: bool;
  /** The numeric index: the first `order.length` entries, each stretch by value. The rest are scanned. Not saved. */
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

  /** The first place whose value is at least `value`, in the stretch of `order` that begins at `start`. */
  rankOf(value: i64, start: u32): u32 {
    let low = start;
    let high = this.endOfStretch(start);
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.values[this.order[middle]] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Like `rankOf`, for a value above `value`. */
  rankAfter(value: i64, start: u32): u32 {
    return value === i64.MAX_VALUE ? this.endOfStretch(start) : this.rankOf(value + 1, start);
  }

  private endOfStretch(start: u32): u32 {
    return min(start + STRETCH_ENTRIES, this.order.length);
  }

  /** How many entries a look-up of the range would read. */
  costOfRange(low: i64, high: i64): u32 {
    this.refreshOrder();
    let cost = this.values.length - this.order.length;
    for (let start: u32 = 0; start < this.order.length && low <= high; start += STRETCH_ENTRIES) {
      cost += this.rankAfter(high, start) - this.rankOf(low, start);
    }
    return cost;
  }

  /** Call before each look-up: it sorts one more stretch once scanning the new entries has cost about as much as that. */
  refreshOrder(): void {
    const start = this.order.length & -STRETCH_ENTRIES;
    const count = min(this.values.length - start, STRETCH_ENTRIES);
    this.scannedEntries += this.values.length - this.order.length;
    if (this.scannedEntries <= <u64>count * SCANS_PER_SORT) return;
    this.scannedEntries = 0;
    this.order.padTo(start + count);
    const order = this.order.items.from(start);
    const keys = sliceAt<u64>(allocate(<u64>count * 20));
    for (let i: u32 = 0; i < count; i++) {
      keys[i] = this.values[start + i] ^ i64.MIN_VALUE;
      order[i] = start + i;
    }
    sortByKey(keys, order, count, keys.from(count), sliceAt<u32>(keys.addressOf(count * 2)));
    release(keys.addressOf(0));
  }
}

export const columns = create<Vec<Column>>();
export const strings = newInterner();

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
