// Each document's last value in two bytes, for a loop over many postings that cannot wait for the extents to come from
// memory. The table is made by the first search that wants it, and is not persisted.
import { create } from '../memory/heap';
import { Slice, Vec } from '../memory/vec';
import { docCount, extentCountOf, startOf } from './documents';
import { lastExtentOf } from './extents';

/** An entry has the value's first position, and below it its field. */
export const FIELD_BITS: u32 = 6;
export const FIELD_MASK: u32 = (1 << FIELD_BITS) - 1;
/** For a value that does not fit an entry. */
export const UNKNOWN_VALUE: u32 = 0xffff;

const entries = create<Vec<u16>>();

/** By document. */
export function lastValues(): Slice<u16> {
  entries.reserve(docCount() - entries.length);
  for (let doc = entries.length; doc < docCount(); doc++) entries.push(<u16>entryOf(doc));
  return entries.items;
}

function entryOf(doc: u32): u32 {
  if (extentCountOf(doc) === 0) return UNKNOWN_VALUE;
  const value = lastExtentOf(doc);
  const start = startOf(value, doc);
  const fits = <u32>value.field <= FIELD_MASK && start <= UNKNOWN_VALUE >> FIELD_BITS;
  return fits ? (start << FIELD_BITS) | value.field : UNKNOWN_VALUE;
}
