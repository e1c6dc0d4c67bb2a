// Sets of documents that the worker makes from metadata and columns, and reads.
import { columns } from '../columns/values';
import { Bits, liveDocuments } from '../index/bits';
import { keys, namespaces, types } from '../index/documents';
import { keepAllowed } from '../match/filters';
import { addFromIndex } from '../match/ranges';
import { Interner, NOT_FOUND, newInterner } from '../memory/interner';
import { Slice } from '../memory/vec';
import { END } from '../postings/format';

export function addDocument(bits: Bits, doc: u32): void {
  bits.add(doc);
}

export function addTypes(bits: Bits, allowedTypes: Slice<u8>): void {
  bits.unite(keepAllowed(liveDocuments().copy(), types, allowedTypes));
}

export function addNamespaces(bits: Bits, allowedNamespaces: Slice<u8>): void {
  bits.unite(keepAllowed(liveDocuments().copy(), namespaces, allowedNamespaces));
}

/** It is on the heap until `addWithIds` has it. */
export function newIdList(): Interner {
  return newInterner();
}

export function addToIdList(ids: Interner, id: usize, byteLength: u32): void {
  ids.intern(id, byteLength);
}

/** Adds the documents of any namespace that have one of the ids, by looking at every key. */
export function addWithIds(bits: Bits, ids: Interner): void {
  const table = keys.strings;
  for (let doc: u32 = 0; doc < table.count; doc++) {
    let id = table.addressOf(doc);
    // Skips the varint of the namespace.
    while (load<i8>(id++) < 0);
    if (ids.find(id, <u32>(table.addressOf(doc + 1) - id)) !== NOT_FOUND) bits.add(doc);
  }
  ids.destroy();
}

export function addPresent(bits: Bits, columnId: u32): void {
  const docs = columns[columnId].docs;
  for (let entry: u32 = 0; entry < docs.length; entry++) bits.add(docs[entry]);
}

/** Adds the documents that have this string in a column of strings. */
export function addWithString(bits: Bits, columnId: u32, stringId: u32): void {
  addFromIndex(bits, columns[columnId], stringId, stringId);
}

/** The first live document of the set from `from` on, or `END`. */
export function nextLiveDocument(bits: Bits, from: u32): u32 {
  let doc = bits.next(from);
  while (doc !== END && !liveDocuments().has(doc)) doc = bits.next(doc + 1);
  return doc;
}

export function countDocuments(bits: Bits): u32 {
  return bits.count();
}
