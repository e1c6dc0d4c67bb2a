// The write buffer: the occurrences of recent documents, in the order they were read. Sealing inverts them with one
// counting sort. A search seals first, so queries only ever see segments.
import { allocate, create, release } from '../memory/heap';
import { sortStrings } from '../memory/string-sort';
import { Slice, sliceAt, Vec } from '../memory/vec';
import { Postings } from '../postings/writer';
import { docCount, isLive } from './documents';
import { newSegment, Segment, sealedDocCount, segments } from './segment';
import { clearTerms, termEntry, termTexts, trimTerms } from './term-table';

/** Keeps the sort within the processor's cache, and the buffer a small part of an index's memory. */
const SEAL_OCCURRENCES: u32 = 32 << 10;

/** The term in the low half and the position in the high half. */
const occurrences = create<Vec<u64>>();
/** For each buffered document, the number of occurrences up to its end. */
const docEnds = create<Vec<u32>>();
const postings = create<Postings>();

export function addOccurrence(term: u32, classes: u32, position: u32): void {
  const entry = termEntry(term);
  entry.count++;
  entry.classes |= classes;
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
  const termCount = termTexts.count;
  const order = sortStrings(termTexts);
  const inverted = sliceAt<u64>(allocate((<u64>occurrences.length) << 3));
  invert(order, inverted);

  const segment = newSegment(docCount());
  for (let doc = sealedDocCount(); doc < docCount(); doc++) if (!isLive(doc)) segment.hasRemoved = true;
  segment.terms.bytes.reserve(termTexts.bytes.length + 16);
  segment.terms.offsets.reserve(termCount);
  segment.lists.offsets.reserve(termCount);
  segment.lists.bytes.reserve(occurrences.length * 3 + termCount * 8);
  for (let i: u32 = 0, start: u32 = 0; i < termCount; start += termEntry(order[i++]).count) {
    writeTerm(segment, order[i], sliceAt<u64>(inverted.addressOf(start)));
  }
  segment.finish();
  segments.push(segment);

  release(inverted.addressOf(0));
  release(order.addressOf(0));
  clearTerms();
  occurrences.length = 0;
  docEnds.length = 0;
}

/** Gives back the memory of an empty buffer, which a bulk write has grown. */
export function trimBuffer(): void {
  if (!isBufferEmpty() || occurrences.capacity < SEAL_OCCURRENCES / 16) return;
  occurrences.free();
  docEnds.free();
  trimTerms();
}

/** Groups the occurrences by term, in `order`, and puts the document in place of the term. */
function invert(order: Slice<u32>, inverted: Slice<u64>): void {
  const next = sliceAt<u32>(allocate((<u64>termTexts.count) << 2));
  for (let i: u32 = 0, start: u32 = 0; i < termTexts.count; start += termEntry(order[i++]).count)
    next[order[i]] = start;
  const firstDoc = sealedDocCount();
  for (let i: u32 = 0; i < docEnds.length; i++)
    scatter(firstDoc + i, i ? docEnds[i - 1] : 0, docEnds[i], next, inverted);
  release(next.addressOf(0));
}

function scatter(doc: u32, start: u32, end: u32, next: Slice<u32>, inverted: Slice<u64>): void {
  const source = occurrences.items;
  for (let at = start; at < end; at++) {
    const occurrence = source[at];
    const term = <u32>occurrence;
    const to = next[term];
    next[term] = to + 1;
    inverted[to] = ((occurrence >> 32) << 32) | doc;
  }
}

function writeTerm(segment: Segment, term: u32, group: Slice<u64>): void {
  const count = termEntry(term).count;
  // The three arrays reuse memory: positions overwrite the group as it is read, and the buffer has been scattered.
  const positions = sliceAt<u32>(group.addressOf(0));
  const docs = sliceAt<u32>(occurrences.data);
  const frequencies = sliceAt<u32>(docs.addressOf(count));
  let last: u32 = 0;
  let frequency: u32 = 0;
  let previous = <u32>group[0];
  for (let i: u32 = 0; i < count; i++) {
    const occurrence = group[i];
    const doc = <u32>occurrence;
    const isNew = doc !== previous;
    previous = doc;
    last += <u32>isNew;
    frequency = select<u32>(1, frequency + 1, isNew);
    docs[last] = doc;
    frequencies[last] = frequency;
    positions[i] = <u32>(occurrence >> 32);
  }
  postings.classes = termEntry(term).classes;
  postings.docCount = last + 1;
  postings.docs = docs;
  postings.frequencies = frequencies;
  postings.positionCount = count;
  postings.positions = positions;
  segment.add(termTexts.addressOf(term), termTexts.lengthOf(term), postings);
}
