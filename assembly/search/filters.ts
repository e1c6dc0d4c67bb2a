// Sets of documents that come from metadata and columns, not from words.
import { columns, keyOfDouble } from '../columns/values';
import { namespaces, types } from '../index/documents';
import { Slice } from '../memory/vec';
import { END } from '../postings/format';
import { Bits, liveDocuments, newBits } from './bits';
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
  const bits = newBits();
  const filter = query.filter;
  for (let doc = filter.next(0); doc !== END; doc = filter.next(doc + 1)) {
    if (inline.always(passesFilters(doc))) bits.add(doc);
  }
  query.filter = bits;
  filterByMetadata(null, null);
  return bits;
}

export function addDocument(bits: Bits, doc: u32): void {
  bits.add(doc);
}

export function addTypes(bits: Bits, allowedTypes: Slice<u8>): void {
  for (let doc: u32 = 0; doc < types.length; doc++) if (allowedTypes[types[doc]]) bits.add(doc);
}

export function addNamespace(bits: Bits, namespace: u32): void {
  for (let doc: u32 = 0; doc < namespaces.length; doc++) if (namespaces[doc] === namespace) bits.add(doc);
}

export function addPresent(bits: Bits, columnId: u32): void {
  const docs = columns[columnId].docs;
  for (let entry: u32 = 0; entry < docs.length; entry++) bits.add(docs[entry]);
}

/** Adds the documents with a value from `low` to `high`, inclusive. */
export function addLongRange(bits: Bits, columnId: u32, low: i64, high: i64): void {
  const column = columns[columnId];
  column.refreshOrder();
  const docs = column.docs.items;
  const order = column.order;
  const limit = high === i64.MAX_VALUE ? order.length : column.rankOf(high + 1);
  for (let rank = column.rankOf(low); rank < limit; rank++) bits.add(docs[order[rank]]);
  const values = column.values;
  for (let entry = order.length; entry < values.length; entry++) {
    if (values[entry] >= low && values[entry] <= high) bits.add(docs[entry]);
  }
}

export function addDoubleRange(bits: Bits, columnId: u32, low: f64, high: f64, isInclusive: bool): void {
  // An exclusive comparison has one finite bound, and the next key is the next double.
  const lowKey = keyOfDouble(low) + <i64>(!isInclusive && isFinite(low));
  const highKey = keyOfDouble(high) - <i64>(!isInclusive && isFinite(high));
  addLongRange(bits, columnId, lowKey, highKey);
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
