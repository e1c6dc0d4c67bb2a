// Counts by value, for facets and suggestions. The host reads the values from `tallied` and the counts beside them.
import { columns } from '../columns/values';
import { extentAt, firstExtentOf } from '../index/documents';
import { segments } from '../index/segment';
import { create } from '../memory/heap';
import { newInterner } from '../memory/interner';
import { Slice, Vec } from '../memory/vec';
import { sharedBlock, sharedList } from '../postings/block';
import { END, PostingList } from '../postings/format';
import { Bits } from './bits';

export const tallied = newInterner();
const counts = create<Vec<u32>>();
/** The document that was counted last for each value, since one may repeat it. */
const lastDocs = create<Vec<u32>>();

export function beginTally(): void {
  tallied.clear();
  counts.length = 0;
  lastDocs.length = 0;
}

function slotOf(value: usize, length: u32): u32 {
  const slot = tallied.intern(value, length);
  if (slot === counts.length) {
    counts.push(0);
    lastDocs.push(END);
  }
  return slot;
}

export function tallyCounts(): usize {
  return counts.data;
}

/** Most facets have few values, so a small table by low bits spares nearly all hashing. */
const RECENT_VALUES: u32 = 256;
const recentSlots = changetype<Slice<u32>>(memory.data(RECENT_VALUES * 4, 16));

/** Counts the matching documents that have each value of the column. A value is its eight bytes. */
export function tallyColumn(columnId: u32, matches: Bits): void {
  const column = columns[columnId];
  if (column.docs.length === 0) return;
  const last = column.docs[column.docs.length - 1];
  for (let doc = matches.next(column.docs[0]); doc <= last; doc = matches.next(doc + 1)) {
    for (let entry = column.firstEntry(doc); column.isEntryOf(entry, doc); entry++) {
      const value = column.values[entry];
      const recent = <u32>value % RECENT_VALUES;
      let slot = recentSlots[recent];
      if (slot >= counts.length || load<i64>(tallied.strings.bytes.data + (slot << 3)) !== value) {
        slot = slotOf(column.values.addressOf(entry), 8);
        recentSlots[recent] = slot;
      }
      counts[slot] = counts[slot] + <u32>(lastDocs[slot] !== doc);
      lastDocs[slot] = doc;
    }
  }
}

/** Counts the matching documents, or the occurrences in them, of each term that starts with the prefix. */
export function tallyCompletions(
  prefix: usize,
  length: u32,
  matches: Bits,
  allowedFields: Slice<u8> | null,
  byOccurrence: bool,
): void {
  for (let i: u32 = 0; i < segments.length; i++) {
    const segment = segments[i];
    const first = segment.lowerBound(prefix, length);
    for (let term = first, limit = segment.prefixLimit(prefix, length, first); term < limit; term++) {
      const count = countIn(segment.openList(term, sharedList), matches, allowedFields, byOccurrence);
      if (count === 0) continue;
      const slot = slotOf(segment.terms.addressOf(term), segment.terms.lengthOf(term));
      counts[slot] = counts[slot] + count;
    }
  }
}

function countIn(list: PostingList, matches: Bits, allowedFields: Slice<u8> | null, byOccurrence: bool): u32 {
  const block = sharedBlock;
  let count: u32 = 0;
  for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
    block.read(list, blockIndex);
    for (let i: u32 = 0; i < block.count; i++) {
      if (!matches.has(block.docs[i])) continue;
      const occurrences = allowedFields ? occurrencesIn(i, allowedFields) : block.frequencies[i];
      count += byOccurrence ? occurrences : <u32>(occurrences > 0);
    }
  }
  return count;
}

function occurrencesIn(index: u32, allowedFields: Slice<u8>): u32 {
  const block = sharedBlock;
  const first = block.firstOccurrence(index);
  let extent = firstExtentOf(block.docs[index]);
  let count: u32 = 0;
  for (let at = first; at < first + block.frequencies[index]; at++) {
    extent = extentAt(extent, block.position(at));
    count += allowedFields[extent.field];
  }
  return count;
}
