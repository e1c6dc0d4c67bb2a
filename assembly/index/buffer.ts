// The write buffer: the occurrences of recent documents, in the order they were read. Sealing inverts them with one
// counting sort. A search seals first, so queries only ever see segments.
import { allocate, create, release } from '../memory/heap';
import { newInterner } from '../memory/interner';
import { sortStrings } from '../memory/string-sort';
import { Slice, sliceAt, Vec } from '../memory/vec';
import { Postings } from '../postings/writer';
import { docCount, isLive } from './documents';
import { newSegment, Segment, sealedDocCount, segments } from './segment';

/** Keeps the sort within the processor's cache, and the buffer a small part of an index's memory. */
const SEAL_OCCURRENCES: u32 = 256 << 10;

const bufferedTerms = newInterner();
/** By term. */
const termCounts = create<Vec<u32>>();
const termClasses = create<Vec<u8>>();
/** The term in the low half and the position in the high half. */
const occurrences = create<Vec<u64>>();
/** For each buffered document, the number of occurrences up to its end. */
const docEnds = create<Vec<u32>>();
const postings = create<Postings>();

export function internTerm(term: usize, length: u32, classes: u32): u32 {
  const id = bufferedTerms.intern(term, length);
  if (id === termCounts.length) {
    termCounts.push(0);
    termClasses.push(0);
  }
  termClasses[id] = termClasses[id] | <u8>classes;
  return id;
}

export function addOccurrence(term: u32, position: u32): void {
  termCounts[term] = termCounts[term] + 1;
  occurrences.push(((<u64>position) << 32) | term);
}

export function endBufferedDocument(): void {
  docEnds.push(occurrences.length);
}

export function isBufferFull(): bool {
  return occurrences.length >= SEAL_OCCURRENCES;
}

export function isBufferEmpty(): bool {
  return docEnds.length === 0;
}

export function sealBuffer(): void {
  const order = sortStrings(bufferedTerms.strings);
  const count = occurrences.length;
  const docs = sliceAt<u32>(allocate((<u64>count) << 3));
  const positions = sliceAt<u32>(docs.addressOf(count));
  invert(order, docs, positions);

  const segment = newSegment(docCount());
  for (let doc = sealedDocCount(); doc < docCount(); doc++) if (!isLive(doc)) segment.hasRemoved = true;
  segment.terms.bytes.reserve(bufferedTerms.strings.bytes.length + 16);
  segment.terms.offsets.reserve(termCounts.length);
  segment.lists.offsets.reserve(termCounts.length);
  segment.lists.bytes.reserve(count * 3 + termCounts.length * 8);
  for (let i: u32 = 0, start: u32 = 0; i < termCounts.length; i++) {
    const end = termCounts[order[i]];
    writeTerm(
      segment,
      order[i],
      sliceAt<u32>(docs.addressOf(start)),
      sliceAt<u32>(positions.addressOf(start)),
      end - start,
    );
    start = end;
  }
  segment.finish();
  segments.push(segment);

  release(docs.addressOf(0));
  release(order.addressOf(0));
  bufferedTerms.clear();
  termCounts.length = 0;
  termClasses.length = 0;
  occurrences.length = 0;
  docEnds.length = 0;
}

/** Gives back the memory of an empty buffer, which a bulk write has grown. */
export function trimBuffer(): void {
  if (!isBufferEmpty() || occurrences.capacity < SEAL_OCCURRENCES / 16) return;
  occurrences.free();
  termCounts.free();
  termClasses.free();
  docEnds.free();
  bufferedTerms.dropTable();
  bufferedTerms.strings.shrink();
}

/** Groups the occurrences by term, in `order`. Afterwards `termCounts` has the end of each term's group. */
function invert(order: Slice<u32>, docs: Slice<u32>, positions: Slice<u32>): void {
  const next = termCounts.items;
  for (let i: u32 = 0, start: u32 = 0; i < termCounts.length; i++) {
    const count = next[order[i]];
    next[order[i]] = start;
    start += count;
  }
  const firstDoc = sealedDocCount();
  for (let i: u32 = 0; i < docEnds.length; i++)
    scatter(firstDoc + i, i ? docEnds[i - 1] : 0, docEnds[i], docs, positions);
}

function scatter(doc: u32, start: u32, end: u32, docs: Slice<u32>, positions: Slice<u32>): void {
  const next = termCounts.items;
  const source = occurrences.items;
  for (let at = start; at < end; at++) {
    const term = <u32>source[at];
    const to = next[term];
    next[term] = to + 1;
    docs[to] = doc;
    positions[to] = <u32>(source[at] >> 32);
  }
}

/** `docs` has an entry for each occurrence, and is reduced in place to one for each document. */
function writeTerm(segment: Segment, term: u32, docs: Slice<u32>, positions: Slice<u32>, count: u32): void {
  // The occurrences have been scattered, so their memory is free to use.
  const frequencies = sliceAt<u32>(occurrences.data);
  let last: u32 = 0;
  let frequency: u32 = 1;
  frequencies[0] = 1;
  for (let i: u32 = 1; i < count; i++) {
    const doc = docs[i];
    const isNew = doc !== docs[last];
    last += <u32>isNew;
    frequency = select<u32>(1, frequency + 1, isNew);
    docs[last] = doc;
    frequencies[last] = frequency;
  }
  postings.classes = termClasses[term];
  postings.docCount = last + 1;
  postings.docs = docs;
  postings.frequencies = frequencies;
  postings.positionCount = count;
  postings.positions = positions;
  segment.add(bufferedTerms.strings.addressOf(term), bufferedTerms.strings.lengthOf(term), postings);
}
