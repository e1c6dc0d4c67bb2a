// `sortBy`. A document's key is the least of its values in ascending order and the greatest in descending order.
import { ColumnKind, columns, keyOfDouble, stringRanks } from '../columns/values';
import { Bits, newBits } from '../index/bits';
import { docCount, types } from '../index/documents';
import { List, newList, scratchRecord, scratchSlice } from '../memory/arena';
import { NOT_FOUND } from '../memory/interner';
import { Slice } from '../memory/vec';

@unmanaged
export class SortKey {
  columnOfType: Slice<i32>;
  /** By string id: its place in this key's order. */
  ranks: Slice<u32>;
  isDescending: bool;
  /** Whether the columns differ in kind. Longs then compare as doubles, and strings follow all numbers. */
  isMixed: bool;
  /** By document, where `present`: the lower comes first. */
  values: Slice<i64>;
  present: Bits;
}

export function newSortKeys(): List<SortKey> {
  return newList<SortKey>();
}

/** Without `ranks`, strings are in the default order. */
export function addSortKey(
  keys: List<SortKey>,
  columnOfType: Slice<i32>,
  ranks: Slice<u32> | null,
  isDescending: bool,
  isMixed: bool,
): void {
  const key = scratchRecord<SortKey>();
  key.columnOfType = columnOfType;
  key.ranks = ranks ? ranks : stringRanks.items;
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
      if (column.kind === ColumnKind.String) value = keyOfDouble(Infinity) + 1 + key.ranks[<u32>value];
      else if (key.isMixed) value = keyOfDouble(column.numberAt(entry));
      if (key.isDescending) value = ~value;
      key.values[doc] = key.present.has(doc) ? min(key.values[doc], value) : value;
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
    if (hasA && key.values[a] !== key.values[b]) return key.values[a] < key.values[b] ? -1 : 1;
  }
  return 0;
}
