import { Vec } from '../memory/vec';
import * as documents from './documents';
import { fieldExtentCounts, fieldPositionCounts } from './fields';
import { sealedDocCount, segmentOf } from './segment';

/** Part of the index. Rises whenever the live documents of a posting list at some address may have changed. */
export let removalEpoch: u32 = 1;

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
  totals.nextExpiry = Infinity;
  const ttls = documents.ttls;
  for (let run: u32 = 0; run < ttls.starts.length; run++) {
    if (ttls.values[run] === 0) continue;
    const limit = run + 1 < ttls.starts.length ? ttls.starts[run + 1] : documents.docCount();
    for (let doc = ttls.starts[run]; doc < limit; doc++) {
      if (!documents.isLive(doc)) continue;
      const expiry = documents.creationTimes.get(doc) + ttls.values[run];
      if (expiry <= now) removeDocument(doc);
      else totals.nextExpiry = min(totals.nextExpiry, expiry);
    }
  }
  return totals.nextExpiry;
}
