// Counts by value, for facets and suggestions.
import { columns } from '../columns/values';
import { Bits } from '../index/bits';
import { extentAt, firstExtentOf } from '../index/documents';
import { segments } from '../index/segment';
import { List, newList, scratchRecord, scratchSlice } from '../memory/arena';
import { Interner, newInterner, Strings } from '../memory/interner';
import { Slice } from '../memory/vec';
import { BlockReader, newBlockReader } from '../postings/block';
import { END, PostingList } from '../postings/format';

/** Most facets have few values, so a small table by low bits spares nearly all hashing. */
const RECENT_VALUES: u32 = 256;

/** Its values are on the heap, so `endTally` must follow. */
@unmanaged
export class Tally {
  values: Interner;
  /** By value. */
  counts: List<u32>;
  /** The document that was counted last for each value, since one may repeat it. */
  lastDocs: List<u32>;

  slotOf(value: usize, length: u32): u32 {
    const slot = this.values.intern(value, length);
    if (slot === this.counts.length) {
      this.counts.push(0);
      this.lastDocs.push(END);
    }
    return slot;
  }
}

function newTally(): Tally {
  const tally = scratchRecord<Tally>();
  tally.values = newInterner();
  tally.counts = newList<u32>();
  tally.lastDocs = newList<u32>();
  return tally;
}

export function tallyValues(tally: Tally): Strings {
  return tally.values.strings;
}

export function tallyCounts(tally: Tally): Slice<u32> {
  return tally.counts.items;
}

export function endTally(tally: Tally): void {
  tally.values.destroy();
}

/** Counts the matching documents that have each value of the column. A value is its eight bytes. */
export function tallyColumn(columnId: u32, matches: Bits): Tally {
  const tally = newTally();
  const column = columns[columnId];
  if (column.docs.length === 0) return tally;
  const counts = tally.counts;
  const lastDocs = tally.lastDocs;
  const values = tally.values.strings.bytes;
  // Each is checked before use, so they need no clearing.
  const recentSlots = scratchSlice<u32>(RECENT_VALUES);
  const last = column.docs[column.docs.length - 1];
  for (let doc = matches.next(column.docs[0]); doc <= last; doc = matches.next(doc + 1)) {
    for (let entry = column.firstEntry(doc); column.isEntryOf(entry, doc); entry++) {
      const value = column.values[entry];
      const recent = <u32>value % RECENT_VALUES;
      let slot = recentSlots[recent];
      if (slot >= counts.length || load<i64>(values.data + (slot << 3)) !== value) {
        slot = tally.slotOf(column.values.addressOf(entry), 8);
        recentSlots[recent] = slot;
      }
      counts.items[slot] = counts[slot] + <u32>(lastDocs[slot] !== doc);
      lastDocs.items[slot] = doc;
    }
  }
  return tally;
}

/** Counts the matching documents, or the occurrences in them, of each term that starts with the prefix. */
export function tallyCompletions(
  prefix: usize,
  length: u32,
  matches: Bits,
  allowedFields: Slice<u8> | null,
  byOccurrence: bool,
): Tally {
  const tally = newTally();
  const list = scratchRecord<PostingList>();
  const block = newBlockReader();
  for (let i: u32 = 0; i < segments.length; i++) {
    const segment = segments[i];
    const first = segment.lowerBound(prefix, length);
    for (let term = first, limit = segment.prefixLimit(prefix, length, first); term < limit; term++) {
      const count = countIn(segment.openList(term, list), block, matches, allowedFields, byOccurrence);
      if (count === 0) continue;
      const slot = tally.slotOf(segment.terms.addressOf(term), segment.terms.lengthOf(term));
      tally.counts.items[slot] = tally.counts[slot] + count;
    }
  }
  return tally;
}

function countIn(
  list: PostingList,
  block: BlockReader,
  matches: Bits,
  allowedFields: Slice<u8> | null,
  byOccurrence: bool,
): u32 {
  let count: u32 = 0;
  for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
    block.read(list, blockIndex);
    for (let i: u32 = 0; i < block.count; i++) {
      if (!matches.has(block.docs[i])) continue;
      const occurrences = allowedFields ? occurrencesIn(block, i, allowedFields) : block.frequencies[i];
      count += byOccurrence ? occurrences : <u32>(occurrences > 0);
    }
  }
  return count;
}

function occurrencesIn(block: BlockReader, index: u32, allowedFields: Slice<u8>): u32 {
  const first = block.firstOccurrence(index);
  let extent = firstExtentOf(block.docs[index]);
  let count: u32 = 0;
  for (let at = first; at < first + block.frequencies[index]; at++) {
    extent = extentAt(extent, block.position(at));
    count += allowedFields[extent.field];
  }
  return count;
}
