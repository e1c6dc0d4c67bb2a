import { create } from '../memory/heap';
import { Vec } from '../memory/vec';
import * as documents from './documents';
import { fieldExtentCounts, fieldPositionCounts } from './fields';
import { sealedDocCount, segmentOf } from './segment';

/** Part of the index. Rises whenever the live documents of a posting list at some address may have changed. */
export let removalEpoch: u32 = 1;

/** About the square root of a large index's size, since an expiry reads one group and the list of all groups. */
const EXPIRY_GROUP: u32 = 512;
/** For each full group of documents, a time before which none of them expires. Not saved: zero stands for unknown. */
const groupExpiries = create<Vec<f64>>();

export function advanceRemovalEpoch(): void {
  removalEpoch++;
}

function add(counts: Vec<f64>, index: u32, amount: f64): void {
  counts[index] = counts[index] + amount;
}

/** Adds a document to the statistics, or with a `sign` of -1 takes it out. */
export function tally(doc: u32, sign: f64): void {
  const type = <u32>documents.types[doc];
  documents.totals.liveCount += <i32>sign;
  documents.totals.liveBytes += sign * <f64>documents.bodyLengths[doc];
  add(documents.typeDocCounts, type, sign);
  add(documents.typeWordCounts, type, sign * <f64>documents.lengths[doc]);
  add(documents.namespaceDocCounts, documents.namespaces[doc], sign);
  let extent = documents.firstExtentOf(doc);
  for (let left = documents.extentCountOf(doc), start: u32 = 0; left > 0; left--) {
    add(fieldExtentCounts, extent.field, sign);
    add(fieldPositionCounts, extent.field, sign * <f64>(extent.end - start - documents.VALUE_GAP));
    start = extent.end;
    extent = extent.next;
  }
}

/** The document's postings stay until their segment is merged. */
export function removeDocument(doc: u32): void {
  if (!documents.isLive(doc)) return;
  documents.liveBits[doc >> 6] = documents.liveBits[doc >> 6] & ~((<u64>1) << (<u64>doc));
  tally(doc, -1);
  removalEpoch++;
  if (doc < sealedDocCount()) segmentOf(doc).hasRemoved = true;
}

/** Removes the documents whose time to live has run out at `now`. Returns when to call again. */
export function expireDocuments(now: f64): f64 {
  const totals = documents.totals;
  if (now < totals.nextExpiry) return totals.nextExpiry;
  const count = documents.docCount();
  const fullGroups = count / EXPIRY_GROUP;
  groupExpiries.padTo(fullGroups);
  let next = expireRange(fullGroups * EXPIRY_GROUP, count, now);
  for (let group: u32 = 0; group < fullGroups; group++) {
    if (groupExpiries[group] <= max(now, 0))
      groupExpiries[group] = expireRange(group * EXPIRY_GROUP, (group + 1) * EXPIRY_GROUP, now);
    if (groupExpiries[group] < next) next = groupExpiries[group];
  }
  totals.nextExpiry = next;
  return next;
}

/** Returns when the next of these documents expires. */
function expireRange(first: u32, limit: u32, now: f64): f64 {
  let next: f64 = Infinity;
  for (let doc = first; doc < limit; doc++) {
    const ttl = documents.isLive(doc) ? documents.ttls.get(doc) : 0;
    if (ttl === 0) continue;
    const expiry = documents.creationTimes.get(doc) + ttl;
    if (expiry <= now) removeDocument(doc);
    else if (expiry < next) next = expiry;
  }
  return next;
}
