// The best k for typed text, without scoring every match, and exactly those that exhaustive scoring finds.
import { Bits } from '../index/bits';
import { costOfWord } from '../match/expand';
import { selectAll, selectWord } from '../match/select';
import { Role } from '../plan/plan';
import { Signals } from '../score/signals';
import { TextScorer } from '../score/text/scorer';
import { Word } from '../score/text/words';
import { Collector } from './collector';
import { collectByLevels } from './levels';
import { collectPartialMatches, offerAll } from './top-k-partial';

/** With fewer matches than this for each hit that is wanted, levels cost more than they save. */
const FEW_MATCHES_PER_HIT: u64 = 6;

export function collectBestForText(signals: Signals, collector: Collector): void {
  const run = signals.run;
  const matches = selectAll(run);
  run.candidates = matches;
  const scorer = signals.textScorer;
  if (run.plan.needsAllWords || run.plan.mainCount === 1) {
    collectFullMatches(scorer, collector, matches);
    return;
  }
  let full = matches;
  for (let i: u32 = 0; i < scorer.words.length && !full.isEmpty; i++) {
    if (scorer.words[i].role === Role.Main) full = selectWord(run, scorer.words[i].clause.uses[0], full);
  }
  collectFullMatches(scorer, collector, full);
  collectPartialMatches(scorer, collector, matches.copy().exclude(full));
}

function collectFullMatches(scorer: TextScorer, collector: Collector, matches: Bits): void {
  if (<u64>matches.count() <= FEW_MATCHES_PER_HIT * collector.capacity) offerAll(scorer, collector, matches);
  else collectByLevels(scorer, collector, matches, cheapestWord(scorer));
}

function cheapestWord(scorer: TextScorer): Word {
  let cheapest = scorer.words[0];
  let least = u64.MAX_VALUE;
  for (let i: u32 = 0; i < scorer.words.length; i++) {
    if (scorer.words[i].role !== Role.Main) continue;
    const cost = costOfWord(scorer.run, scorer.words[i].clause.uses[0]);
    if (cost < least) cheapest = scorer.words[i];
    least = min(least, cost);
  }
  return cheapest;
}
