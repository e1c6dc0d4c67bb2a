// What the worker asks about documents.
import * as documents from '../index/documents';

/** All floats, so that the worker reads them from one view. */
@unmanaged
export class DocumentInfo {
  type: f64;
  namespace: f64;
  idAddress: f64;
  idLength: f64;
  score: f64;
  ttl: f64;
  creationTime: f64;
  sequence: f64;
}

@unmanaged
export class BodyLocation {
  offset: f64;
  byteLength: f64;
  checksum: f64;
  legend: f64;
  storedLength: f64;
  tableEnd: f64;
}

/** Valid until the next call. */
export function describeDocument(doc: u32): DocumentInfo {
  const info = changetype<DocumentInfo>(memory.data(offsetof<DocumentInfo>(), 16));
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
  const location = changetype<BodyLocation>(memory.data(offsetof<BodyLocation>(), 16));
  const batchOffset = documents.batchOffsets.get(doc);
  const start = <f64>documents.bodyOffsets[doc];
  location.offset = batchOffset + start;
  location.storedLength = location.byteLength = <f64>documents.bodyLengths[doc];
  location.tableEnd = documents.tableEnds.get(doc);
  if (location.tableEnd > 0) {
    const isLast = doc + 1 === documents.docCount() || documents.batchOffsets.get(doc + 1) !== batchOffset;
    location.storedLength = (isLast ? documents.blockLengths.get(doc) : <f64>documents.bodyOffsets[doc + 1]) - start;
  }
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

export function internLegend(legend: usize, length: u32): u32 {
  return documents.legendTable.intern(legend, length);
}

/** A legend ends where the next one starts. */
export function legendAddress(legend: u32): usize {
  return documents.legendTable.strings.addressOf(legend);
}

export function legendBytes(): u32 {
  return documents.legendTable.strings.bytes.length;
}

export function liveCountOfNamespace(namespace: u32): f64 {
  return documents.namespaceDocCounts[namespace];
}

export function liveCountOfType(type: u32): f64 {
  return type < documents.typeDocCounts.length ? documents.typeDocCounts[type] : 0;
}

export function liveBitsAddress(): usize {
  return documents.liveBits.data;
}

export function usagesAddress(): usize {
  return documents.usages.data;
}

export function usagesLength(): u32 {
  return documents.usages.length;
}
