// The best k for typed text, without scoring every match, and exactly those that exhaustive scoring finds.
//
// First come the documents that have all the main words. The score of such a one rests on one placement, in which the
// cheapest word takes part with one of its matches. So the postings of that word alone give each document a level: the
// most points that it could get where the word stands. The highest levels are scored first, and set a threshold that
// rules out most others unread: with ten values that start with "the", a "the" in the middle of a value cannot win.
import { Bits, newBits } from '../index/bits';
import { docCount, firstExtentOf } from '../index/documents';
import { fieldClasses } from '../index/fields';
import { BlockScan } from '../match/blocks';
import { blocksOf } from '../match/cursors';
import { costOfWord } from '../match/expand';
import { extentAfter, findExtent, lastExtentOf } from '../match/extents';
import { selectAll, selectWord } from '../match/select';
import { scratchRecord, zeroedSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Role } from '../plan/plan';
import { Signals } from '../score/signals';
import { MAX_FRACTION, Placement, pointsForWords, pointsOf } from '../score/text/points';
import { TextScorer } from '../score/text/scorer';
import { Word, WordForm } from '../score/text/words';
import { Collector } from './collector';
import { collectPartialMatches, offerAll } from './top-k-partial';

/** Levels are bytes. Zero is that of a document that has not been met. */
const LEVELS_PER_POINT: f64 = 8;
const LEVEL_COUNT: u32 = 256;
/** With fewer matches than this for each hit that is wanted, levels cost more than they save. */
const FEW_MATCHES_PER_HIT: u64 = 8;
/** Other words can deny a document its level, so then this many are tried at first for each hit. */
const TRIES_PER_HIT: u64 = 8;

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
    if (scorer.words[i].role === Role.Main) full = selectWord(run, run.plan.scoredClauses[i].uses[0], full);
  }
  collectFullMatches(scorer, collector, full);
  collectPartialMatches(scorer, collector, matches.copy().exclude(full));
}

function collectFullMatches(scorer: TextScorer, collector: Collector, matches: Bits): void {
  if (<u64>matches.count() <= FEW_MATCHES_PER_HIT * collector.capacity) {
    offerAll(scorer, collector, matches);
    return;
  }
  const search = scratchRecord<LevelSearch>();
  search.scorer = scorer;
  search.collector = collector;
  search.unscored = matches.copy();
  search.levels = zeroedSlice<u8>((docCount() + 15) & ~15);
  search.counts = zeroedSlice<u32>(LEVEL_COUNT);
  search.collect(cheapestWord(scorer));
}

function cheapestWord(scorer: TextScorer): Word {
  let cheapest = scorer.words[0];
  let least = u64.MAX_VALUE;
  for (let i: u32 = 0; i < scorer.words.length; i++) {
    if (scorer.words[i].role !== Role.Main) continue;
    const cost = costOfWord(scorer.run, scorer.run.plan.scoredClauses[i].uses[0]);
    if (cost < least) cheapest = scorer.words[i];
    least = min(least, cost);
  }
  return cheapest;
}

function levelOf(points: f64): u32 {
  return <u32>ceil(points * LEVELS_PER_POINT) + 1;
}

@unmanaged
class LevelSearch {
  scorer: TextScorer;
  collector: Collector;
  unscored: Bits;
  /** By document, and padded to whole vectors. */
  levels: Slice<u8>;
  /** By level, of the documents that have not been scored. */
  counts: Slice<u32>;

  collect(lead: Word): void {
    const collector = this.collector;
    for (let i: u32 = 0; i < lead.formCount; i++) {
      const form = lead.forms[i];
      // If closer matches fill the page, the long lists of a short prefix need not be read.
      const highest = levelOf(pointsOf(form.grade, Placement.Whole, 1));
      if (!collector.isFull && this.likelyLevel > highest) this.scoreFrom(this.likelyLevel);
      if (this.scorer.ceilingOf(form.grade) < collector.threshold) break;
      const scan = blocksOf(this.scorer.run, form.matcher, this.unscored);
      const levelsOfFields = this.levelsOfFields(form);
      while (scan.next()) this.readBlock(scan, form, levelsOfFields);
    }
    this.scoreFrom(max(this.likelyLevel, this.neededLevel));
    this.scoreFrom(this.neededLevel);
  }

  /** The highest from which on there are likely enough documents to fill the page. */
  private get likelyLevel(): u32 {
    const wanted = (this.scorer.windows.neededCount > 1 ? TRIES_PER_HIT : 1) * this.collector.capacity;
    let level = LEVEL_COUNT - 1;
    for (let count = <u64>this.counts[level]; level > 1 && count < wanted; ) count += this.counts[--level];
    return level;
  }

  /** No document below it can get in any more. */
  private get neededLevel(): u32 {
    const plan = this.scorer.run.plan;
    return levelOf(max(0, this.collector.threshold - pointsForWords(plan, plan.mainCount) - MAX_FRACTION));
  }

  /** By field and then by placement. */
  private levelsOfFields(form: WordForm): Slice<u8> {
    const levels = zeroedSlice<u8>(fieldClasses.length << 2);
    for (let at: u32 = 0; at < fieldClasses.length << 2; at++) {
      levels[at] = <u8>levelOf(pointsOf(form.grade, at & 3, this.scorer.run.plan.weightOf(at >> 2)));
    }
    return levels;
  }

  private readBlock(scan: BlockScan, form: WordForm, levelsOfFields: Slice<u8>): void {
    const block = scan.block;
    const word = form.word;
    const terms = form.terms;
    const unscored = this.unscored;
    const levels = this.levels;
    const counts = this.counts;
    for (let i: u32 = 0, count = block.count; i < count; i++) {
      const doc = block.docs[i];
      if (!unscored.has(doc)) continue;
      const first = inline.always(firstExtentOf(doc));
      const last = inline.always(lastExtentOf(doc));
      let value = first;
      let level = <u32>levels[doc];
      counts[level] = counts[level] - 1;
      for (let at = block.firstOccurrence(i), end = at + block.frequencies[i]; at < end; at++) {
        const position = block.position(at);
        const start = terms.startAt(position);
        value = inline.always(findExtent(value, last, start));
        const mayBegin = word.mayBegin(start - select(0, extentAfter(value, -1).end, value === first));
        const mayEnd = word.mayEnd(start + terms.widthAt(position), value);
        const placement = Placement.Together + <u32>mayBegin + (<u32>mayBegin & <u32>mayEnd);
        level = max<u32>(level, levelsOfFields[((<u32>value.field) << 2) + placement]);
        // The rest of the last value is all alike.
        if (value === last && !mayBegin) break;
      }
      levels[doc] = <u8>level;
      counts[level] = counts[level] + 1;
    }
  }

  private scoreFrom(level: u32): void {
    let count: u32 = 0;
    for (let above = level; above < LEVEL_COUNT; above++) {
      count += this.counts[above];
      this.counts[above] = 0;
    }
    if (count === 0) return;
    const docs = newBits();
    const least = i8x16.splat(<i8>level);
    for (let doc: u32 = 0, end = docCount(); doc < end; doc += 16) {
      store<u16>(docs.address + (doc >> 3), i8x16.bitmask(i8x16.ge_u(v128.load(this.levels.addressOf(doc)), least)));
    }
    offerAll(this.scorer, this.collector, docs.intersect(this.unscored));
    this.unscored.exclude(docs);
  }
}
