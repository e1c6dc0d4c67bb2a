// Joins by value. A child's key is the id of a string in its join column. Each distinct key is resolved to a parent
// once, and the children are then grouped by parent.
import { columns } from '../columns/values';
import { docCount, namespaceNames, types } from '../index/documents';
import { findDocument } from '../index/lookup';
import { List, newList, scratch, scratchSlice, zeroedSlice } from '../memory/arena';
import { bytesEqual } from '../memory/bytes';
import { NOT_FOUND } from '../memory/interner';
import { startsFromCounts } from '../memory/sorted';
import { Slice } from '../memory/vec';
import { hitAt } from '../ranking/collector';

const BACKSLASH: u8 = 0x5c;
const HASH: u8 = 0x23;

// Children are numbered in the order they were added.
let parentOfChild = changetype<List<i32>>(0);
let childSignals = changetype<List<f64>>(0);
/** By parent, once all children are known: where its group ends in `groupedChildren`. */
let groupEnds: Slice<u32> | null = null;
let groupedChildren = changetype<Slice<u32>>(0);
let groupedSignals = changetype<Slice<f64>>(0);

/** In the children's database: the key of each hit, or `NOT_FOUND`. */
export function joinKeysOf(hits: usize, count: u32, columnOfType: Slice<i32>): Slice<i32> {
  const keys = scratchSlice<i32>(count);
  for (let i: u32 = 0; i < count; i++) {
    const doc = hitAt(hits, i).doc;
    const columnId = columnOfType[types[doc]];
    keys[i] = NOT_FOUND;
    if (columnId === NOT_FOUND) continue;
    const column = columns[columnId];
    const entry = column.firstEntry(doc);
    if (column.isEntryOf(entry, doc)) keys[i] = <i32>column.values[entry];
  }
  return keys;
}

/** "package$database/" of the parents' database. */
let prefix: usize = 0;
let prefixLength: u32 = 0;

export function beginJoin(ownPrefix: usize, length: u32): void {
  prefix = ownPrefix;
  prefixLength = length;
  parentOfChild = newList<i32>();
  childSignals = newList<f64>();
  groupEnds = null;
}

/** The keys are ids in a table of strings: this database's own, or a copy of another's. */
export function addChildren(
  hits: usize,
  keys: Slice<i32>,
  count: u32,
  keyBytes: usize,
  keyOffsets: Slice<u32>,
  keyCount: u32,
): void {
  // The parent plus two: 0 is not yet resolved, and 1 is none.
  const parents = zeroedSlice<i32>(keyCount);
  parentOfChild.reserve(count);
  childSignals.reserve(count);
  for (let i: u32 = 0; i < count; i++) {
    const key = keys[i];
    if (key !== NOT_FOUND && parents[key] === 0) {
      parents[key] = resolve(keyBytes + keyOffsets[key], keyOffsets[key + 1] - keyOffsets[key]) + 2;
    }
    parentOfChild.push(key === NOT_FOUND ? NOT_FOUND : parents[key] - 2);
    childSignals.push(hitAt(hits, i).signal);
  }
}

/** The document that a qualified id names. Only the one correct spelling names any. */
function resolve(key: usize, length: u32): i32 {
  if (length < prefixLength || !bytesEqual(key, prefix, prefixLength)) return NOT_FOUND;
  const plain = scratch(length - prefixLength);
  let plainLength: u32 = 0;
  let namespaceLength: i32 = NOT_FOUND;
  for (let at = prefixLength; at < length; at++) {
    let byte = load<u8>(key + at);
    if (byte === HASH) {
      if (namespaceLength !== NOT_FOUND) return NOT_FOUND;
      namespaceLength = plainLength;
      continue;
    }
    if (byte === BACKSLASH) {
      byte = ++at < length ? load<u8>(key + at) : 0;
      if (byte !== BACKSLASH && byte !== HASH) return NOT_FOUND;
    }
    store<u8>(plain + plainLength++, byte);
  }
  if (namespaceLength === NOT_FOUND) return NOT_FOUND;
  return findDocument(
    namespaceNames.find(plain, namespaceLength),
    plain + namespaceLength,
    plainLength - namespaceLength,
  );
}

/** A counting sort by parent. Unlike chains of children, its cache misses overlap. */
function groupByParent(): Slice<u32> {
  const next = zeroedSlice<u32>(docCount());
  const parents = parentOfChild.items;
  const count = parentOfChild.length;
  for (let child: u32 = 0; child < count; child++) {
    if (parents[child] !== NOT_FOUND) next[parents[child]] = next[parents[child]] + 1;
  }
  startsFromCounts(next, docCount());
  groupedChildren = scratchSlice<u32>(count);
  groupedSignals = scratchSlice<f64>(count);
  for (let child: u32 = 0; child < count; child++) {
    const parent = parents[child];
    if (parent === NOT_FOUND) continue;
    groupedChildren[next[parent]] = child;
    groupedSignals[next[parent]] = childSignals[child];
    next[parent] = next[parent] + 1;
  }
  groupEnds = next;
  return next;
}

/** The children of `doc` are `childAt(place)` from here up to `firstChildPlace(doc + 1)`, in order. */
export function firstChildPlace(doc: u32): u32 {
  const known = groupEnds;
  const ends = known ? known : groupByParent();
  return doc ? ends[doc - 1] : 0;
}

export function childAt(place: u32): u32 {
  return groupedChildren[place];
}

export function pushChildSignals(doc: u32, values: List<f64>): void {
  for (let place = firstChildPlace(doc), end = firstChildPlace(doc + 1); place < end; place++) {
    values.push(groupedSignals[place]);
  }
}
