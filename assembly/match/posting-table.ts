// A run's postings in some documents, by document. Positions stay packed where they lie until a document is looked at,
// so filling the table sorts nothing, and its documents can be visited in any order.
import { Bits, newBits } from '../index/bits';
import { docCount, firstExtentOf } from '../index/documents';
import { findExtent, lastExtentOf } from '../index/extents';
import { fieldClasses } from '../index/fields';
import { List, newList, scratch, scratchRecord, scratchSlice, zeroedSlice } from '../memory/arena';
import { sortByMarking, sortNumbers } from '../memory/sorted';
import { Slice } from '../memory/vec';
import { Grade, Terms } from '../plan/plan';
import { runValue } from '../postings/bitpack';
import { END, FieldClass } from '../postings/format';
import { BlockScan, firstOccurrences, picks } from './blocks';

const POSTINGS_PER_CHUNK: u32 = 512;
/** Up to here, insertion is the fastest sort. */
const FEW_POSITIONS: u32 = 8;

/** One term in one document. */
@unmanaged
export class Posting {
  packedPositions: usize;
  firstOccurrence: u32;
  frequency: u32;
  positionWidth: u16;
  /** Of the fields in which its occurrences count. */
  classes: u16;
  termsIndex: u32;
  /** A document's postings form a chain, in which those of the same terms follow each other. */
  nextOfDocument: Posting | null;

  @inline
  get nextOfTerms(): Posting | null {
    const next = this.nextOfDocument;
    return next !== null && next.termsIndex === this.termsIndex ? next : null;
  }

  @inline
  position(index: u32): u32 {
    const source = this.packedPositions;
    const width = <u32>this.positionWidth;
    const occurrence = this.firstOccurrence + index;
    return inline.always(runValue(source, width, occurrence));
  }

  /** A bit for each `position >> shift`, modulo 64, from this occurrence on. */
  cellsFrom(index: u32, shift: u32): u64 {
    const source = this.packedPositions;
    const width = <u32>this.positionWidth;
    let cells: u64 = 0;
    for (let at = this.firstOccurrence + index, end = this.firstOccurrence + this.frequency; at < end; at++) {
      cells |= (<u64>1) << (<u64>(inline.always(runValue(source, width, at)) >> shift));
    }
    return cells;
  }
}

@unmanaged
export class PostingTable {
  /** It leaves out terms whose forms are all rougher. */
  roughest: Grade;
  /** The documents whose postings it has. */
  held: Bits;
  postingCount: u32;
  /** How many document numbers one filling may span. It falls when the postings are too many. */
  span: u32;
  /** By document, where it is held. */
  chains: Slice<Posting | null>;
  chunks: List<usize>;
  /** The document that is being looked at, and by `Terms.index` the first of its postings. */
  doc: u32;
  firstPostings: Slice<Posting | null>;
  positions: List<u32>;
  marks: List<u64>;

  /** They have no postings until `add` is called. */
  hold(docs: Bits): void {
    for (let doc = docs.next(0); doc !== END; doc = docs.next(doc + 1)) this.chains[doc] = null;
    this.held.unite(docs);
  }

  /** Those of the scan's block that are among its documents. */
  add(scan: BlockScan, termsIndex: u32): void {
    const block = scan.block;
    const docs = block.docs;
    for (let at: u32 = 0, count = scan.pick(); at < count; at++) {
      const i = picks[at];
      const doc = docs[i];
      const posting = this.newPosting();
      posting.packedPositions = block.packedPositions;
      posting.firstOccurrence = firstOccurrences[i];
      posting.frequency = block.frequencies[i];
      posting.positionWidth = <u16>block.positionWidth;
      posting.classes = <u16>scan.classes;
      posting.termsIndex = termsIndex;
      posting.nextOfDocument = this.chains[doc];
      this.chains[doc] = posting;
    }
  }

  clear(): void {
    this.leave();
    this.held.exclude(this.held);
    this.postingCount = 0;
  }

  /** For a document that is held. */
  enter(doc: u32): void {
    this.leave();
    this.doc = doc;
    let termsIndex = u32.MAX_VALUE;
    let posting = this.chains[doc];
    while (posting !== null) {
      if (posting.termsIndex !== termsIndex) this.firstPostings[posting.termsIndex] = posting;
      termsIndex = posting.termsIndex;
      posting = posting.nextOfDocument;
    }
  }

  /** Of the terms in the document, ascending. Several terms at one position give it once. Valid until the next call. */
  positionsOf(terms: Terms): List<u32> {
    const positions = this.positions;
    positions.length = 0;
    const first = this.firstPostings[terms.index];
    let posting = first;
    while (posting !== null) {
      this.pushPositions(posting);
      posting = posting.nextOfTerms;
    }
    const count = positions.length;
    const items = positions.items;
    if (count > 1 && changetype<Posting>(first).nextOfTerms !== null) sortPositions(items, count, this.marks);
    let kept = min<u32>(count, 1);
    for (let i: u32 = 1; i < count; i++) {
      items[kept] = items[i];
      kept += <u32>(items[i] !== items[kept - 1]);
    }
    positions.length = kept;
    return positions;
  }

  private pushPositions(posting: Posting): void {
    const positions = this.positions;
    const added = positions.reserve(posting.frequency);
    for (let i: u32 = 0; i < posting.frequency; i++) added[i] = posting.position(i);
    positions.length +=
      posting.classes === FieldClass.Any
        ? posting.frequency
        : keepInClasses(added, posting.frequency, this.doc, posting.classes);
  }

  private leave(): void {
    if (this.doc === END) return;
    let posting = this.chains[this.doc];
    while (posting !== null) {
      this.firstPostings[posting.termsIndex] = null;
      posting = posting.nextOfDocument;
    }
    this.doc = END;
  }

  @inline
  private newPosting(): Posting {
    const chunk = this.postingCount / POSTINGS_PER_CHUNK;
    if (chunk === this.chunks.length) this.chunks.push(scratch(POSTINGS_PER_CHUNK * offsetof<Posting>()));
    return changetype<Posting>(this.chunks[chunk] + (this.postingCount++ % POSTINGS_PER_CHUNK) * offsetof<Posting>());
  }
}

export function newPostingTable(termsCount: u32, roughest: Grade): PostingTable {
  const table = scratchRecord<PostingTable>();
  table.roughest = roughest;
  table.held = newBits();
  table.span = 1 << (32 - clz(docCount()));
  table.chains = scratchSlice<Posting | null>(docCount());
  table.chunks = newList<usize>();
  table.doc = END;
  table.firstPostings = zeroedSlice<Posting | null>(termsCount);
  table.positions = newList<u32>();
  table.marks = newList<u64>();
  return table;
}

/** `marks` is room. */
export function sortPositions(positions: Slice<u32>, count: u32, marks: List<u64>): void {
  if (count <= FEW_POSITIONS || !sortByMarking(positions, count, marks)) sortNumbers(positions, count);
}

/** Keeps those of a document's ascending positions that lie in a field of these classes, and returns their number. */
export function keepInClasses(positions: Slice<u32>, count: u32, doc: u32, classes: u32): u32 {
  const last = lastExtentOf(doc);
  let extent = firstExtentOf(doc);
  let kept: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    if (extent.end <= positions[i]) extent = findExtent(extent, last, positions[i]);
    if (fieldClasses[extent.field] & classes) positions[kept++] = positions[i];
  }
  return kept;
}
