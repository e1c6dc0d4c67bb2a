// Opening a term's cursor, and counting its documents.
import { removalEpoch } from '../index/removal';
import { List, newList, scratchRecord } from '../memory/arena';
import { Slice } from '../memory/vec';
import { sharedBlock } from '../postings/block';
import { Cursor, newCursor } from '../postings/cursor';
import { FieldClass, PostingList } from '../postings/format';
import { Bits, liveDocuments } from './bits';
import { expand, rangesOf, TermRange } from './expand';
import { newPattern, query, Term } from './plan';
import { unite } from './union';

/** The cursor may leave out documents that are not in `candidates`. */
export function cursorOf(term: Term, candidates: Bits): Cursor {
  if (!term.isOpen) open(term, candidates);
  return term.cursor;
}

function open(term: Term, candidates: Bits): void {
  const ranges = rangesOf(term);
  const clause = term.clause;
  // AppSearch's formula counts the documents of a whole prefix, whichever of them can be results.
  const counted = clause.isScored && !query.isText ? query.visible : candidates;
  const withPositions = query.isText || query.readsFields || clause.isRestricted;
  term.cursor = newCursor(isOneWordPerSegment(ranges) ? listsOf(ranges) : unite(ranges, counted, withPositions));
  term.isOpen = true;
}

function isOneWordPerSegment(ranges: List<TermRange>): bool {
  for (let i: u32 = 0; i < ranges.length; i++) {
    if (ranges[i].classes !== FieldClass.Any) return false;
    if (i > 0 && ranges[i].segment.docLimit <= ranges[i - 1].segment.docLimit) return false;
  }
  return true;
}

function listsOf(ranges: List<TermRange>): List<PostingList> {
  const lists = newList<PostingList>();
  for (let i: u32 = 0; i < ranges.length; i++) {
    lists.push(ranges[i].segment.openList(ranges[i].first, scratchRecord<PostingList>()));
  }
  return lists;
}

/** The visible documents that match the term. */
export function documentFrequency(term: Term): u32 {
  return visibleCountOfLists(cursorOf(term, query.visible).lists);
}

/** The visible documents that have the very text of the term's first pattern. */
export function literalFrequency(term: Term): u32 {
  const pattern = term.patterns[0];
  if (term.patterns.length === 1 && !pattern.isPrefix && pattern.maxEdits === 0) return documentFrequency(term);
  return visibleCountOfLists(listsOf(expand(newPattern(pattern.text, pattern.length, 0, false))));
}

function visibleCountOfLists(lists: List<PostingList>): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0; i < lists.length; i++) count += visibleCountOf(lists[i]);
  return count;
}

// Counts for long lists are remembered by address until the next removal or merge.
const REMEMBERED_LISTS: u32 = 1024;
const rememberedKeys = changetype<Slice<u64>>(memory.data(REMEMBERED_LISTS * 8, 16));
const rememberedCounts = changetype<Slice<u32>>(memory.data(REMEMBERED_LISTS * 4, 16));

function visibleCountOf(list: PostingList): u32 {
  if (query.visible !== liveDocuments()) return countVisible(list);
  if (!list.hasRemoved) return list.docCount;
  if (list.blockCount === 1) return countVisible(list);
  const key = ((<u64>removalEpoch) << 32) | list.blocks;
  const slot = ((<u32>list.blocks * 0x9e3779b1) >> 16) % REMEMBERED_LISTS;
  if (rememberedKeys[slot] !== key) {
    rememberedKeys[slot] = key;
    rememberedCounts[slot] = countVisible(list);
  }
  return rememberedCounts[slot];
}

function countVisible(list: PostingList): u32 {
  const visible = query.visible;
  const block = sharedBlock;
  let count: u32 = 0;
  for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
    block.read(list, blockIndex);
    for (let i: u32 = 0; i < block.count; i++) count += <u32>visible.has(block.docs[i]);
  }
  return count;
}
