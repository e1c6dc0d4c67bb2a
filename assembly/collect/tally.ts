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
import { Collation } from './collation';

/** Most facets have few values, so a small table by low bits spares nearly all hashing. */
const RECENT_VALUES: u32 = 4096;

/** Its values are on the heap, so `endTally` must follow. */
@unmanaged
export class Tally {
  values: Interner;
  /** By value. */
  counts: List<u32>;
  /** The document that was counted last for each value, since one may repeat it. */
  lastDocs: List<u32>;
  /** Whether the values are terms. Otherwise each is the eight bytes that a column has for it. */
  isOfTerms: bool;
  /** For the values of columns of strings. */
  collation: Collation | null;

  slotOf(value: usize, length: u32): u32 {
    const slot = this.values.intern(value, length);
    if (slot === this.counts.length) {
      this.counts.push(0);
      this.lastDocs.push(END);
    }
    return slot;
  }

  /** The most frequent values come first, and equally frequent ones in their own order. */
  precedes(a: u32, b: u32): bool {
    if (this.counts[a] !== this.counts[b]) return this.counts[a] > this.counts[b];
    const values = this.values.strings;
    if (this.isOfTerms) return precedesInUtf16(values, a, b);
    const first = load<i64>(values.addressOf(a));
    const second = load<i64>(values.addressOf(b));
    const collation = this.collation;
    return collation ? collation.precedes(<u32>first, <u32>second) : first < second;
  }

  /** Puts `slot` at `hole` or below it, in a heap with the worst on top. */
  sink(heap: Slice<u32>, size: u32, hole: u32, slot: u32): void {
    for (let child: u32 = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && this.precedes(heap[child], heap[child + 1])) child++;
      if (!this.precedes(slot, heap[child])) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = slot;
  }
}

/** JavaScript's order of strings, where U+E000 to U+FFFF come after the higher planes. */
function precedesInUtf16(terms: Strings, a: u32, b: u32): bool {
  for (let at: u32 = 0, common = min(terms.lengthOf(a), terms.lengthOf(b)); at < common; at++) {
    const first: u32 = load<u8>(terms.addressOf(a) + at);
    const second: u32 = load<u8>(terms.addressOf(b) + at);
    if (first !== second)
      return first < second !== (min(first, second) >> 1 === 0xee >> 1 && max(first, second) >= 0xf0);
  }
  return terms.lengthOf(a) < terms.lengthOf(b);
}

export function newTally(): Tally {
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

/** The slots of the first `limit` values, in order. There must be that many, and at least one. */
export function bestOfTally(tally: Tally, limit: u32, collation: Collation | null): Slice<u32> {
  tally.collation = collation;
  const heap = scratchSlice<u32>(limit);
  for (let slot = limit; slot-- > 0; ) tally.sink(heap, limit, slot, slot);
  for (let slot = limit; slot < tally.counts.length; slot++) {
    if (tally.precedes(slot, heap[0])) tally.sink(heap, limit, 0, slot);
  }
  for (let size = limit - 1; size > 0; size--) {
    const last = heap[size];
    heap[size] = heap[0];
    tally.sink(heap, size, 0, last);
  }
  return heap;
}

export function endTally(tally: Tally): void {
  tally.values.destroy();
}

/** Counts the matching documents that have each value of the column. Those of one tally are of one kind. */
export function tallyColumn(tally: Tally, columnId: u32, matches: Bits): void {
  const column = columns[columnId];
  if (column.docs.length === 0) return;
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
  tally.isOfTerms = true;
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
