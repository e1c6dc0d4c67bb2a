// What the core knows about each document. Documents are numbered in the order they were put, and a number is
// never used again: a replacement is a removal and a new document.
import { newRunColumn } from '../columns/runs';
import { create } from '../memory/heap';
import { newInterner } from '../memory/interner';
import { Vec } from '../memory/vec';

/** Unused positions after each value: no phrase spans two, and their words do not count as close. Persisted. */
export const VALUE_GAP: u32 = 16;

/** Enough to tell the lengths of names apart. Persisted. */
export const MAX_COUNTED_BYTES: u32 = 64;

/** One string value that has words. It starts where the document's extent before it ends. Persisted: 8 bytes. */
@unmanaged
export class Extent {
  /** The position after its gap. */
  end: u32;
  field: u16;
  /** The length of its folded words together, up to `MAX_COUNTED_BYTES`. */
  termBytes: u16;

  @inline
  get next(): Extent {
    return changetype<Extent>(changetype<usize>(this) + offsetof<Extent>());
  }
}

/** Persisted as they lie here. */
@unmanaged
export class Totals {
  liveCount: u32;
  /** No live document expires before this. */
  nextExpiry: f64;
  /** The size of the live documents before compression. */
  liveBytes: f64;
}

export const totals = create<Totals>();
totals.nextExpiry = Infinity;

/** A bit for each document, padded with zeros to whole vectors. */
export const liveBits = create<Vec<u64>>();
export const types = create<Vec<u16>>();
export const namespaces = create<Vec<u32>>();
/** In words, over all fields. */
export const lengths = create<Vec<u32>>();
/** The index in `extents` of each document's first. */
export const firstExtents = create<Vec<u32>>();
export const extents = create<Vec<u64>>();
/** The namespace as a varint, then the id. A key's number is that of its latest document. */
export const keys = newInterner();
export const namespaceNames = newInterner();
/** The distinct legends of the journal's batches, as they are encoded. */
export const legendTable = newInterner();

export const scores = newRunColumn();
export const ttls = newRunColumn();
export const creationTimes = newRunColumn();
/** A document's sequence number, which outlives a compaction, minus its number here. */
export const sequenceOffsets = newRunColumn();

// Where the body is: in which batch of the journal, where in that, and what it must hash to.
export const batchOffsets = newRunColumn();
export const legends = newRunColumn();
export const bodyOffsets = create<Vec<u32>>();
export const bodyLengths = create<Vec<u32>>();
export const bodyChecksums = create<Vec<u32>>();
// Where the batch is stored as a compressed block, the offset is that of the document's piece in the block.
export const blockLengths = newRunColumn();
/** Where the block's table ends in `symbolTables`. Zero if the batch is stored plain. */
export const tableEnds = newRunColumn();
export const symbolTables = create<Vec<u8>>();

export const enum UsageValue {
  Count,
  LastUsed,
  SystemCount,
  SystemLastUsed,
}
export const USAGE_VALUES: u32 = 4;
/** `USAGE_VALUES` for each document, up to the last that has any. */
export const usages = create<Vec<f64>>();

// Over live documents.
export const typeDocCounts = create<Vec<f64>>();
export const typeWordCounts = create<Vec<f64>>();
export const namespaceDocCounts = create<Vec<f64>>();

export function docCount(): u32 {
  return types.length;
}

export function isLive(doc: u32): bool {
  return <bool>((liveBits[doc >> 6] >> <u64>doc) & 1);
}

export function firstExtentOf(doc: u32): Extent {
  return changetype<Extent>(extents.addressOf(firstExtents[doc]));
}

export function extentCountOf(doc: u32): u32 {
  return (doc + 1 < firstExtents.length ? firstExtents[doc + 1] : extents.length) - firstExtents[doc];
}

/** The extent that holds `position`, searching on from an earlier one of the same document. */
export function extentAt(from: Extent, position: u32): Extent {
  let extent = from;
  while (extent.end <= position) extent = extent.next;
  assert(changetype<usize>(extent) < extents.end, 'a position past the end of its document');
  return extent;
}

/** The first position of one of the document's extents. */
export function startOf(extent: Extent, doc: u32): u32 {
  return extent === firstExtentOf(doc) ? 0 : changetype<Extent>(changetype<usize>(extent) - offsetof<Extent>()).end;
}

export function usageOf(doc: u32, value: UsageValue): f64 {
  const index = doc * USAGE_VALUES + value;
  return index < usages.length ? usages[index] : 0;
}

export function setUsage(doc: u32, value: UsageValue, amount: f64): void {
  if (amount === usageOf(doc, value)) return;
  usages.padTo((doc + 1) * USAGE_VALUES);
  usages[doc * USAGE_VALUES + value] = amount;
}

export function sequenceOf(doc: u32): f64 {
  return sequenceOffsets.get(doc) + <f64>doc;
}
