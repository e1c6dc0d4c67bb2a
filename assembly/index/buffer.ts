// The write buffer: the occurrences of recent documents, in the order they were read. Sealing inverts them with one
// counting sort. A search seals first, so queries only ever see segments.
import { allocate, create, hasRoom, release } from '../memory/heap';
import { sortStrings } from '../memory/string-sort';
import { Slice, sliceAt, Vec } from '../memory/vec';
import { Postings } from '../postings/writer';
import { docCount, isLive } from './documents';
import { newSegment, Segment, sealedDocCount, segments } from './segment';
import { clearTerms, copyClasses, termTexts, trimTerms } from './term-table';

/** Keeps the sort within the processor's cache, and the buffer a small part of an index's memory. */
const SEAL_OCCURRENCES: u32 = 128 << 10;
const LEAST_SEAL_OCCURRENCES: u32 = 4 << 10;

/** The term in the low half and the position in the high half. */
const occurrences = create<Vec<u64>>();
/** For each buffered document, the number of occurrences up to its end. */
const docEnds = create<Vec<u32>>();

export function addOccurrence(term: u32, position: u32): void {
  occurrences.push(occurrenceOf(term, position));
}

export function occurrenceOf(term: u32, position: u32): u64 {
  return ((<u64>position) << 32) | term;
}

/** Returns room for `count` occurrences, which the caller fills. */
export function addOccurrences(count: u32): Slice<u64> {
  const added = sliceAt<u64>(occurrences.reserve(count));
  occurrences.length += count;
  return added;
}

export function endBufferedDocument(): void {
  docEnds.push(occurrences.length);
}

/** About what `sealBuffer` would allocate. */
export function bytesToSeal(): u64 {
  return <u64>occurrences.length * 12 + <u64>termTexts.count * 48 + termTexts.bytes.length;
}

export function isBufferFull(): bool {
  if (occurrences.length >= SEAL_OCCURRENCES) return true;
  // Near the budget, while there is room both to seal and for the buffer's arrays to grow once more.
  return occurrences.length >= LEAST_SEAL_OCCURRENCES && !hasRoom(<f64>bytesToSeal() * 4);
}

export function isBufferEmpty(): bool {
  return docEnds.length === 0;
}

export function sealBuffer(): void {
  const termCount = termTexts.count;
  const order = sortStrings(termTexts);
  const inverted = sliceAt<u64>(allocate((<u64>occurrences.length) << 3));
  const groupEnds = sliceAt<u32>(allocate(<u64>termCount * 5 + 1));
  const classes = sliceAt<u8>(groupEnds.addressOf(termCount));
  copyClasses(classes);
  invert(order, groupEnds, inverted);

  const segment = newSegment(docCount());
  for (let doc = sealedDocCount(); doc < docCount(); doc++) if (!isLive(doc)) segment.hasRemoved = true;
  segment.terms.bytes.reserve(termTexts.bytes.length + 16);
  segment.terms.offsets.reserve(termCount);
  segment.lists.offsets.reserve(termCount);
  segment.lists.bytes.reserve(occurrences.length * 3 + termCount * 8);
  const postings = create<Postings>();
  for (let i: u32 = 0, start: u32 = 0; i < termCount; start = groupEnds[order[i++]]) {
    const term = order[i];
    postings.classes = classes[term + 1];
    writeTerm(segment, postings, term, sliceAt<u64>(inverted.addressOf(start)), groupEnds[term] - start);
  }
  segment.finish();
  segments.push(segment);

  release(changetype<usize>(postings));
  release(groupEnds.addressOf(0));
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
function invert(order: Slice<u32>, groupEnds: Slice<u32>, inverted: Slice<u64>): void {
  // Each entry is first a count, then the start of its group, and moves to the end as the group fills.
  memory.fill(groupEnds.addressOf(0), 0, termTexts.count << 2);
  const source = occurrences.items;
  for (let at: u32 = 0, end = occurrences.length; at < end; at++)
    groupEnds[<u32>source[at]] = groupEnds[<u32>source[at]] + 1;
  for (let i: u32 = 0, start: u32 = 0; i < termTexts.count; i++) {
    const size = groupEnds[order[i]];
    groupEnds[order[i]] = start;
    start += size;
  }
  const firstDoc = sealedDocCount();
  for (let i: u32 = 0; i < docEnds.length; i++)
    scatter(firstDoc + i, i ? docEnds[i - 1] : 0, docEnds[i], groupEnds, inverted);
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

function writeTerm(segment: Segment, postings: Postings, term: u32, group: Slice<u64>, count: u32): void {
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
  postings.docCount = last + 1;
  postings.docs = docs;
  postings.frequencies = frequencies;
  postings.positionCount = count;
  postings.positions = positions;
  segment.add(termTexts.addressOf(term), termTexts.lengthOf(term), postings);
}
