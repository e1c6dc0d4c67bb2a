// Joins by value. A child's key is the id of a string in its join column. Each distinct key is resolved to a parent
// once, and the children are then grouped by parent.
import { columns } from '../columns/values';
import { namespaceNames, types } from '../index/documents';
import { findDocument } from '../index/lookup';
import { List, newList, scratch, scratchRecord, scratchSlice, zeroedSlice } from '../memory/arena';
import { bytesEqual } from '../memory/bytes';
import { NOT_FOUND } from '../memory/interner';
import { Slice } from '../memory/vec';
import { Children, groupByParent } from '../score/children';
import { hitAt } from './collector';

const BACKSLASH: u8 = 0x5c;
const HASH: u8 = 0x23;

/** The children that are offered to this database's parents, numbered in the order they were added. */
@unmanaged
export class Join {
  /** "package$database/" of the parents. */
  prefix: usize;
  prefixLength: u32;
  /** By child. */
  parents: List<i32>;
  signals: List<f64>;
}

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

export function newJoin(prefix: usize, prefixLength: u32): Join {
  const join = scratchRecord<Join>();
  join.prefix = prefix;
  join.prefixLength = prefixLength;
  join.parents = newList<i32>();
  join.signals = newList<f64>();
  return join;
}

/** The keys are ids in a table of strings: this database's own, or a copy of another's. */
export function addChildren(
  join: Join,
  hits: usize,
  keys: Slice<i32>,
  count: u32,
  keyBytes: usize,
  keyOffsets: Slice<u32>,
  keyCount: u32,
): void {
  // The parent plus two: 0 is not yet resolved, and 1 is none.
  const parents = zeroedSlice<i32>(keyCount);
  join.parents.reserve(count);
  join.signals.reserve(count);
  for (let i: u32 = 0; i < count; i++) {
    const key = keys[i];
    if (key !== NOT_FOUND && parents[key] === 0) {
      parents[key] = resolve(join, keyBytes + keyOffsets[key], keyOffsets[key + 1] - keyOffsets[key]) + 2;
    }
    join.parents.push(key === NOT_FOUND ? NOT_FOUND : parents[key] - 2);
    join.signals.push(hitAt(hits, i).signal);
  }
}

/** The document that a qualified id names. Only the one correct spelling names any. */
function resolve(join: Join, key: usize, length: u32): i32 {
  const prefixLength = join.prefixLength;
  if (length < prefixLength || !bytesEqual(key, join.prefix, prefixLength)) return NOT_FOUND;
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

export function groupChildren(join: Join): Children {
  return groupByParent(join.parents.items, join.signals.items, join.parents.length);
}

/** The children of `doc` are `childAt(place)` from here up to `firstChildPlace(doc + 1)`, in order. */
export function firstChildPlace(children: Children, doc: u32): u32 {
  return children.firstPlace(doc);
}

export function childAt(children: Children, place: u32): u32 {
  return children.numbers[place];
}
