// The best k for typed text, without scoring every match, and exactly those that exhaustive scoring finds.
//
// First come the documents that have all the main words. The score of such a one rests on one placement, in which the
// cheapest word takes part with one of its matches. So each form of that word leads a pass, and a document is scored
// only if a match of that form stands where it could win: with ten values that start with "the" collected, a "the" in
// the middle of a value is passed over. If the document wins by another form, it is met again in that form's pass.
import { Bits, newBits } from '../index/bits';
import { extentAt, firstExtentOf, startOf, VALUE_GAP } from '../index/documents';
import { cursorOf } from '../match/cursors';
import { costOf } from '../match/expand';
import { passesFilters } from '../match/filters';
import { Run } from '../match/run';
import { selectAll, selectWord } from '../match/select';
import { List, newList, scratchRecord } from '../memory/arena';
import { Grade, Node, NodeKind, Role } from '../plan/plan';
import { BlockReader } from '../postings/block';
import { Signals } from '../score/signals';
import { MAX_FRACTION, Placement, pointsOf } from '../score/text/points';
import { TextScorer } from '../score/text/scorer';
import { Word, WordForm } from '../score/text/words';
import { Collector } from './collector';
import { collectPartialMatches } from './top-k-partial';

/** Returned in place of a grade. */
const ABSENT = -1;

export function collectBestForText(signals: Signals, collector: Collector): void {
  const run = signals.run;
  if (!isJustWords(run.plan.root)) {
    run.filter = selectAll(run);
    run.candidates = run.filter;
  }
  const search = scratchRecord<FullMatchSearch>();
  search.run = run;
  search.scorer = signals.textScorer;
  search.collector = collector;
  search.scored = newBits();
  search.collect();
  if (!run.plan.needsAllWords) collectPartialMatches(search.scorer, collector, search.scored);
}

/** Then a document matches exactly if it has a score. */
function isJustWords(node: Node): bool {
  if (node.kind === NodeKind.Word) return true;
  if (node.kind !== NodeKind.And && node.kind !== NodeKind.Or) return false;
  for (let i: u32 = 0; i < node.children.length; i++) {
    if (node.children[i].kind !== NodeKind.Word || !node.children[i].clause.isScored) return false;
  }
  return true;
}

@unmanaged
class FullMatchSearch {
  run: Run;
  scorer: TextScorer;
  collector: Collector;
  scored: Bits;
  /** The main words, cheapest first. */
  private words: List<Word>;
  /** The most positions that the words before the lead, and those after it, can take up. */
  private roomBefore: u32;
  private roomAfter: u32;
  /** Written so that the loads of `prefetchExtents` are not optimized away. */
  prefetched: u32;

  collect(): void {
    const run = this.run;
    this.orderWords();
    const lead = this.words[0];
    const typed = this.scorer.words;
    for (let i: u32 = 0; i < typed.length; i++) {
      if (i < lead.index) this.roomBefore += roomOf(typed[i]);
      else if (i > lead.index) this.roomAfter += roomOf(typed[i]);
    }
    // A short prefix has a long union, of which only the lead's documents are needed.
    if (run.plan.needsAllWords && typed.length > 1 && run.candidates === run.plan.visible) {
      run.candidates = selectWord(run, run.plan.scoredClauses[lead.index].uses[0], run.candidates);
    }
    for (let i: u32 = 0; i < lead.formCount; i++) this.runPass(lead.forms[i]);
  }

  private orderWords(): void {
    const typed = this.scorer.words;
    const words = newList<Word>();
    const costs = newList<u64>();
    for (let i: u32 = 0; i < typed.length; i++) {
      const word = typed[i];
      if (word.role !== Role.Main) continue;
      const cost = this.scorer.mainCount > 1 ? this.costOfWord(word) : <u64>0;
      let to = words.length;
      words.push(word);
      for (costs.push(cost); to > 0 && costs[to - 1] > cost; to--) {
        words.items[to] = words[to - 1];
        costs.items[to] = costs[to - 1];
      }
      words.items[to] = word;
      costs.items[to] = cost;
    }
    this.words = words;
  }

  /** Typos are costly to look up, and may never be needed. */
  private costOfWord(word: Word): u64 {
    let cost: u64 = 0;
    for (let i: u32 = 0; i < word.formCount && word.forms[i].grade <= Grade.Unfinished; i++) {
      cost += costOf(this.run, word.forms[i].matcher);
    }
    return cost;
  }

  private runPass(form: WordForm): void {
    const run = this.run;
    const collector = this.collector;
    const ceiling = this.scorer.ceilingOf(form.grade);
    if (ceiling < collector.threshold) return;
    const cursor = cursorOf(run, form.matcher, run.candidates);
    if (cursor.lists.length > 0) run.rewind();
    for (let listIndex: u32 = 0; listIndex < cursor.lists.length; listIndex++) {
      for (let blockIndex: u32 = 0; blockIndex < cursor.lists[listIndex].blockCount; blockIndex++) {
        if (ceiling < collector.threshold) return;
        cursor.enter(listIndex, blockIndex);
        if (this.words.length === 1) this.prefetchExtents(cursor.block);
        for (let i: u32 = 0; i < cursor.block.count; i++) {
          const doc = cursor.block.docs[i];
          if (!inline.always(passesFilters(run, doc)) || this.scored.has(doc)) continue;
          cursor.moveTo(i);
          if (this.mayWin(form, doc)) this.collectDocument(doc);
        }
      }
    }
  }

  /** This loop has no branch to mispredict, so its cache misses overlap, while those of scoring would follow one another. */
  private prefetchExtents(block: BlockReader): void {
    let sum: u32 = 0;
    for (let i: u32 = 0, docs = block.docs; i < block.count; i++) sum += firstExtentOf(docs[i]).end;
    this.prefetched = sum;
  }

  private collectDocument(doc: u32): void {
    const score = this.scorer.score(doc, this.collector.threshold);
    this.scored.add(doc);
    if (score > 0) this.collector.offer(doc, score);
  }

  /** By a score in which a match of the lead's form takes part. The form's cursor is at `doc`. */
  private mayWin(form: WordForm, doc: u32): bool {
    const scorer = this.scorer;
    const points = this.collector.threshold - scorer.pointsForWords(scorer.mainCount) - MAX_FRACTION;
    let grade = form.grade;
    for (let i: u32 = 1; i < this.words.length; i++) {
      const found = this.closestGrade(this.words[i], doc);
      if (found === ABSENT) return false;
      grade = max<i32>(grade, found);
    }
    return pointsOf(grade, Placement.Apart, 1) >= points || this.mayEarn(form, grade, doc, points);
  }

  /** Of the word's forms that a winner could need. */
  private closestGrade(word: Word, doc: u32): i32 {
    for (let i: u32 = 0; i < word.formCount; i++) {
      const form = word.forms[i];
      const matcher = form.matcher;
      if (!matcher.isOpen && this.scorer.ceilingOf(form.grade) < this.collector.threshold) break;
      const cursor = matcher.isOpen ? matcher.cursor : cursorOf(this.run, matcher, this.run.candidates);
      if (cursor.seek(doc) === doc) return form.grade;
    }
    return ABSENT;
  }

  /** Whether a match of the form stands where a placement could get the points. */
  private mayEarn(form: WordForm, grade: Grade, doc: u32, points: f64): bool {
    const cursor = form.matcher.cursor;
    const terms = form.form.terms;
    let value = firstExtentOf(doc);
    for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; at++) {
      const position = cursor.block.position(at);
      const start = terms.startAt(position);
      value = inline.always(extentAt(value, start));
      let placement = Placement.Together;
      if (start - inline.always(startOf(value, doc)) <= this.roomBefore) {
        const mayEnd = start + terms.widthAt(position) + this.roomAfter >= value.end - VALUE_GAP;
        placement = mayEnd ? Placement.Whole : Placement.Start;
      }
      const weight = this.run.plan.weightOf(value.field);
      if (inline.always(pointsOf(grade, placement, weight)) >= points) return true;
    }
    return false;
  }
}

function roomOf(word: Word): u32 {
  let room: u32 = 0;
  for (let i: u32 = 0; i < word.formCount && word.role !== Role.Hint; i++)
    room = max(room, word.forms[i].form.terms.maxWidth);
  return room;
}
