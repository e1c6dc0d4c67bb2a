// Sets of documents that come from metadata and columns, not from words.
import { columns } from '../columns/values';
import { namespaces, types } from '../index/documents';
import { Slice, Vec } from '../memory/vec';
import { END } from '../postings/format';
import { Bits, liveDocuments } from './bits';
import { query } from './plan';

/** Each table has a byte for every type or namespace, or is null to allow all. */
export function filterByMetadata(allowedTypes: Slice<u8> | null, allowedNamespaces: Slice<u8> | null): void {
  query.allowedTypes = allowedTypes;
  query.allowedNamespaces = allowedNamespaces;
}

export function filterBySet(bits: Bits): void {
  query.filter = bits.intersect(query.filter);
}

export function passesFilters(doc: u32): bool {
  const allowedTypes = query.allowedTypes;
  const allowedNamespaces = query.allowedNamespaces;
  if (!query.filter.has(doc)) return false;
  if (allowedTypes && !allowedTypes[types[doc]]) return false;
  return !allowedNamespaces || allowedNamespaces[namespaces[doc]] !== 0;
}

/** All documents that pass. Not to be changed. */
export function filteredDocuments(): Bits {
  if (!query.allowedTypes && !query.allowedNamespaces) return query.filter;
  const bits = query.filter.copy();
  const allowedTypes = query.allowedTypes;
  const allowedNamespaces = query.allowedNamespaces;
  if (allowedTypes) keepAllowed(bits, types, allowedTypes);
  if (allowedNamespaces) keepAllowed(bits, namespaces, allowedNamespaces);
  query.filter = bits;
  filterByMetadata(null, null);
  return bits;
}

/** Takes out the documents whose value has a zero in `allowed`. */
function keepAllowed<T>(bits: Bits, values: Vec<T>, allowed: Slice<u8>): Bits {
  const items = values.items;
  for (let first: u32 = 0; first < values.length; first += 32) {
    const word = bits.address + (first >> 3);
    if (!load<u32>(word)) continue;
    let kept: u32 = 0;
    for (let i = min(first + 32, values.length); i > first; i--) kept = (kept << 1) | allowed[<u32>items[i - 1]];
    store<u32>(word, load<u32>(word) & kept);
  }
  return bits;
}

export function addDocument(bits: Bits, doc: u32): void {
  bits.add(doc);
}

export function addTypes(bits: Bits, allowedTypes: Slice<u8>): void {
  bits.unite(keepAllowed(liveDocuments().copy(), types, allowedTypes));
}

export function addNamespace(bits: Bits, namespace: u32): void {
  for (let doc: u32 = 0; doc < namespaces.length; doc++) if (namespaces[doc] === namespace) bits.add(doc);
}

export function addPresent(bits: Bits, columnId: u32): void {
  const docs = columns[columnId].docs;
  for (let entry: u32 = 0; entry < docs.length; entry++) bits.add(docs[entry]);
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
