// Turns the write buffer into a segment. Sorting the terms brings the words of each together: "The" and "the", or all
// that have one stem. Then one counting sort sends each occurrence to the list of every term of its word.
import { bytesEqual } from '../memory/bytes';
import { allocate, create, release } from '../memory/heap';
import { sortStrings } from '../memory/string-sort';
import { Slice, sliceAt } from '../memory/vec';
import { Postings } from '../postings/writer';
import {
  clearBuffer,
  docEnds,
  occurrences,
  positionBits,
  STEP_SHIFT,
  termTexts,
  termWords,
  WORD_MASK,
  wordClasses,
} from './buffer';
import { DERIVED_MARK } from './derived';
import { docCount, isLive } from './documents';
import { newSegment, Segment, sealedDocCount, segments } from './segment';
import { addSharing, NO_HOLDER } from './sharing';

/** A distinct term. */
@unmanaged
class Term {
  /** Its number in `termTexts`. */
  text: u32;
  classes: u32;
  wordCount: u32;
  /** An earlier term that has just the same words, and so the same list. */
  holder: u32;
}

/** Leads from a word to a term whose list it goes into. Each word has the link with its own number. */
@unmanaged
class Link {
  term: u32;
  /** Zero after the last. */
  next: u32;
}

@unmanaged
class Sealing {
  termCount: u32;
  terms: usize;
  linkCount: u32;
  links: usize;
  /** For each word. */
  occurrenceCounts: Slice<u32>;
  /** For each term, a place in the inverted occurrences: the start of its list, which moves to the end as that fills. */
  cursors: Slice<u32>;
  invertedCount: u32;
  longestList: u32;

  @inline
  term(index: u32): Term {
    return changetype<Term>(this.terms + index * offsetof<Term>());
  }
}

function linkAt(links: usize, index: u32): Link {
  return changetype<Link>(links + index * offsetof<Link>());
}

export function sealBuffer(): void {
  const count = termTexts.count;
  const order = sortStrings(termTexts);
  const sealing = create<Sealing>();
  sealing.terms = allocate(<u64>count * (offsetof<Term>() + offsetof<Link>() + 4) + wordClasses.length * 4);
  sealing.links = sealing.terms + count * offsetof<Term>();
  sealing.cursors = sliceAt<u32>(sealing.links + count * offsetof<Link>());
  sealing.occurrenceCounts = sealing.cursors.from(count);
  sealing.linkCount = wordClasses.length;
  memory.fill(sealing.links, 0xff, sealing.linkCount * offsetof<Link>());
  countOccurrences(sealing.occurrenceCounts);
  for (let first: u32 = 0, end: u32 = 1; first < count; first = end++) {
    while (end < count && inline.always(isSameText(order[first], order[end]))) end++;
    inline.always(addTerm(sealing, order.from(first), end - first));
  }
  release(order.addressOf(0));

  const inverted = sliceAt<u32>(allocate((<u64>sealing.invertedCount + 4) << 2));
  for (let i: u32 = 0; i < docEnds.length; i++)
    scatter(sealing, i << positionBits, i ? docEnds[i - 1] : 0, docEnds[i], inverted);
  segments.push(writeSegment(sealing, inverted));
  release(inverted.addressOf(0));
  release(sealing.terms);
  release(changetype<usize>(sealing));
  clearBuffer();
}

function countOccurrences(counts: Slice<u32>): void {
  memory.fill(counts.addressOf(0), 0, wordClasses.length << 2);
  const source = occurrences.items;
  for (let at: u32 = 0, end = occurrences.length; at < end; at++) {
    const word = source[at] & WORD_MASK;
    counts[word] = counts[word] + 1;
  }
}

function isSameText(a: u32, b: u32): bool {
  const length = termTexts.lengthOf(a);
  return length === termTexts.lengthOf(b) && bytesEqual(termTexts.addressOf(a), termTexts.addressOf(b), length);
}

/** `texts` are the term's numbers in `termTexts`, ascending. */
function addTerm(sealing: Sealing, texts: Slice<u32>, count: u32): void {
  const index = sealing.termCount++;
  const term = sealing.term(index);
  term.text = texts[0];
  term.wordCount = count;
  term.holder =
    load<u8>(termTexts.addressOf(texts[0])) === DERIVED_MARK ? findHolder(sealing, texts, count) : NO_HOLDER;
  sealing.cursors[index] = sealing.invertedCount;
  if (term.holder !== NO_HOLDER) return;
  let classes: u32 = 0;
  let size: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const word = termWords[texts[i]];
    classes |= wordClasses[word];
    size += sealing.occurrenceCounts[word];
    const link = linkAt(sealing.links, word);
    inline.always(addLink(sealing, link, index));
  }
  term.classes = classes;
  sealing.invertedCount += size;
  sealing.longestList = max(sealing.longestList, size);
}

/** A word's first link stays with its first term, which is the word itself. */
function addLink(sealing: Sealing, first: Link, term: u32): void {
  if (first.term === NO_HOLDER) {
    first.term = term;
    first.next = 0;
    return;
  }
  const link = linkAt(sealing.links, sealing.linkCount);
  link.term = term;
  link.next = first.next;
  first.next = sealing.linkCount++;
}

function findHolder(sealing: Sealing, texts: Slice<u32>, count: u32): u32 {
  const holder = linkAt(sealing.links, termWords[texts[0]]).term;
  if (holder === NO_HOLDER || sealing.term(holder).wordCount !== count) return NO_HOLDER;
  for (let i: u32 = 1; i < count; i++) {
    const word = termWords[texts[i]];
    // A word may have the same part twice.
    if (linkAt(sealing.links, word).term !== holder || word === termWords[texts[i - 1]]) return NO_HOLDER;
  }
  return holder;
}

/** Of one document. An inverted occurrence is the document's place in the buffer, and below it the position. */
function scatter(sealing: Sealing, place: u32, start: u32, end: u32, inverted: Slice<u32>): void {
  const source = occurrences.items;
  const links = sealing.links;
  const cursors = sealing.cursors;
  for (let at = start; at < end; at++) {
    place += source[at] >> STEP_SHIFT;
    let index = source[at] & WORD_MASK;
    do {
      const link = linkAt(links, index);
      const to = cursors[link.term];
      cursors[link.term] = to + 1;
      inverted[to] = place;
      index = link.next;
    } while (index);
  }
}

function writeSegment(sealing: Sealing, inverted: Slice<u32>): Segment {
  const termCount = sealing.termCount;
  const firstDoc = sealedDocCount();
  const segment = newSegment(docCount());
  const postings = create<Postings>();
  const mostDocs = min(sealing.longestList, docEnds.length);
  postings.docs = sliceAt<u32>(allocate((<u64>mostDocs) << 3));
  postings.frequencies = postings.docs.from(mostDocs);
  for (let doc = firstDoc; doc < docCount(); doc++) if (!isLive(doc)) segment.hasRemoved = true;
  let textBytes: u32 = 0;
  for (let i: u32 = 0; i < termCount; i++) textBytes += termTexts.lengthOf(sealing.term(i).text);
  segment.terms.bytes.reserve(textBytes + 16);
  segment.terms.offsets.reserve(termCount);
  segment.lists.offsets.reserve(termCount);
  segment.lists.bytes.reserve(sealing.invertedCount * 3 + termCount * 8);
  for (let i: u32 = 0, start: u32 = 0; i < termCount; start = sealing.cursors[i++]) {
    const term = sealing.term(i);
    const text = termTexts.addressOf(term.text);
    const length = termTexts.lengthOf(term.text);
    if (term.holder !== NO_HOLDER) {
      addSharing(segment, text, length, term.holder);
      continue;
    }
    postings.classes = term.classes;
    const count = sealing.cursors[i] - start;
    inline.always(unpack(inverted.from(start), count, firstDoc, postings));
    segment.add(text, length, postings);
  }
  release(postings.docs.addressOf(0));
  release(changetype<usize>(postings));
  segment.finish();
  return segment;
}

/** The positions take the place of the list's inverted occurrences. */
function unpack(list: Slice<u32>, count: u32, firstDoc: u32, postings: Postings): void {
  const docs = postings.docs;
  const frequencies = postings.frequencies;
  const bits = positionBits;
  const positionMask: u32 = (1 << bits) - 1;
  let last: u32 = 0;
  let frequency: u32 = 0;
  let previous = list[0] >> bits;
  for (let i: u32 = 0; i < count; i++) {
    const place = list[i] >> bits;
    const isNew = <u32>(place !== previous);
    previous = place;
    last += isNew;
    frequency = (frequency & (isNew - 1)) + 1;
    docs[last] = firstDoc + place;
    frequencies[last] = frequency;
    list[i] = list[i] & positionMask;
  }
  postings.docCount = last + 1;
  postings.positionCount = count;
  postings.positions = list;
}
