// Merges the newest segments into one, leaving out removed documents. It goes in steps, between which the old segments
// answer searches and documents may be added. It stays within the memory budget: if a step runs out of memory, nothing
// but the merge is harmed, and `endMerge` clears that away.
import { compareBytes, loadUpTo8 } from '../memory/bytes';
import { allocate, create, release, setStrict } from '../memory/heap';
import { Vec } from '../memory/vec';
import { BLOCK_READER_BYTES, BlockReader } from '../postings/block';
import { classesOf, PostingList } from '../postings/format';
import { Postings } from '../postings/writer';
import { isLive } from './documents';
import { advanceRemovalEpoch, removalEpoch } from './removal';
import { newSegment, Segment, sealedDocCount, segments } from './segment';

/** The head of an input that has no terms left. */
const EXHAUSTED: u64 = u64.MAX_VALUE;

@unmanaged
export class Merge {
  /** Null once it has taken the place of the inputs. */
  output: Segment | null;
  firstInput: u32;
  inputCount: u32;
  epochAtStart: u32;
  /** For each input: its next term, and that term's first eight bytes as a number, which settles most comparisons. */
  nextTerms: Vec<u32>;
  heads: Vec<u64>;
  /** The inputs whose next term is the smallest. */
  smallest: Vec<u32>;
  list: PostingList;
  block: BlockReader;
  /** The live postings of the term that is being merged. */
  postings: Postings;
  docs: Vec<u32>;
  frequencies: Vec<u32>;
  positions: Vec<u32>;

  @inline
  input(index: u32): Segment {
    return segments[this.firstInput + index];
  }
}

export function segmentCount(): u32 {
  return segments.length;
}

export function segmentBytes(index: u32): u32 {
  return segments[index].byteLength;
}

/** Of the segments from `first` on. Only one merge may be under way. */
export function beginMerge(first: u32): Merge {
  assert(first + 1 < segments.length, 'a merge needs two segments');
  const merge = create<Merge>();
  merge.output = newSegment(sealedDocCount());
  merge.firstInput = first;
  merge.inputCount = segments.length - first;
  merge.epochAtStart = removalEpoch;
  merge.nextTerms = create<Vec<u32>>();
  merge.heads = create<Vec<u64>>();
  merge.smallest = create<Vec<u32>>();
  merge.list = create<PostingList>();
  merge.block = changetype<BlockReader>(allocate(BLOCK_READER_BYTES));
  merge.postings = create<Postings>();
  merge.docs = create<Vec<u32>>();
  merge.frequencies = create<Vec<u32>>();
  merge.positions = create<Vec<u32>>();
  merge.nextTerms.padTo(merge.inputCount);
  merge.heads.padTo(merge.inputCount);
  for (let input: u32 = 0; input < merge.inputCount; input++) loadHead(merge, input);
  return merge;
}

/** Merges about `byteBudget` bytes. Returns whether the merge is complete. */
export function continueMerge(merge: Merge, byteBudget: i32): bool {
  const output = merge.output;
  if (!output) return true;
  setStrict(true);
  if (output.terms.count === 0) output.lists.bytes.reserve(listBytesOf(merge));
  let left = byteBudget;
  while (left > 0 && findSmallest(merge)) left -= mergeTerm(merge, output);
  setStrict(false);
  if (left > 0) install(merge, output);
  return left > 0;
}

/** Whether or not it is complete. */
export function endMerge(merge: Merge): void {
  setStrict(false);
  const output = merge.output;
  if (output) output.destroy();
  merge.nextTerms.destroy();
  merge.heads.destroy();
  merge.smallest.destroy();
  merge.docs.destroy();
  merge.frequencies.destroy();
  merge.positions.destroy();
  release(changetype<usize>(merge.list));
  release(changetype<usize>(merge.block));
  release(changetype<usize>(merge.postings));
  release(changetype<usize>(merge));
}

function listBytesOf(merge: Merge): u32 {
  let bytes: u32 = 0;
  for (let input: u32 = 0; input < merge.inputCount; input++) bytes += merge.input(input).lists.bytes.length;
  return bytes;
}

function loadHead(merge: Merge, input: u32): void {
  const terms = merge.input(input).terms;
  const term = merge.nextTerms[input];
  const head = term < terms.count ? bswap(loadUpTo8(terms.addressOf(term), terms.lengthOf(term))) : EXHAUSTED;
  // Damaged UTF-8 in a verbatim value could spell the sentinel.
  merge.heads[input] = term < terms.count ? min(head, EXHAUSTED - 1) : head;
}

/** Returns whether any term is left. */
function findSmallest(merge: Merge): bool {
  const heads = merge.heads.items;
  const smallest = merge.smallest;
  const inputCount = merge.inputCount;
  let least = EXHAUSTED;
  for (let input: u32 = 0; input < inputCount; input++) least = min(least, heads[input]);
  smallest.length = 0;
  if (least === EXHAUSTED) return false;
  for (let input: u32 = 0; input < inputCount; input++) {
    if (heads[input] !== least) continue;
    const order = smallest.length ? compareNextTerms(merge, input, smallest[0]) : 0;
    if (order < 0) smallest.length = 0;
    if (order <= 0) smallest.push(input);
  }
  return true;
}

function compareNextTerms(merge: Merge, a: u32, b: u32): i32 {
  const left = merge.input(a).terms;
  const right = merge.input(b).terms;
  const i = merge.nextTerms[a];
  const j = merge.nextTerms[b];
  return compareBytes(left.addressOf(i), left.lengthOf(i), right.addressOf(j), right.lengthOf(j));
}

/** Writes the smallest term and moves past it. Returns the bytes that it read. */
function mergeTerm(merge: Merge, output: Segment): i32 {
  const smallest = merge.smallest;
  const nextTerms = merge.nextTerms;
  const postings = merge.postings;
  const source = merge.input(smallest[0]);
  const term = nextTerms[smallest[0]];
  const canCopy = smallest.length === 1 && !source.hasRemoved;
  let bytesRead = source.terms.lengthOf(term);
  merge.docs.length = 0;
  merge.frequencies.length = 0;
  merge.positions.length = 0;
  postings.classes = 0;
  for (let i: u32 = 0; i < smallest.length; i++) {
    const input = smallest[i];
    const segment = merge.input(input);
    bytesRead += segment.lists.lengthOf(nextTerms[input]);
    if (!canCopy) readLivePostings(merge, segment, nextTerms[input]);
    nextTerms[input] = nextTerms[input] + 1;
    loadHead(merge, input);
  }
  if (canCopy) {
    output.terms.push(source.terms.addressOf(term), source.terms.lengthOf(term));
    output.lists.push(source.lists.addressOf(term), source.lists.lengthOf(term));
  } else if (merge.docs.length > 0) {
    postings.docCount = merge.docs.length;
    postings.docs = merge.docs.items;
    postings.frequencies = merge.frequencies.items;
    postings.positionCount = merge.positions.length;
    postings.positions = merge.positions.items;
    output.add(source.terms.addressOf(term), source.terms.lengthOf(term), postings);
  }
  return bytesRead;
}

function readLivePostings(merge: Merge, segment: Segment, term: u32): void {
  const list = segment.openList(term, merge.list);
  const block = merge.block;
  merge.postings.classes |= classesOf(segment.lists.addressOf(term));
  for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
    block.read(list, blockIndex);
    const frequencies = block.frequencies;
    if (!list.hasRemoved) {
      keep(merge, 0, block.count, 0, block.firstOccurrence(block.count));
      continue;
    }
    for (let i: u32 = 0; i < block.count; i++) {
      if (isLive(block.docs[i])) keep(merge, i, 1, block.firstOccurrence(i), frequencies[i]);
    }
  }
}

/** Takes over a stretch of the block that was read last. */
function keep(merge: Merge, first: u32, count: u32, firstOccurrence: u32, occurrenceCount: u32): void {
  const block = merge.block;
  const toDocs = merge.docs.reserve(count + 4);
  const toFrequencies = merge.frequencies.reserve(count + 4);
  const fromFrequencies = block.frequencies;
  for (let i: u32 = 0; i < count; i += 4) {
    v128.store(toDocs + (i << 2), v128.load(block.docs.addressOf(first + i)));
    v128.store(toFrequencies + (i << 2), v128.load(fromFrequencies.addressOf(first + i)));
  }
  merge.docs.length += count;
  merge.frequencies.length += count;
  const toPositions = merge.positions.reserve(occurrenceCount);
  for (let i: u32 = 0; i < occurrenceCount; i++)
    store<u32>(toPositions + (i << 2), block.position(firstOccurrence + i));
  merge.positions.length += occurrenceCount;
}

function install(merge: Merge, output: Segment): void {
  const first = merge.firstInput;
  output.finish();
  // A document that was removed or expired during the merge may already have been copied.
  output.hasRemoved = removalEpoch !== merge.epochAtStart;
  for (let input: u32 = 0; input < merge.inputCount; input++) merge.input(input).destroy();
  segments[first] = output;
  for (let i = first + merge.inputCount; i < segments.length; i++) segments[i - merge.inputCount + 1] = segments[i];
  segments.length -= merge.inputCount - 1;
  merge.output = null;
  advanceRemovalEpoch();
}
