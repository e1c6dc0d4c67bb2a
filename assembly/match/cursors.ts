// Reading the postings of some terms: through one cursor in the order of documents, or block by block in any order.
import { Bits } from '../index/bits';
import { List, markScratch, newList, scratchRecord } from '../memory/arena';
import { Terms, TermsKind } from '../plan/plan';
import { Cursor, newCursor } from '../postings/cursor';
import { FieldClass, PostingList } from '../postings/format';
import { BlockScan, scanLists, scanRanges } from './blocks';
import { rangesOf } from './expand';
import { newPhraseMatcher } from './phrase';
import { Run, TermsMatcher } from './run';
import { listsOfSplit } from './split';
import { TermRange } from './term-range';
import { newUnion, noLists, unite } from './union';

/** The run's one cursor for the terms. It may leave out documents that are not in `candidates`. */
export function cursorOf(run: Run, matcher: TermsMatcher, candidates: Bits): Cursor {
  if (!matcher.isOpen) open(run, matcher, candidates);
  return matcher.cursor;
}

/** A cursor of its own, with every position of the terms in `results`, which are among the run's. */
export function positionsOf(run: Run, matcher: TermsMatcher, results: Bits): Cursor {
  return newCursor(matcher.hasAllPositions ? matcher.cursor.lists : listsOf(run, matcher, results, true));
}

/** It may leave out documents that are not in `among`, which are all among the run's candidates. */
export function blocksOf(run: Run, matcher: TermsMatcher, among: Bits): BlockScan {
  if (matcher.terms.kind === TermsKind.Union) return scanRanges(rangesOf(run, matcher), among, run.block);
  return scanLists(cursorOf(run, matcher, run.candidates).lists, among, run.block);
}

/** Whether it is certain that none of the run's candidates has the terms. */
export function isEmpty(run: Run, matcher: TermsMatcher): bool {
  if (matcher.terms.kind === TermsKind.Union) return rangesOf(run, matcher).length === 0;
  return cursorOf(run, matcher, run.candidates).lists.length === 0;
}

function open(run: Run, matcher: TermsMatcher, candidates: Bits): void {
  const plan = run.plan;
  const among = matcher.terms.isCounted ? plan.visible : candidates;
  const withPositions = plan.readsFields || matcher.needsPositions;
  matcher.cursor = newCursor(listsOf(run, matcher, among, withPositions));
  matcher.isOpen = true;
  const hasAllResults = among === plan.visible || among === run.filter || among === run.candidates;
  matcher.hasAllPositions = isDirect(run, matcher) || (withPositions && hasAllResults);
}

function listsOf(run: Run, matcher: TermsMatcher, among: Bits, withPositions: bool): List<PostingList> {
  const terms = matcher.terms;
  if (terms.kind === TermsKind.Sequence) return listsOfSequence(run, terms, among);
  if (terms.kind === TermsKind.Split) return listsOfSplit(run, terms.patterns[0], among);
  const ranges = rangesOf(run, matcher);
  return isDirect(run, matcher) ? storedLists(ranges) : unite(ranges, among, withPositions, run.block);
}

/** Whether the terms are at most one word of each segment, whose lists can be read where they lie. */
export function isDirect(run: Run, matcher: TermsMatcher): bool {
  if (matcher.terms.kind !== TermsKind.Union) return false;
  const ranges = rangesOf(run, matcher);
  for (let i: u32 = 0; i < ranges.length; i++) {
    if (ranges[i].classes !== FieldClass.Any) return false;
    if (i > 0 && ranges[i].segment.docLimit <= ranges[i - 1].segment.docLimit) return false;
  }
  return true;
}

export function storedLists(ranges: List<TermRange>): List<PostingList> {
  const lists = newList<PostingList>();
  for (let i: u32 = 0; i < ranges.length; i++) {
    lists.push(ranges[i].segment.openList(ranges[i].first, scratchRecord<PostingList>()));
  }
  return lists;
}

function listsOfSequence(run: Run, sequence: Terms, among: Bits): List<PostingList> {
  // The run keeps the steps' ranges, so they must come before the mark.
  for (let i: u32 = 0; i < sequence.steps.length; i++) rangesOf(run, run.terms[sequence.steps[i].index]);
  const mark = markScratch();
  const phrase = newPhraseMatcher(sequence.steps.length, null);
  for (let i: u32 = 0; i < phrase.wordCount; i++) {
    const lists = listsOf(run, run.terms[sequence.steps[i].index], among, true);
    if (lists.length === 0) return noLists(mark);
    phrase.cursors[i] = newCursor(lists);
    phrase.distances[i] = sequence.offsets[i];
  }
  const union = newUnion(among, true, run.block);
  union.gatherPhrase(phrase, 0, 0);
  return union.finish(mark);
}
