// Numeric comparisons. A range is read from the column's sorted index, unless so few documents are left that looking
// at their values is cheaper.
import { Column, STRETCH_ENTRIES } from '../columns/values';
import { Bits, newBits } from '../index/bits';
import { Node, ValueRange } from '../plan/plan';
import { END } from '../postings/format';

/** Looking up one document's values costs about as much as reading this many entries of the index. */
const ENTRIES_PER_LOOKUP: u32 = 2;

export function selectRange(node: Node, within: Bits): Bits {
  const bits = newBits();
  const lookupCost = <u64>within.count() * ENTRIES_PER_LOOKUP;
  for (let i: u32 = 0; i < node.ranges.length; i++) {
    const range = node.ranges[i];
    if (lookupCost < range.column.costOfRange(range.low, range.high)) addByLookup(range, within, bits);
    else addFromIndex(bits, range.column, range.low, range.high);
  }
  return bits.intersect(within);
}

function addByLookup(range: ValueRange, within: Bits, bits: Bits): void {
  const column = range.column;
  for (let doc = within.next(0); doc !== END; doc = within.next(doc + 1)) {
    for (let entry = column.firstEntry(doc); column.isEntryOf(entry, doc); entry++) {
      if (column.values[entry] >= range.low && column.values[entry] <= range.high) bits.add(doc);
    }
  }
}

/** Adds the documents with a value from `low` to `high`, inclusive. */
export function addFromIndex(bits: Bits, column: Column, low: i64, high: i64): void {
  column.refreshOrder();
  const docs = column.docs.items;
  const order = column.order;
  for (let start: u32 = 0; start < order.length; start += STRETCH_ENTRIES) {
    const limit = column.rankAfter(high, start);
    for (let rank = column.rankOf(low, start); rank < limit; rank++) bits.add(docs[order[rank]]);
  }
  const values = column.values;
  for (let entry = order.length; entry < values.length; entry++) {
    if (values[entry] >= low && values[entry] <= high) bits.add(docs[entry]);
  }
}
