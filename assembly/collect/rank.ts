// Runs a plan to its hits.

import { Bits, newBits } from '../index/bits';
import { docCount, totals } from '../index/documents';
import { Run } from '../match/run';
import { selectAll } from '../match/select';
import { List, scratchSlice } from '../memory/arena';
import { sortByKey } from '../memory/sorted';
import { Slice } from '../memory/vec';
import { Program } from '../plan/program';
import { END } from '../postings/format';
import { Signals } from '../score/signals';
import { Collector, hitAt, newCollector } from './collector';
import { loadSortKeys, SortKey } from './sort-keys';
import { collectBest } from './top-k';
import { collectBestForText } from './top-k-text';

/** Collects the best `limit` hits, at least one, and with `isSorted` puts them in order. Once for each run. */
export function rank(
  signals: Signals,
  program: Program,
  sortKeys: List<SortKey> | null,
  limit: u32,
  isSorted: bool,
): Collector {
  // One more than can match, so that a collector of everything never becomes a heap.
  const collector = newCollector(min(limit, totals.liveCount + 1), signals.isAscending, sortKeys);
  const canPrune = program.isRelevance && !signals.isAscending && !sortKeys && !signals.run.plan.givenScores;
  const plan = signals.run.plan;
  if (!canPrune || !isSorted || (!plan.isText && signals.hasManyWords))
    collectAll(signals, selectAll(signals.run), program, collector);
  else if (plan.isText && plan.scoredClauses.length > 0) collectBestForText(signals, collector);
  else collectBest(signals, collector);
  if (isSorted) collector.sort();
  return collector;
}

function collectAll(signals: Signals, matches: Bits, program: Program, collector: Collector): void {
  signals.run.candidates = matches;
  signals.run.upcoming = matches;
  const movesCursors = program.readsPostings && signals.run.plan.scoredClauses.length > 0;
  // Later documents win ties and tend to have later times, so meeting them first leaves the heap little to do.
  const isBackwards = !collector.isAscending && collector.capacity <= totals.liveCount && !movesCursors;
  const sortKeys = collector.sortKeys;
  const isDecidedByOrder = program.isConstant && !sortKeys;
  let doc = isBackwards ? matches.previous(docCount()) : matches.next(0);
  while (doc !== END && !(isDecidedByOrder && collector.isFull)) {
    if (sortKeys) loadSortKeys(sortKeys, doc);
    collector.offer(doc, signals.signalOf(program, doc));
    doc = isBackwards ? matches.previous(doc) : matches.next(doc + 1);
  }
}

export function hitCount(collector: Collector): u32 {
  return collector.count;
}

export function hitsOf(collector: Collector): usize {
  return collector.hits;
}

/** The value of a further expression for each hit. */
export function evaluateForHits(signals: Signals, collector: Collector, program: Program): Slice<f64> {
  const count = collector.count;
  const places = placesByDocument(signals.run, collector);
  if (program.readsPostings) signals.run.rewind();
  const values = scratchSlice<f64>(count);
  for (let i: u32 = 0; i < count; i++)
    values[places[i]] = signals.signalOf(program, hitAt(collector.hits, places[i]).doc);
  return values;
}

/** Cursors only move forward. It is worked out once, however many expressions there are. */
function placesByDocument(run: Run, collector: Collector): Slice<u32> {
  const known = collector.placesByDocument;
  if (known) return known;
  const count = collector.count;
  const docs = scratchSlice<u64>(2 * count);
  const places = scratchSlice<u32>(2 * count);
  run.upcoming = newBits();
  for (let i: u32 = 0; i < count; i++) {
    docs[i] = hitAt(collector.hits, i).doc;
    places[i] = i;
    run.upcoming.add(<u32>docs[i]);
  }
  sortByKey(docs, places, count, docs.from(count), places.from(count));
  collector.placesByDocument = places;
  return places;
}
