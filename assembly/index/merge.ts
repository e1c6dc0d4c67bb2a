// Merges the newest segments into one, leaving out removed documents. It goes in steps, between which the old segments
// answer searches and documents may be added. It stays within the memory budget: if a step runs out of memory, nothing
// but the merge is harmed, and `endMerge` clears that away.
import { create, release, setStrict } from '../memory/heap';
import { Vec } from '../memory/vec';
import { classesOf, PostingList } from '../postings/format';
import { newUnpacker, Unpacker } from '../postings/unpacker';
import { docCount, isLive, totals } from './documents';
import { advanceRemovalEpoch } from './removal';
import { newSegment, Segment, sealedDocCount, segments } from './segment';
import { addSharing, NO_HOLDER } from './sharing';
import { Input, newTermMerge, TermMerge } from './term-merge';

/** What a term costs beside its list, as the bytes of a list that take as long. */
const BYTES_PER_TERM: u32 = 16;
/** A longer list is read in several goes, between which a step may end. */
const BLOCKS_AT_ONCE: u32 = 64;

@unmanaged
export class Merge {
  /** Null once it has taken the place of the inputs. */
  output: Segment | null;
  firstInput: u32;
  removedAtStart: u32;
  terms: TermMerge;
  list: PostingList;
  /** The live postings of the term that is being merged. */
  unpacker: Unpacker;
  /** Whether those are incomplete, and then the input and the block that come next. */
  isUnpacking: bool;
  nextInput: u32;
  nextBlock: u32;
  /** For each term of the inputs, its number in the output, or `NO_HOLDER` if it has no list of its own there. */
  outputTerms: Vec<u32>;
  /** For each term of the output, how many inputs have it. Saturates. */
  inputCounts: Vec<u8>;
}

export function segmentCount(): u32 {
  return segments.length;
}

export function segmentBytes(index: u32): u32 {
  return segments[index].byteLength;
}

/** Of the segments from `first` on. If a merge is under way, these must be newer than its own, and this must end first. */
export function beginMerge(first: u32): Merge {
  assert(first + 1 < segments.length, 'a merge needs two segments');
  const merge = create<Merge>();
  merge.output = newSegment(sealedDocCount());
  merge.firstInput = first;
  merge.removedAtStart = removedCount();
  merge.terms = newTermMerge(segments.items.from(first), segments.length - first);
  merge.list = create<PostingList>();
  merge.unpacker = newUnpacker();
  merge.outputTerms = create<Vec<u32>>();
  merge.inputCounts = create<Vec<u8>>();
  return merge;
}

/** Merges about `byteBudget` bytes. Returns whether the merge is complete. */
export function continueMerge(merge: Merge, byteBudget: i32): bool {
  const output = merge.output;
  if (!output) return true;
  setStrict(true);
  if (merge.outputTerms.length === 0) makeRoom(merge, output);
  let left = byteBudget;
  while (left > 0 && (merge.isUnpacking || merge.terms.next())) {
    left -= merge.isUnpacking ? joinLists(merge, output) : beginTerm(merge, output);
  }
  setStrict(false);
  if (left > 0) install(merge, output);
  return left > 0;
}

/** Whether or not it is complete. */
export function endMerge(merge: Merge): void {
  setStrict(false);
  const output = merge.output;
  if (output) output.destroy();
  merge.terms.destroy();
  merge.unpacker.destroy();
  merge.outputTerms.destroy();
  merge.inputCounts.destroy();
  release(changetype<usize>(merge.list));
  release(changetype<usize>(merge));
}

function removedCount(): u32 {
  return docCount() - totals.liveCount;
}

function makeRoom(merge: Merge, output: Segment): void {
  let bytes: u32 = 0;
  for (let i: u32 = 0; i < merge.terms.inputCount; i++) bytes += merge.terms.input(i).segment.lists.bytes.length;
  output.lists.bytes.reserve(bytes);
  merge.outputTerms.reserve(merge.terms.termCount);
  merge.outputTerms.length = merge.terms.termCount;
}

/** Writes the current term, or begins to. Returns about how many bytes it read. */
function beginTerm(merge: Merge, output: Segment): i32 {
  const count = merge.terms.currentCount;
  const first = merge.terms.current[0];
  const holder = inline.always(findHolder(merge));
  if (holder !== NO_HOLDER) {
    addSharing(output, first.text, first.textLength, holder);
    endTerm(merge, output, NO_HOLDER);
    return BYTES_PER_TERM * count;
  }
  if (count === 1 && !first.segment.hasRemoved) {
    const lists = first.segment.lists;
    const term = first.segment.holderOf(first.term);
    output.terms.push(first.text, first.textLength);
    output.lists.push(lists.addressOf(term), lists.lengthOf(term));
    endTerm(merge, output, output.terms.count - 1);
    return BYTES_PER_TERM + (lists.lengthOf(term) >> 3);
  }
  let postingCount: u32 = 0;
  for (let i: u32 = 0; i < count; i++) postingCount += openList(merge, merge.terms.current[i]).docCount;
  merge.unpacker.clear();
  merge.unpacker.reserve(postingCount);
  merge.isUnpacking = true;
  merge.nextInput = 0;
  return BYTES_PER_TERM * count;
}

/** Reads some more of the current term's lists. After the last it writes the term, unless only removed documents have it. */
function joinLists(merge: Merge, output: Segment): i32 {
  const inputs = merge.terms.current;
  const unpacker = merge.unpacker;
  if (merge.nextInput < merge.terms.currentCount) return unpackLive(merge, inputs[merge.nextInput]);
  merge.isUnpacking = false;
  if (unpacker.docCount > 0) output.add(inputs[0].text, inputs[0].textLength, unpacker);
  endTerm(merge, output, unpacker.docCount > 0 ? output.terms.count - 1 : NO_HOLDER);
  return unpacker.docCount;
}

/** `number` is the current term's in the output, if it has a list of its own there. */
function endTerm(merge: Merge, output: Segment, number: u32): void {
  const inputs = merge.terms.current;
  const count = merge.terms.currentCount;
  if (merge.inputCounts.length < output.terms.count) merge.inputCounts.push(<u8>min<u32>(count, u8.MAX_VALUE));
  for (let i: u32 = 0; i < count; i++) merge.outputTerms[inputs[i].firstNumber + inputs[i].term] = number;
}

/** The current term goes on sharing a list if all its inputs share that of one term, which no other input has. */
function findHolder(merge: Merge): u32 {
  const count = merge.terms.currentCount;
  let found = NO_HOLDER;
  for (let i: u32 = 0; i < count; i++) {
    const input = merge.terms.current[i];
    const term = input.segment.holderOf(input.term);
    if (term === input.term) return NO_HOLDER;
    const holder = merge.outputTerms[input.firstNumber + term];
    if (holder === NO_HOLDER || (i > 0 && holder !== found)) return NO_HOLDER;
    found = holder;
  }
  return <u32>merge.inputCounts[found] === count && count < u8.MAX_VALUE ? found : NO_HOLDER;
}

function openList(merge: Merge, input: Input): PostingList {
  return input.segment.openList(input.term, merge.list);
}

/** The input's next blocks. Returns about their size. */
function unpackLive(merge: Merge, input: Input): u32 {
  const unpacker = merge.unpacker;
  const list = openList(merge, input);
  const firstDoc = unpacker.docCount;
  const firstPosition = unpacker.positionCount;
  unpacker.classes |= classesOf(input.segment.lists.addressOf(input.term));
  unpacker.append(list, merge.nextBlock, BLOCKS_AT_ONCE);
  const bytes = unpacker.docCount - firstDoc + unpacker.positionCount - firstPosition;
  if (input.segment.hasRemoved) dropRemoved(unpacker, firstDoc, firstPosition);
  merge.nextBlock += BLOCKS_AT_ONCE;
  if (merge.nextBlock >= list.blockCount) {
    merge.nextBlock = 0;
    merge.nextInput++;
  }
  return bytes;
}

function dropRemoved(postings: Unpacker, firstDoc: u32, firstPosition: u32): void {
  const docs = postings.docs;
  const frequencies = postings.frequencies;
  const positions = postings.positions;
  let keptDocs = firstDoc;
  let keptPositions = firstPosition;
  for (let i = firstDoc, from = firstPosition; i < postings.docCount; i++) {
    const end = from + frequencies[i];
    if (isLive(docs[i])) {
      docs[keptDocs] = docs[i];
      frequencies[keptDocs++] = frequencies[i];
      while (from < end) positions[keptPositions++] = positions[from++];
    }
    from = end;
  }
  postings.docCount = keptDocs;
  postings.positionCount = keptPositions;
}

function install(merge: Merge, output: Segment): void {
  const first = merge.firstInput;
  const count = merge.terms.inputCount;
  output.finish();
  // A document that was removed or expired during the merge may already have been copied.
  output.hasRemoved = removedCount() !== merge.removedAtStart;
  for (let i = first; i < first + count; i++) segments[i].destroy();
  segments[first] = output;
  for (let i = first + count; i < segments.length; i++) segments[i - count + 1] = segments[i];
  segments.length -= count - 1;
  merge.output = null;
  advanceRemovalEpoch();
}
