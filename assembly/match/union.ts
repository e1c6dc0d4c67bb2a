// Joins the posting lists of many terms into one, in scratch memory, so that a prefix reads like a single word.
// So does a phrase, whose places can be gathered in the same way.
import { Bits, newBits } from '../index/bits';
import { docCount, firstExtentOf, lengths } from '../index/documents';
import { findExtent, lastExtentOf } from '../index/extents';
import { fieldClasses } from '../index/fields';
import { List, markScratch, newList, ScratchMark, scratch, scratchRecord, scratchSlice } from '../memory/arena';
import { allocate, create, release } from '../memory/heap';
import { Slice, Vec } from '../memory/vec';
import { BlockReader } from '../postings/block';
import { END, FieldClass, PostingList } from '../postings/format';
import { Postings, writeList } from '../postings/writer';
import { scanRanges } from './blocks';
import { NO_PHRASE, PhraseMatcher } from './phrase';
import { sortPositions } from './posting-table';
import { TermRange } from './term-range';

/** By document, and all zeros between unions. Clearing one for each slows prefixes by 11% at 1M documents. */
const zeroCounts = create<Vec<u32>>();

/** One list, or none if no document of `candidates` has any of the terms. */
export function unite(
  ranges: List<TermRange>,
  candidates: Bits,
  withPositions: bool,
  block: BlockReader,
): List<PostingList> {
  const mark = markScratch();
  const union = newUnion(candidates, withPositions, block);
  for (const scan = scanRanges(ranges, candidates, block); scan.next(); ) union.gatherBlock(scan.classes);
  return union.finish(mark);
}

export function noLists(mark: ScratchMark): List<PostingList> {
  mark.rewind();
  return newList<PostingList>();
}

export function newUnion(candidates: Bits, withPositions: bool, block: BlockReader): Union {
  if (zeroCounts.capacity < docCount()) zeroCounts.setCapacity(<u64>docCount() + (docCount() >> 4));
  zeroCounts.padTo(docCount());
  const union = scratchRecord<Union>();
  union.candidates = candidates;
  union.block = block;
  union.counts = zeroCounts.items;
  union.touched = newBits();
  union.occurrences = withPositions ? newList<u64>() : null;
  return union;
}

@unmanaged
export class Union {
  candidates: Bits;
  block: BlockReader;
  /** The occurrences of each document that is in `touched`. With positions they are counted only at the end. */
  counts: Slice<u32>;
  touched: Bits;
  /** The document in the high half and the position in the low half. Null if positions are not wanted. */
  occurrences: List<u64> | null;

  /** Each place becomes the position `start << shift | tag`. */
  gatherPhrase(phrase: PhraseMatcher, shift: u32, tag: u32): void {
    for (let doc = phrase.seek(0, this.candidates); doc !== END; doc = phrase.seek(doc + 1, this.candidates)) {
      for (let start = phrase.first(doc); start !== NO_PHRASE; start = phrase.next()) {
        this.add(doc, (start << shift) | tag);
      }
    }
  }

  /** One list, or none if nothing was gathered. All else since `mark` is dropped, since a text may have hundreds. */
  finish(mark: ScratchMark): List<PostingList> {
    const kept = this.occurrences;
    if (kept && kept.length === 0) return noLists(mark);
    const postings = this.drain();
    if (postings.docCount === 0) return noLists(mark);
    const written = allocate(postings.maxEncodedBytes);
    const byteLength = writeList(postings, lengths.items, written) - written;
    const lists = noLists(mark);
    const address = scratch(byteLength);
    memory.copy(address, written, byteLength);
    release(written);
    lists.push(scratchRecord<PostingList>().open(address, docCount(), false));
    return lists;
  }

  /** Reads what was gathered, in document order, and clears `counts` again. */
  private drain(): Postings {
    const postings = scratchRecord<Postings>();
    const touched = this.touched;
    const counts = this.counts;
    const kept = this.occurrences;
    for (let i: u32 = 0; kept && i < kept.length; i++) {
      const doc = <u32>(kept[i] >> 32);
      counts[doc] = counts[doc] + 1;
    }
    const count = touched.count();
    const docs = scratchSlice<u32>(count);
    const frequencies = scratchSlice<u32>(count);
    for (let i: u32 = 0, doc = touched.next(0); doc !== END; doc = touched.next(doc + 1), i++) {
      docs[i] = doc;
      frequencies[i] = counts[doc];
    }
    postings.docCount = count;
    postings.docs = docs;
    postings.frequencies = frequencies;
    if (kept) placePositions(kept, postings, counts);
    for (let i: u32 = 0; i < count; i++) counts[docs[i]] = 0;
    return postings;
  }

  /** The one that was read last. */
  gatherBlock(classes: u32): void {
    const block = this.block;
    const candidates = this.candidates;
    const docs = block.docs;
    if (this.occurrences || classes !== FieldClass.Any) {
      for (let i: u32 = 0; i < block.count; i++) if (candidates.has(docs[i])) this.gatherOccurrences(i, classes);
      return;
    }
    const frequencies = block.frequencies;
    const counts = this.counts;
    const touched = this.touched;
    for (let i: u32 = 0, count = block.count; i < count; i++) {
      const doc = docs[i];
      if (!candidates.has(doc)) continue;
      counts[doc] = counts[doc] + frequencies[i];
      touched.add(doc);
    }
  }

  private gatherOccurrences(index: u32, classes: u32): void {
    const block = this.block;
    const doc = block.docs[index];
    const first = block.firstOccurrence(index);
    const end = first + block.frequencies[index];
    if (classes === FieldClass.Any) {
      for (let at = first; at < end; at++) this.add(doc, block.position(at));
      return;
    }
    const last = lastExtentOf(doc);
    let extent = firstExtentOf(doc);
    for (let at = first; at < end; at++) {
      const position = block.position(at);
      extent = findExtent(extent, last, position);
      if (fieldClasses[extent.field] & classes) this.add(doc, position);
    }
  }

  @inline
  private add(doc: u32, position: u32): void {
    const kept = this.occurrences;
    this.touched.add(doc);
    if (kept) kept.push(((<u64>doc) << 32) | position);
    else this.counts[doc] = this.counts[doc] + 1;
  }
}

/** A counting sort by document, for which `next` is room. */
function placePositions(kept: List<u64>, postings: Postings, next: Slice<u32>): void {
  const positions = scratchSlice<u32>(kept.length);
  const marks = newList<u64>();
  for (let i: u32 = 0, start: u32 = 0; i < postings.docCount; start += postings.frequencies[i++]) {
    next[postings.docs[i]] = start;
  }
  for (let i: u32 = 0; i < kept.length; i++) {
    const doc = <u32>(kept[i] >> 32);
    positions[next[doc]] = <u32>kept[i];
    next[doc] = next[doc] + 1;
  }
  for (let i: u32 = 0, start: u32 = 0; i < postings.docCount; start += postings.frequencies[i++]) {
    if (postings.frequencies[i] > 1) sortPositions(positions.from(start), postings.frequencies[i], marks);
  }
  postings.positionCount = kept.length;
  postings.positions = positions;
}
