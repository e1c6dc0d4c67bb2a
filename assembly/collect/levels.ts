// The best of the documents that have all the main words of a text.
//
// The score of such a one rests on one placement, in which the cheapest word takes part with one of its matches. So the
// postings of that word alone give each document a level: the most points that it could get where the word stands. The
// highest levels are scored first, and set a threshold that rules out most others unread: with ten values that start with
// "the", a "the" in the middle of a value cannot win.
//
// Most matches stand in the middle of the property that has most of the text, or of a lighter one. They are ordinary, and
// at most at their form's ground level. Only documents with other matches are listed.
import { Bits, newBits } from '../index/bits';
import { docCount, firstExtentOf } from '../index/documents';
import { extentAfter, findExtent, lastExtentOf } from '../index/extents';
import { fieldPositionCounts } from '../index/fields';
import { FIELD_BITS, FIELD_MASK, lastValues, UNKNOWN_VALUE } from '../index/last-values';
import { firstOccurrences, picks } from '../match/blocks';
import { blocksOf } from '../match/cursors';
import { addDocuments } from '../match/document-sets';
import { repeatsEarlierForm } from '../match/expand';
import { newPostingTable } from '../match/posting-table';
import { List, newList, scratchRecord, scratchSlice, zeroedSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Grade } from '../plan/plan';
import { runValue } from '../postings/bitpack';
import { BlockReader } from '../postings/block';
import { END } from '../postings/format';
import { MAX_FRACTION, Placement, pointsForWords, pointsOf } from '../score/text/points';
import { TextScorer } from '../score/text/scorer';
import { Word, WordForm } from '../score/text/words';
import { Collector } from './collector';
import { offerAll } from './top-k-partial';

const LEVELS_PER_POINT: f64 = 8;
const LEVEL_COUNT: u32 = 176;
/** Other words can deny a document its level, so with several this many are tried at first for each hit. */
const TRIES_PER_HIT: u64 = 8;
/** For no more than this, reading all lists costs no more than reading them for the highlights. */
const FEW_DOCUMENTS: u32 = 64;

export function collectByLevels(scorer: TextScorer, collector: Collector, matches: Bits, lead: Word): void {
  const search = scratchRecord<LevelSearch>();
  search.scorer = scorer;
  search.collector = collector;
  search.lead = lead;
  search.unscored = matches.copy();
  search.listed = newList<u64>();
  search.counts = zeroedSlice<u32>(LEVEL_COUNT);
  search.levelsOfFields = scratchSlice<u8>(max(fieldPositionCounts.length, FIELD_MASK + 1) << 2);
  search.lastValues = lastValues();
  search.collect();
}

function levelOf(points: f64): u32 {
  return <u32>ceil(points * LEVELS_PER_POINT);
}

function largestField(): u32 {
  let largest: u32 = 0;
  for (let field: u32 = 1; field < fieldPositionCounts.length; field++) {
    if (fieldPositionCounts[field] > fieldPositionCounts[largest]) largest = field;
  }
  return largest;
}

@unmanaged
class LevelSearch {
  scorer: TextScorer;
  collector: Collector;
  lead: Word;
  unscored: Bits;
  /** A level in the high half and a document in the low half. One document may be there several times. */
  listed: List<u64>;
  /** By level, of those that have not been scored. */
  counts: Slice<u32>;
  /** Of the form that is being read: by field and then by placement, and zero where a match is ordinary. */
  levelsOfFields: Slice<u8>;
  lastValues: Slice<u16>;
  private groundWeight: f64;

  collect(): void {
    const run = this.scorer.run;
    const collector = this.collector;
    const forms = this.lead.forms;
    this.groundWeight = run.plan.weightOf(largestField());
    for (let i: u32 = 0; i < this.lead.formCount; i++) {
      // If closer matches fill the page, the long lists of a short prefix need not be read.
      const highest = levelOf(pointsOf(forms[i].grade, Placement.Whole, 1));
      if (!collector.isFull && this.likelyLevel > highest) this.scoreFrom(this.likelyLevel);
      if (highest < this.neededLevel) break;
      if (!repeatsEarlierForm(run, forms[i].form, this.lead.clause)) this.readForm(forms[i]);
    }
    const likely = this.likelyLevel;
    if (likely > 0) this.scoreFrom(max(likely, this.neededLevel));
    this.scoreFrom(this.neededLevel);
    this.scoreGround();
  }

  /** The highest from which on there are likely enough documents to fill the page, or zero. */
  private get likelyLevel(): u32 {
    const wanted = (this.scorer.windows.neededCount > 1 ? TRIES_PER_HIT : 1) * this.collector.capacity;
    let level = LEVEL_COUNT - 1;
    for (let count = <u64>this.counts[level]; level > 0 && count < wanted; ) count += this.counts[--level];
    return level;
  }

  /** No document below it can get in any more. */
  private get neededLevel(): u32 {
    const plan = this.scorer.run.plan;
    return levelOf(max(0, this.collector.threshold - pointsForWords(plan, plan.mainCount) - MAX_FRACTION));
  }

  private groundOf(form: WordForm): u32 {
    return levelOf(pointsOf(form.grade, Placement.Together, this.groundWeight));
  }

  private readForm(form: WordForm): void {
    const run = this.scorer.run;
    for (let at: u32 = 0; at < fieldPositionCounts.length << 2; at++) {
      const weight = run.plan.weightOf(at >> 2);
      const isOrdinary = (at & 3) === Placement.Together && weight <= this.groundWeight;
      this.levelsOfFields[at] = isOrdinary ? 0 : <u8>levelOf(pointsOf(form.grade, at & 3, weight));
    }
    const block = run.block;
    for (const scan = blocksOf(run, form.matcher, this.unscored); scan.next(); ) {
      for (let i: u32 = 0, count = this.keepUnusual(scan.pick(), block, form); i < count; i++) {
        const doc = block.docs[picks[i]];
        const level = this.levelIn(doc, form, firstOccurrences[picks[i]], block.frequencies[picks[i]]);
        if (level === 0) continue;
        this.listed.push(((<u64>level) << 32) | doc);
        this.counts[level] = this.counts[level] + 1;
      }
    }
  }

  /**
   * Drops from the picks those where the term first comes in the middle of the last value, as an ordinary match. The loop
   * has no branch to mispredict, so its cache misses overlap.
   */
  private keepUnusual(pickCount: u32, block: BlockReader, form: WordForm): u32 {
    const positions = block.packedPositions;
    const width = block.positionWidth;
    const shift = form.terms.widthBits;
    const room = form.word.roomBefore;
    const levelsOfFields = this.levelsOfFields;
    const values = this.lastValues;
    let count: u32 = 0;
    for (let i: u32 = 0; i < pickCount; i++) {
      const index = picks[i];
      const value = <u32>values[block.docs[index]];
      const occurrence = firstOccurrences[index];
      const isEarly = inline.always(runValue(positions, width, occurrence)) >> shift <= (value >> FIELD_BITS) + room;
      const isHeavy = levelsOfFields[((value & FIELD_MASK) << 2) + Placement.Together] > 0;
      picks[count] = index;
      count += <u32>isEarly | <u32>isHeavy | <u32>(value === UNKNOWN_VALUE);
    }
    return count;
  }

  /** By these occurrences of the block that was read last. */
  @inline
  private levelIn(doc: u32, form: WordForm, firstOccurrence: u32, frequency: u32): u32 {
    const block = this.scorer.run.block;
    const first = inline.always(firstExtentOf(doc));
    const last = inline.always(lastExtentOf(doc));
    let value = first;
    let level: u32 = 0;
    for (let at = firstOccurrence; at < firstOccurrence + frequency; at++) {
      const position = block.position(at);
      const start = form.terms.startAt(position);
      value = inline.always(findExtent(value, last, start));
      const mayBegin = form.word.mayBegin(start - select<u32>(0, extentAfter(value, -1).end, value === first));
      const mayEnd = form.word.mayEnd(start + form.terms.widthAt(position), value);
      const placement = Placement.Together + <u32>mayBegin + (<u32>mayBegin & <u32>mayEnd);
      level = max<u32>(level, this.levelsOfFields[((<u32>value.field) << 2) + placement]);
      // The rest of the last value is all alike.
      if (value === last && !mayBegin) break;
    }
    return level;
  }

  private scoreFrom(level: u32): void {
    const docs = newBits();
    for (let i: u32 = 0; i < this.listed.length; i++)
      if (<u32>(this.listed[i] >> 32) >= level) docs.add(<u32>this.listed[i]);
    for (let above = level; above < LEVEL_COUNT; above++) this.counts[above] = 0;
    this.score(docs);
  }

  private score(docs: Bits): void {
    offerAll(this.scorer, this.collector, docs.intersect(this.unscored));
    this.unscored.exclude(docs);
  }

  /** Those that an ordinary match could still get in. */
  private scoreGround(): void {
    const forms = this.lead.forms;
    const docs = newBits();
    for (let i: u32 = 0; i < this.lead.formCount && this.groundOf(forms[i]) >= this.neededLevel; i++) {
      addDocuments(this.scorer.run, forms[i].matcher, this.unscored, null, docs);
    }
    if (docs.intersect(this.unscored).count() > FEW_DOCUMENTS) this.scoreByCloseForms(docs);
    this.score(docs);
  }

  /**
   * Settles what it can of `docs` without reading the many lists of a prefix. Where all matches are ordinary, a prefix or
   * a typo leaves few points, and a score above those is the same without them.
   */
  private scoreByCloseForms(docs: Bits): void {
    const scorer = this.scorer;
    const collector = this.collector;
    const run = scorer.run;
    if (scorer.forms[scorer.forms.length - 1].grade <= Grade.Related) return;
    const roughPoints = pointsOf(Grade.Unfinished, Placement.Together, this.groundWeight);
    const mostIfRough = pointsForWords(run.plan, run.plan.mainCount) + roughPoints + MAX_FRACTION;
    const ordinary = docs.copy();
    for (let i: u32 = 0; i < this.listed.length; i++) ordinary.remove(<u32>this.listed[i]);
    const table = run.table;
    run.table = newPostingTable(run.plan.terms.length, Grade.Related);
    run.upcoming = ordinary;
    for (let doc = ordinary.previous(docCount()); doc !== END; doc = ordinary.previous(doc)) {
      const score = scorer.score(doc, max(collector.threshold, mostIfRough));
      if (score < mostIfRough) continue;
      collector.offer(doc, score);
      docs.remove(doc);
    }
    run.table = table;
    if (collector.threshold >= mostIfRough) docs.exclude(ordinary);
  }
}
