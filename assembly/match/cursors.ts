// Opening a form's cursor, and counting its documents.
import { Bits, liveDocuments } from '../index/bits';
import { countAmong, liveCountOfList } from '../index/live-counts';
import { List, newList, scratchRecord } from '../memory/arena';
import { newPattern } from '../plan/builder';
import { Cursor, newCursor } from '../postings/cursor';
import { FieldClass, PostingList } from '../postings/format';
import { expand, rangesOf } from './expand';
import { FormMatcher, Run } from './run';
import { TermRange } from './term-range';
import { unite } from './union';

/** The run's one cursor for the form. It may leave out documents that are not in `candidates`. */
export function cursorOf(run: Run, matcher: FormMatcher, candidates: Bits): Cursor {
  if (!matcher.isOpen) open(run, matcher, candidates);
  return matcher.cursor;
}

/** A cursor of its own, with every position of the form in `results`, which are among the run's. */
export function positionsOf(run: Run, matcher: FormMatcher, results: Bits): Cursor {
  if (matcher.hasAllPositions) return newCursor(matcher.cursor.lists);
  const ranges = rangesOf(matcher);
  return newCursor(isOneWordPerSegment(ranges) ? listsOf(ranges) : unite(ranges, results, true, run.block));
}

function open(run: Run, matcher: FormMatcher, candidates: Bits): void {
  const plan = run.plan;
  const ranges = rangesOf(matcher);
  // AppSearch's formula counts the documents of a whole prefix, whichever of them can be results.
  const counted = matcher.owner.clause.isScored && !plan.isText ? plan.visible : candidates;
  const withPositions = plan.isText || plan.readsFields || matcher.owner.isRestricted;
  const isDirect = isOneWordPerSegment(ranges);
  matcher.cursor = newCursor(isDirect ? listsOf(ranges) : unite(ranges, counted, withPositions, run.block));
  matcher.isOpen = true;
  const hasAllResults = counted === plan.visible || counted === run.filter || counted === run.candidates;
  matcher.hasAllPositions = isDirect || (withPositions && hasAllResults);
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

/** The visible documents that match the form. */
export function documentFrequency(run: Run, matcher: FormMatcher): u32 {
  return visibleCountOf(run, cursorOf(run, matcher, run.plan.visible).lists);
}

/** The visible documents that have the very text of the form's first pattern. */
export function literalFrequency(run: Run, matcher: FormMatcher): u32 {
  const patterns = matcher.form.patterns;
  const pattern = patterns[0];
  if (patterns.length === 1 && !pattern.isPrefix && pattern.maxEdits === 0) return documentFrequency(run, matcher);
  return visibleCountOf(run, listsOf(expand(newPattern(pattern.text, pattern.length, 0, false))));
}

function visibleCountOf(run: Run, lists: List<PostingList>): u32 {
  const visible = run.plan.visible;
  let count: u32 = 0;
  for (let i: u32 = 0; i < lists.length; i++) {
    count +=
      visible === liveDocuments() ? liveCountOfList(lists[i], run.block) : countAmong(lists[i], visible, run.block);
  }
  return count;
}
