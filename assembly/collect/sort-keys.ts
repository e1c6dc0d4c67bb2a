// `sortBy`. A document's key is the least of its values in ascending order and the greatest in descending order.
import { ColumnKind, columns, keyOfDouble } from '../columns/values';
import { Bits, newBits } from '../index/bits';
import { docCount, types } from '../index/documents';
import { List, newList, scratchRecord, scratchSlice } from '../memory/arena';
import { NOT_FOUND } from '../memory/interner';
import { Slice } from '../memory/vec';
import { Collation } from './collation';

/** Where a key has strings, each is this plus its id, which is above the key of every double. */
const FIRST_STRING: i64 = ((<i64>0x7ff) << 52) + 1;

@unmanaged
export class SortKey {
  columnOfType: Slice<i32>;
  /** Null if no column has strings. */
  collation: Collation | null;
  isDescending: bool;
  /** Whether the columns differ in kind. Longs then compare as doubles, and strings follow all numbers. */
  isMixed: bool;
  /** By document, where `present`. */
  values: Slice<i64>;
  present: Bits;

  /** Of two different values. */
  @inline
  precedes(a: i64, b: i64): bool {
    const collation = this.collation;
    const isLower =
      collation && min(a, b) >= FIRST_STRING
        ? collation.precedes(<u32>(a - FIRST_STRING), <u32>(b - FIRST_STRING))
        : a < b;
    return isLower !== this.isDescending;
  }
}

export function newSortKeys(): List<SortKey> {
  return newList<SortKey>();
}

export function addSortKey(
  keys: List<SortKey>,
  columnOfType: Slice<i32>,
  collation: Collation | null,
  isDescending: bool,
  isMixed: bool,
): void {
  const key = scratchRecord<SortKey>();
  key.columnOfType = columnOfType;
  key.collation = collation;
  key.isDescending = isDescending;
  key.isMixed = isMixed;
  key.values = scratchSlice<i64>(docCount());
  key.present = newBits();
  keys.push(key);
}

export function loadSortKeys(keys: List<SortKey>, doc: u32): void {
  for (let i: u32 = 0; i < keys.length; i++) {
    const key = keys[i];
    const columnId = key.columnOfType[types[doc]];
    if (columnId === NOT_FOUND) continue;
    const column = columns[columnId];
    for (let entry = column.firstEntry(doc); column.isEntryOf(entry, doc); entry++) {
      let value = column.values[entry];
      if (column.kind === ColumnKind.String) value += FIRST_STRING;
      else if (key.isMixed) value = keyOfDouble(column.numberAt(entry));
      if (!key.present.has(doc) || (value !== key.values[doc] && key.precedes(value, key.values[doc])))
        key.values[doc] = value;
      key.present.add(doc);
    }
  }
}

/** Negative if `a` comes first. A document without a value comes last. */
export function compareSortKeys(keys: List<SortKey>, a: u32, b: u32): i32 {
  for (let i: u32 = 0; i < keys.length; i++) {
    const key = keys[i];
    const hasA = key.present.has(a);
    if (hasA !== key.present.has(b)) return hasA ? -1 : 1;
    if (hasA && key.values[a] !== key.values[b]) return key.precedes(key.values[a], key.values[b]) ? -1 : 1;
  }
  return 0;
}
