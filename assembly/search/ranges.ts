// Numeric comparisons. A range is read from the column's sorted index, unless so few documents are left that looking
// at their values is cheaper.
import { Column, columns, keyOfDouble } from '../columns/values';
import { newList, scratchRecord } from '../memory/arena';
import { END } from '../postings/format';
import { Bits, newBits } from './bits';
import { Node, NodeKind, newNode } from './plan';

/** Both bounds are inclusive. */
@unmanaged
export class ValueRange {
  column: Column;
  low: i64;
  high: i64;
}

/** Looking up one document's values costs about as much as reading this many entries of the index. */
const ENTRIES_PER_LOOKUP: u32 = 2;

export function rangeNode(): Node {
  const node = newNode(NodeKind.Range);
  node.ranges = newList<ValueRange>();
  return node;
}

export function orLongRange(node: Node, columnId: u32, low: i64, high: i64): void {
  const range = scratchRecord<ValueRange>();
  range.column = columns[columnId];
  range.low = low;
  range.high = high;
  node.ranges.push(range);
}

export function orDoubleRange(node: Node, columnId: u32, low: f64, high: f64, isInclusive: bool): void {
  // An exclusive comparison has one finite bound, and the next key is the next double.
  const lowKey = keyOfDouble(low) + <i64>(!isInclusive && isFinite(low));
  const highKey = keyOfDouble(high) - <i64>(!isInclusive && isFinite(high));
  orLongRange(node, columnId, lowKey, highKey);
}

/**
 * Folds `other` into `node` if both must hold for the same single value, as in `price >= 10 price < 20`: each half
 * alone may cover most documents. Returns whether it did.
 */
export function narrowRange(node: Node, other: Node): bool {
  if (node.kind !== NodeKind.Range || other.kind !== NodeKind.Range) return false;
  if (node.ranges.length !== other.ranges.length) return false;
  for (let i: u32 = 0; i < node.ranges.length; i++) {
    if (node.ranges[i].column !== other.ranges[i].column || node.ranges[i].column.hasRepeats) return false;
  }
  for (let i: u32 = 0; i < node.ranges.length; i++) {
    node.ranges[i].low = max(node.ranges[i].low, other.ranges[i].low);
    node.ranges[i].high = min(node.ranges[i].high, other.ranges[i].high);
  }
  return true;
}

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

function addFromIndex(bits: Bits, column: Column, low: i64, high: i64): void {
  column.refreshOrder();
  const docs = column.docs.items;
  const order = column.order;
  for (let rank = column.rankOf(low), limit = column.rankAfter(high); rank < limit; rank++) bits.add(docs[order[rank]]);
  const values = column.values;
  for (let entry = order.length; entry < values.length; entry++) {
    if (values[entry] >= low && values[entry] <= high) bits.add(docs[entry]);
  }
}

/** Adds the documents with a value from `low` to `high`, inclusive. */
export function addLongRange(bits: Bits, columnId: u32, low: i64, high: i64): void {
  addFromIndex(bits, columns[columnId], low, high);
}
