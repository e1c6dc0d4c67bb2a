// Merges the newest segments into one, leaving out removed documents. It goes in steps, between which the old segments
// answer searches and documents may be added. It stays within the memory budget: if a step runs out of memory, nothing
// but the merge is harmed, and `abandonMerge` clears that away.
import { compareBytes, loadUpTo8 } from '../memory/bytes';
import { create, setStrict } from '../memory/heap';
import { Vec } from '../memory/vec';
import { sharedBlock, sharedList } from '../postings/block';
import { classesOf } from '../postings/format';
import { Postings } from '../postings/writer';
import { isLive } from './documents';
import { advanceRemovalEpoch, removalEpoch } from './removal';
import { newSegment, Segment, sealedDocCount, segments } from './segment';

/** The head of an input that has no terms left. */
const EXHAUSTED: u64 = u64.MAX_VALUE;

/** Null unless a merge is under way. */
let output = changetype<Segment>(0);
let firstInput: u32 = 0;
let epochAtStart: u32 = 0;
/** For each input: its next term, and that term's first eight bytes as a number, which settles most comparisons. */
const nextTerms = create<Vec<u32>>();
const heads = create<Vec<u64>>();
/** The inputs whose next term is the smallest. */
const smallest = create<Vec<u32>>();

const docs = create<Vec<u32>>();
const frequencies = create<Vec<u32>>();
const positions = create<Vec<u32>>();
const postings = create<Postings>();

export function segmentCount(): u32 {
  return segments.length;
}

export function segmentBytes(index: u32): u32 {
  return segments[index].byteLength;
}

/** Starts to merge the segments from `first` on. */
export function beginMerge(first: u32): void {
  output = newSegment(sealedDocCount());
  setStrict(true);
  firstInput = first;
  epochAtStart = removalEpoch;
  nextTerms.length = 0;
  nextTerms.padTo(segments.length - first);
  heads.padTo(segments.length - first);
  let listBytes: u32 = 0;
  for (let input: u32 = 0; input < nextTerms.length; input++) {
    listBytes += segments[first + input].lists.bytes.length;
    loadHead(input);
  }
  output.lists.bytes.reserve(listBytes);
  setStrict(false);
}

/** Merges about `byteBudget` bytes. Returns whether the merge is complete, as it is if there is none. */
export function continueMerge(byteBudget: i32): bool {
  if (!changetype<usize>(output)) return true;
  setStrict(true);
  for (let left = byteBudget; left > 0; left -= mergeTerm()) {
    findSmallest();
    if (smallest.length === 0) break;
  }
  setStrict(false);
  if (smallest.length === 0) install();
  return smallest.length === 0;
}

export function abandonMerge(): void {
  setStrict(false);
  if (changetype<usize>(output)) output.destroy();
  endMerge();
}

function loadHead(input: u32): void {
  const terms = segments[firstInput + input].terms;
  const term = nextTerms[input];
  const head = term < terms.count ? bswap(loadUpTo8(terms.addressOf(term), terms.lengthOf(term))) : EXHAUSTED;
  // Damaged UTF-8 in a verbatim value could spell the sentinel.
  heads[input] = term < terms.count ? min(head, EXHAUSTED - 1) : head;
}

function findSmallest(): void {
  let least = EXHAUSTED;
  for (let input: u32 = 0; input < nextTerms.length; input++) least = min(least, heads[input]);
  smallest.length = 0;
  if (least === EXHAUSTED) return;
  for (let input: u32 = 0; input < nextTerms.length; input++) {
    if (heads[input] !== least) continue;
    const order = smallest.length ? compareNextTerms(input, smallest[0]) : 0;
    if (order < 0) smallest.length = 0;
    if (order <= 0) smallest.push(input);
  }
}

function compareNextTerms(a: u32, b: u32): i32 {
  const left = segments[firstInput + a].terms;
  const right = segments[firstInput + b].terms;
  const i = nextTerms[a];
  const j = nextTerms[b];
  return compareBytes(left.addressOf(i), left.lengthOf(i), right.addressOf(j), right.lengthOf(j));
}

/** Writes the smallest term and moves past it. Returns the bytes that it read. */
function mergeTerm(): i32 {
  const source = segments[firstInput + smallest[0]];
  const term = nextTerms[smallest[0]];
  const canCopy = smallest.length === 1 && !source.hasRemoved;
  let bytesRead = source.terms.lengthOf(term);
  docs.length = 0;
  frequencies.length = 0;
  positions.length = 0;
  postings.classes = 0;
  for (let i: u32 = 0; i < smallest.length; i++) {
    const input = smallest[i];
    const segment = segments[firstInput + input];
    bytesRead += segment.lists.lengthOf(nextTerms[input]);
    if (!canCopy) readLivePostings(segment, nextTerms[input]);
    nextTerms[input] = nextTerms[input] + 1;
    loadHead(input);
  }
  if (canCopy) {
    output.terms.push(source.terms.addressOf(term), source.terms.lengthOf(term));
    output.lists.push(source.lists.addressOf(term), source.lists.lengthOf(term));
  } else if (docs.length > 0) {
    postings.docCount = docs.length;
    postings.docs = docs.items;
    postings.frequencies = frequencies.items;
    postings.positionCount = positions.length;
    postings.positions = positions.items;
    output.add(source.terms.addressOf(term), source.terms.lengthOf(term), postings);
  }
  return bytesRead;
}

function readLivePostings(segment: Segment, term: u32): void {
  const list = segment.openList(term, sharedList);
  const block = sharedBlock;
  postings.classes |= classesOf(segment.lists.addressOf(term));
  for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
    block.read(list, blockIndex);
    const blockFrequencies = block.frequencies;
    if (!list.hasRemoved) {
      keep(0, block.count, 0, block.firstOccurrence(block.count));
      continue;
    }
    for (let i: u32 = 0; i < block.count; i++) {
      if (isLive(block.docs[i])) keep(i, 1, block.firstOccurrence(i), blockFrequencies[i]);
    }
  }
}

/** Takes over a stretch of the shared block. */
function keep(first: u32, count: u32, firstOccurrence: u32, occurrenceCount: u32): void {
  const block = sharedBlock;
  const toDocs = docs.reserve(count + 4);
  const toFrequencies = frequencies.reserve(count + 4);
  const fromFrequencies = block.frequencies;
  for (let i: u32 = 0; i < count; i += 4) {
    v128.store(toDocs + (i << 2), v128.load(block.docs.addressOf(first + i)));
    v128.store(toFrequencies + (i << 2), v128.load(fromFrequencies.addressOf(first + i)));
  }
  docs.length += count;
  frequencies.length += count;
  const toPositions = positions.reserve(occurrenceCount);
  for (let i: u32 = 0; i < occurrenceCount; i++)
    store<u32>(toPositions + (i << 2), block.position(firstOccurrence + i));
  positions.length += occurrenceCount;
}

function install(): void {
  output.finish();
  // A document that was removed or expired during the merge may already have been copied.
  output.hasRemoved = removalEpoch !== epochAtStart;
  const inputCount = nextTerms.length;
  for (let i = firstInput; i < firstInput + inputCount; i++) segments[i].destroy();
  segments[firstInput] = output;
  segments.length -= inputCount - 1;
  for (let i = firstInput + 1; i < segments.length; i++) segments[i] = segments[i + inputCount - 1];
  advanceRemovalEpoch();
  endMerge();
}

function endMerge(): void {
  output = changetype<Segment>(0);
  docs.free();
  frequencies.free();
  positions.free();
}
