// Finding documents by key and by sequence number.
import { create } from '../memory/heap';
import { NOT_FOUND } from '../memory/interner';
import { Vec } from '../memory/vec';
import { writeVarint } from '../postings/format';
import * as documents from './documents';

/** The look-up buffer of `documents.keys`. */
const key = create<Vec<u8>>();

/** A table of this many keys is built in a few milliseconds, so that can wait for the look-up that needs it. */
const KEYS_BUILT_AT_ONCE: u32 = 160 << 10;

/** Places some keys in the table that a large index will soon need. Returns whether more are left. */
export function prepareKeys(maxKeys: u32): bool {
  return documents.docCount() > KEYS_BUILT_AT_ONCE && documents.keys.buildAhead(maxKeys) > 0;
}

/** Valid until the next call. */
export function keyOf(namespace: u32, id: usize, idLength: u32): Vec<u8> {
  key.length = 0;
  const idStart = writeVarint(key.reserve(idLength + 24), namespace);
  if (idLength <= 16) v128.store(idStart, v128.load(id));
  else memory.copy(idStart, id, idLength);
  key.length = <u32>(idStart - key.data) + idLength;
  return key;
}

/** The live document with this id, or `NOT_FOUND`. */
export function findDocument(namespace: i32, id: usize, idLength: u32): i32 {
  if (namespace === NOT_FOUND) return NOT_FOUND;
  const wanted = keyOf(namespace, id, idLength);
  const doc = documents.keys.find(wanted.data, wanted.length);
  return doc !== NOT_FOUND && documents.isLive(doc) ? doc : NOT_FOUND;
}

/** The live document with this sequence number, or `NOT_FOUND`. */
export function findSequence(sequence: f64): i32 {
  let low: u32 = 0;
  let high = documents.docCount();
  while (low < high) {
    const middle = (low + high) >> 1;
    if (documents.sequenceOf(middle) < sequence) low = middle + 1;
    else high = middle;
  }
  return low < documents.docCount() && documents.sequenceOf(low) === sequence && documents.isLive(low)
    ? low
    : NOT_FOUND;
}
