// Finding documents, and describing them to the host.
import { create } from '../memory/heap';
import { NOT_FOUND } from '../memory/interner';
import { Vec } from '../memory/vec';
import { writeVarint } from '../postings/format';
import * as documents from './documents';

const key = create<Vec<u8>>();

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

/** All floats, so that the host reads them from one view. Mirrored by `Info` in worker/core/exports.ts. */
@unmanaged
class DocumentInfo {
  type: f64;
  namespace: f64;
  idAddress: f64;
  idLength: f64;
  score: f64;
  ttl: f64;
  creationTime: f64;
  sequence: f64;
}

/** Mirrored by `Location` in worker/core/exports.ts. */
@unmanaged
class BodyLocation {
  offset: f64;
  byteLength: f64;
  checksum: f64;
  legend: f64;
}

const info = create<DocumentInfo>();
const location = create<BodyLocation>();

/** Valid until the next call. */
export function describeDocument(doc: u32): DocumentInfo {
  const strings = documents.keys.strings;
  let id = strings.addressOf(doc);
  while (load<u8>(id) & 0x80) id++;
  id++;
  info.type = <f64>documents.types[doc];
  info.namespace = <f64>documents.namespaces[doc];
  info.idAddress = <f64>id;
  info.idLength = <f64>(strings.addressOf(doc + 1) - id);
  info.score = documents.scores.get(doc);
  info.ttl = documents.ttls.get(doc);
  info.creationTime = documents.creationTimes.get(doc);
  info.sequence = documents.sequenceOf(doc);
  return info;
}

/** Valid until the next call. */
export function locateBody(doc: u32): BodyLocation {
  location.offset = documents.batchOffsets.get(doc) + <f64>documents.bodyOffsets[doc];
  location.byteLength = <f64>documents.bodyLengths[doc];
  location.checksum = <f64>documents.bodyChecksums[doc];
  location.legend = documents.legends.get(doc);
  return location;
}

export function typeOf(doc: u32): u32 {
  return documents.types[doc];
}

export function liveCount(): u32 {
  return documents.totals.liveCount;
}

export function liveBytes(): f64 {
  return documents.totals.liveBytes;
}

export function internNamespace(name: usize, length: u32): u32 {
  const namespace = documents.namespaceNames.intern(name, length);
  documents.namespaceDocCounts.padTo(namespace + 1);
  return namespace;
}

export function liveCountOfNamespace(namespace: u32): f64 {
  return documents.namespaceDocCounts[namespace];
}

export function liveCountOfType(type: u32): f64 {
  return type < documents.typeDocCounts.length ? documents.typeDocCounts[type] : 0;
}
