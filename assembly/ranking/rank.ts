// Runs the current query to its hits.
import { docCount, totals } from '../index/documents';
import { List, scratchSlice } from '../memory/arena';
import { sortByKey } from '../memory/sorted';
import { Slice } from '../memory/vec';
import { END } from '../postings/format';
import { Bits } from '../search/bits';
import { Node, query } from '../search/plan';
import { selectAll } from '../search/select';
import { Collector, hitAt, newCollector } from './collector';
import { evaluate, Program } from './program';
import { prepareRelevance, rewindCursors } from './relevance';
import { loadSortKeys, SortKey } from './sort-keys';
import { collectBest } from './top-k';

/** Collects the best `limit` hits, at least one, and with `isSorted` puts them in order. */
export function rank(
  root: Node,
  program: Program,
  isAscending: bool,
  sortKeys: List<SortKey> | null,
  limit: u32,
  isSorted: bool,
): Collector {
  // One more than can match, so that a collector of everything never becomes a heap.
  const collector = newCollector(min(limit, totals.liveCount + 1), isAscending, sortKeys);
  if (program.isRelevance && !isAscending && !sortKeys && !query.givenScores && isSorted) collectBest(root, collector);
  else collectAll(selectAll(root), program, collector);
  if (isSorted) collector.sort();
  return collector;
}

function collectAll(matches: Bits, program: Program, collector: Collector): void {
  query.candidates = matches;
  if (program.readsPostings) prepareRelevance();
  // Later documents win ties and tend to have later times, so meeting them first leaves the heap little to do.
  const isBackwards =
    !collector.isAscending &&
    collector.capacity <= totals.liveCount &&
    !(program.readsPostings && query.clauses.length > 0);
  const sortKeys = collector.sortKeys;
  const isDecidedByOrder = program.isConstant && !sortKeys;
  let doc = isBackwards ? matches.previous(docCount()) : matches.next(0);
  while (doc !== END && !(isDecidedByOrder && collector.isFull)) {
    if (sortKeys) loadSortKeys(sortKeys, doc);
    collector.offer(doc, signalOf(program, doc, collector.isAscending));
    doc = isBackwards ? matches.previous(doc) : matches.next(doc + 1);
  }
}

/** A document whose expression fails scores 0, or in ascending order comes last. */
function signalOf(program: Program, doc: u32, isAscending: bool): f64 {
  const signal = evaluate(program, doc);
  return isNaN(signal) ? (isAscending ? Infinity : 0) : signal;
}

export function hitCount(collector: Collector): u32 {
  return collector.count;
}

export function hitsOf(collector: Collector): usize {
  return collector.hits;
}

/** The value of a further expression for each hit. */
export function evaluateForHits(collector: Collector, program: Program): Slice<f64> {
  const count = collector.count;
  const docs = scratchSlice<u64>(count);
  const places = scratchSlice<u32>(count);
  for (let i: u32 = 0; i < count; i++) {
    docs[i] = hitAt(collector.hits, i).doc;
    places[i] = i;
  }
  sortByKey(docs, places, count, scratchSlice<u64>(count), scratchSlice<u32>(count));
  if (program.readsPostings) prepareRelevance();
  rewindCursors();
  const signals = scratchSlice<f64>(count);
  for (let i: u32 = 0; i < count; i++) signals[places[i]] = signalOf(program, <u32>docs[i], collector.isAscending);
  return signals;
}
