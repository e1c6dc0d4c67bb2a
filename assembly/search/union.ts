// Joins the posting lists of many terms into one, in scratch memory, so that a prefix reads like a single word.
import { docCount, extentAt, firstExtentOf, lengths } from '../index/documents';
import { fieldClasses } from '../index/fields';
import { List, newList, scratch, scratchRecord, scratchSlice } from '../memory/arena';
import { create } from '../memory/heap';
import { Slice, Vec } from '../memory/vec';
import { sharedBlock, sharedList } from '../postings/block';
import { classesOf, END, FieldClass, PostingList } from '../postings/format';
import { Postings, writeList } from '../postings/writer';
import { Bits, newBits } from './bits';
import { TermRange } from './expand';

/** By document. All zeros between calls, so that a small union does not pay for a large database. */
const counts = create<Vec<u32>>();

let within = changetype<Bits>(0);
let touched = changetype<Bits>(0);
/** The document in the high half and the position in the low half. Null if positions are not wanted. */
let occurrences: List<u64> | null = null;

/** One list, or none if no document of `candidates` has any of the terms. */
export function unite(ranges: List<TermRange>, candidates: Bits, withPositions: bool): List<PostingList> {
  if (counts.capacity < docCount()) counts.setCapacity(<u64>docCount() + (docCount() >> 4));
  counts.padTo(docCount());
  within = candidates;
  touched = newBits();
  occurrences = withPositions ? newList<u64>() : null;
  for (let i: u32 = 0; i < ranges.length; i++) {
    const range = ranges[i];
    for (let term = range.first; term < range.limit; term++) {
      const present = classesOf(range.segment.lists.addressOf(term));
      const allowed = range.classesFor(term);
      if (present & allowed)
        gather(range.segment.openList(term, sharedList), present & ~allowed ? allowed : FieldClass.Any);
    }
  }
  const lists = newList<PostingList>();
  const postings = drain();
  touched.recycle();
  if (postings.docCount === 0) return lists;
  const address = scratch(postings.maxEncodedBytes);
  writeList(postings, lengths.items, address);
  lists.push(scratchRecord<PostingList>().open(address, docCount(), false));
  return lists;
}

function gather(list: PostingList, classes: u32): void {
  const block = sharedBlock;
  const byDoc = counts.items;
  for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
    block.read(list, blockIndex);
    const docs = block.docs;
    if (occurrences || classes !== FieldClass.Any) {
      for (let i: u32 = 0; i < block.count; i++) if (within.has(docs[i])) gatherOccurrences(i, classes);
      continue;
    }
    const frequencies = block.frequencies;
    const wanted = within;
    const seen = touched;
    for (let i: u32 = 0, count = block.count; i < count; i++) {
      const doc = docs[i];
      if (!wanted.has(doc)) continue;
      byDoc[doc] = byDoc[doc] + frequencies[i];
      seen.add(doc);
    }
  }
}

function gatherOccurrences(index: u32, classes: u32): void {
  const block = sharedBlock;
  const doc = block.docs[index];
  const first = block.firstOccurrence(index);
  const kept = occurrences;
  for (let at = first, end = first + block.frequencies[index]; at < end; at++) {
    const position = block.position(at);
    if (classes !== FieldClass.Any && !(fieldClasses[extentAt(firstExtentOf(doc), position).field] & classes)) continue;
    counts[doc] = counts[doc] + 1;
    touched.add(doc);
    if (kept) kept.push(((<u64>doc) << 32) | position);
  }
}

/** Reads what was gathered, in document order, and clears `counts` again. */
function drain(): Postings {
  const postings = scratchRecord<Postings>();
  const count = touched.count();
  const docs = scratchSlice<u32>(count);
  const frequencies = scratchSlice<u32>(count);
  const byDoc = counts.items;
  for (let i: u32 = 0, doc = touched.next(0); doc !== END; doc = touched.next(doc + 1), i++) {
    docs[i] = doc;
    frequencies[i] = byDoc[doc];
  }
  postings.docCount = count;
  postings.docs = docs;
  postings.frequencies = frequencies;
  const kept = occurrences;
  if (kept) placePositions(kept, postings);
  for (let i: u32 = 0; i < count; i++) byDoc[docs[i]] = 0;
  return postings;
}

function placePositions(kept: List<u64>, postings: Postings): void {
  const positions = scratchSlice<u32>(kept.length);
  const next = counts.items;
  for (let i: u32 = 0, start: u32 = 0; i < postings.docCount; start += postings.frequencies[i++]) {
    next[postings.docs[i]] = start;
  }
  for (let i: u32 = 0; i < kept.length; i++) {
    const doc = <u32>(kept[i] >> 32);
    positions[next[doc]] = <u32>kept[i];
    next[doc] = next[doc] + 1;
  }
  for (let i: u32 = 0, start: u32 = 0; i < postings.docCount; start += postings.frequencies[i++]) {
    if (postings.frequencies[i] > 1) sortPositions(positions, start, postings.frequencies[i]);
  }
  postings.positionCount = kept.length;
  postings.positions = positions;
}

/** Shell sort: most documents have two or three. */
function sortPositions(positions: Slice<u32>, start: u32, count: u32): void {
  for (let gap = count > 12 ? count / 3 : 1; gap > 0; gap = gap === 2 ? 1 : gap / 3) {
    for (let i = start + gap; i < start + count; i++) {
      const position = positions[i];
      let to = i;
      for (; to >= start + gap && positions[to - gap] > position; to -= gap) positions[to] = positions[to - gap];
      positions[to] = position;
    }
  }
}
