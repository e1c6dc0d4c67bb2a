// Joins the posting lists of many terms into one, in scratch memory, so that a prefix reads like a single word.
// So does a phrase, whose places can be gathered in the same way.
import { Bits, newBits } from '../index/bits';
import { docCount, extentAt, firstExtentOf, lengths } from '../index/documents';
import { fieldClasses } from '../index/fields';
import { List, newList, scratch, scratchRecord, scratchSlice } from '../memory/arena';
import { create } from '../memory/heap';
import { sortByMarking, sortNumbers } from '../memory/sorted';
import { Slice, Vec } from '../memory/vec';
import { BlockReader } from '../postings/block';
import { classesOf, END, FieldClass, PostingList } from '../postings/format';
import { Postings, writeList } from '../postings/writer';
import { NO_PHRASE, PhraseMatcher } from './phrase';
import { TermRange } from './term-range';

/** Up to here, insertion is the fastest sort. */
const FEW_POSITIONS: u32 = 8;

/** By document, and all zeros between unions. Clearing one for each slows prefixes by 11% at 1M documents. */
const zeroCounts = create<Vec<u32>>();

/** One list, or none if no document of `candidates` has any of the terms. */
export function unite(
  ranges: List<TermRange>,
  candidates: Bits,
  withPositions: bool,
  block: BlockReader,
): List<PostingList> {
  const union = newUnion(candidates, withPositions, block);
  const list = scratchRecord<PostingList>();
  for (let i: u32 = 0; i < ranges.length; i++) {
    const range = ranges[i];
    for (let term = range.first; term < range.limit; term++) {
      const present = classesOf(range.segment.lists.addressOf(term));
      const allowed = range.classesFor(term);
      if (present & allowed)
        union.gather(range.segment.openList(term, list), present & ~allowed ? allowed : FieldClass.Any);
    }
  }
  return union.finish();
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

  gather(list: PostingList, classes: u32): void {
    if (list.blockCount === 1) {
      this.gatherBlock(list, 0, classes);
      return;
    }
    let wanted = this.candidates.next(list.firstDoc);
    for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
      const lastDoc = list.skipEntry(blockIndex).lastDoc;
      if (wanted > lastDoc) continue;
      this.gatherBlock(list, blockIndex, classes);
      wanted = this.candidates.next(lastDoc + 1);
    }
  }

  /** Each place becomes the position `start << shift | tag`. */
  gatherPhrase(phrase: PhraseMatcher, shift: u32, tag: u32): void {
    for (let doc = phrase.seek(0, this.candidates); doc !== END; doc = phrase.seek(doc + 1, this.candidates)) {
      for (let start = phrase.first(doc); start !== NO_PHRASE; start = phrase.next()) {
        this.add(doc, (start << shift) | tag);
      }
    }
  }

  /** One list, or none if nothing was gathered. */
  finish(): List<PostingList> {
    const lists = newList<PostingList>();
    const kept = this.occurrences;
    const postings = kept && kept.length === 0 ? scratchRecord<Postings>() : this.drain();
    this.touched.recycle();
    if (postings.docCount === 0) return lists;
    const address = scratch(postings.maxEncodedBytes);
    writeList(postings, lengths.items, address);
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

  private gatherBlock(list: PostingList, blockIndex: u32, classes: u32): void {
    const block = this.block;
    const candidates = this.candidates;
    const docs = block.docs;
    block.read(list, blockIndex);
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
    let extent = firstExtentOf(doc);
    for (let at = first; at < end; at++) {
      const position = block.position(at);
      extent = extentAt(extent, position);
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
    const count = postings.frequencies[i];
    const isSorted = count === 1 || (count > FEW_POSITIONS && sortByMarking(positions.from(start), count, marks));
    if (!isSorted) sortNumbers(positions.from(start), count);
  }
  postings.positionCount = kept.length;
  postings.positions = positions;
}
