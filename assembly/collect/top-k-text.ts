// The best k for typed text, without scoring every match, and exactly those that exhaustive scoring finds.
//
// A document's score rests on one placement of the words, in which a lead word takes part with one of its matches. So
// each form of the lead gets a pass, and a document is scored only if one of that form's matches stands where it could
// win: with ten values that start with "the" collected, a "the" in the middle of a value is passed over. A document that
// is passed over wrongly, for the sake of another form, is met again in that form's pass.
//
// If all words are needed, the cheapest is the only lead. Otherwise each leads in turn, the rarest first, as in
// MaxScore: the documents that are left lack the earlier leads, until they cannot reach the threshold at all.
import { Bits, newBits } from '../index/bits';
import { extentAt, firstExtentOf, startOf, VALUE_GAP } from '../index/documents';
import { cursorOf } from '../match/cursors';
import { costOf } from '../match/expand';
import { passesFilters } from '../match/filters';
import { Run } from '../match/run';
import { selectAll, selectWord } from '../match/select';
import { List, newList, scratchRecord } from '../memory/arena';
import { Grade, Node, NodeKind, Role } from '../plan/plan';
import { Signals } from '../score/signals';
import { MAX_FRACTION, Placement, pointsOf } from '../score/text/points';
import { TextScorer } from '../score/text/scorer';
import { Word, WordForm } from '../score/text/words';
import { Collector } from './collector';

/** Returned in place of a grade. */
const ABSENT = -1;

/** A main word, as the search sees it. */
@unmanaged
class Lead {
  word: Word;
  node: Node;
  /** Words lead in ascending order of this. */
  rank: f64;
  /** The most positions that the words before it, and those after it, can take up. */
  roomBefore: u32;
  roomAfter: u32;
}

export function collectBestForText(signals: Signals, collector: Collector): void {
  const run = signals.run;
  if (!isJustWords(run.plan.root)) {
    run.filter = selectAll(run);
    run.candidates = run.filter;
  }
  const search = scratchRecord<TextSearch>();
  search.run = run;
  search.scorer = signals.textScorer;
  search.collector = collector;
  search.scored = newBits();
  search.collect();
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
class TextSearch {
  run: Run;
  scorer: TextScorer;
  collector: Collector;
  scored: Bits;
  private leads: List<Lead>;
  /** The one whose pass is under way. */
  private leadIndex: u32;
  /** The shares of the leads before it. */
  private retiredShare: f64;

  collect(): void {
    const run = this.run;
    this.listLeads();
    // A short prefix has a long union, of which only the lead's documents are needed.
    if (run.plan.needsAllWords && this.leads.length > 1 && run.candidates === run.plan.visible) this.narrowToLead();
    const count: u32 = run.plan.needsAllWords ? 1 : this.leads.length;
    for (; this.leadIndex < count; this.leadIndex++) {
      const word = this.leads[this.leadIndex].word;
      for (let i: u32 = 0; i < word.formCount; i++) this.runPass(word.forms[i]);
      this.retiredShare += word.share;
    }
  }

  private listLeads(): void {
    const words = this.scorer.words;
    const leads = newList<Lead>();
    const isCostWanted = this.run.plan.needsAllWords && this.scorer.mainCount > 1;
    let room: u32 = 0;
    for (let i: u32 = 0; i < words.length; i++) room += roomOf(words[i]);
    for (let i: u32 = 0, before: u32 = 0; i < words.length; before += roomOf(words[i++])) {
      if (words[i].role !== Role.Main) continue;
      const lead = scratchRecord<Lead>();
      lead.word = words[i];
      lead.node = this.run.plan.scoredClauses[i].uses[0];
      lead.rank = isCostWanted ? this.costOfWord(words[i]) : -words[i].share;
      lead.roomBefore = before;
      lead.roomAfter = room - before - roomOf(words[i]);
      let to = leads.length;
      for (leads.push(lead); to > 0 && leads[to - 1].rank > lead.rank; to--) leads.items[to] = leads[to - 1];
      leads.items[to] = lead;
    }
    this.leads = leads;
  }

  private costOfWord(word: Word): f64 {
    let cost: f64 = 0;
    for (let i: u32 = 0; i < word.formCount; i++) cost += <f64>costOf(this.run, word.forms[i].matcher);
    return cost;
  }

  private narrowToLead(): void {
    this.run.candidates = selectWord(this.run, this.leads[0].node, this.run.candidates);
  }

  private runPass(form: WordForm): void {
    const run = this.run;
    const grade = form.form.grade;
    const isComplete = this.leadIndex === 0;
    const ceiling = isComplete
      ? this.scorer.ceilingOf(grade)
      : this.boundWithout(this.leadIndex, this.retiredShare, grade);
    if (ceiling < this.collector.threshold) return;
    const cursor = cursorOf(run, form.matcher, run.candidates);
    if (cursor.lists.length === 0) return;
    run.rewind();
    for (let listIndex: u32 = 0; listIndex < cursor.lists.length; listIndex++) {
      for (let blockIndex: u32 = 0; blockIndex < cursor.lists[listIndex].blockCount; blockIndex++) {
        if (ceiling < this.collector.threshold) return;
        cursor.enter(listIndex, blockIndex);
        for (let i: u32 = 0; i < cursor.block.count; i++) {
          const doc = cursor.block.docs[i];
          if (!inline.always(passesFilters(run, doc)) || this.scored.has(doc)) continue;
          cursor.moveTo(i);
          if (this.mayWin(form, doc)) this.collectDocument(doc);
        }
      }
    }
  }

  private collectDocument(doc: u32): void {
    const score = this.scorer.score(doc, this.collector.threshold);
    this.scored.add(doc);
    if (score > 0) this.collector.offer(doc, score);
  }

  /** For a document that lacks some main words, whose shares add up to `lostShare`. */
  @inline
  private boundWithout(lostCount: u32, lostShare: f64, grade: Grade): f64 {
    const scorer = this.scorer;
    const count = scorer.mainCount - lostCount;
    return scorer.pointsForWords(count) + scorer.pointsApart(count, grade) + MAX_FRACTION - lostShare;
  }

  /** By a score in which a match of the lead's form takes part. The form's cursor is at `doc`. */
  private mayWin(form: WordForm, doc: u32): bool {
    const threshold = this.collector.threshold;
    const needsAllWords = this.run.plan.needsAllWords;
    let grade = form.form.grade;
    let lostCount = this.leadIndex;
    let lostShare = this.retiredShare;
    for (let i = this.leadIndex + 1; i < this.leads.length; i++) {
      const word = this.leads[i].word;
      const found = this.closestGrade(word, doc);
      if (found !== ABSENT) {
        // Where a word may be missing, a rough match of it need not take part.
        if (needsAllWords) grade = max<i32>(grade, found);
        continue;
      }
      lostShare += word.share;
      if (needsAllWords || this.boundWithout(++lostCount, lostShare, grade) < threshold) return false;
    }
    if (this.boundWithout(lostCount, lostShare, grade) >= threshold) return true;
    const wanted = threshold - this.scorer.pointsForWords(this.scorer.mainCount) - MAX_FRACTION;
    return lostCount === 0 && this.mayEarn(form, grade, doc, wanted);
  }

  /** Of the word's forms that a winner could need. */
  private closestGrade(word: Word, doc: u32): i32 {
    for (let i: u32 = 0; i < word.formCount; i++) {
      const form = word.forms[i];
      if (this.scorer.ceilingOf(form.form.grade) < this.collector.threshold) break;
      if (cursorOf(this.run, form.matcher, this.run.candidates).seek(doc) === doc) return form.form.grade;
    }
    return ABSENT;
  }

  /** Whether a match of the form stands where a placement could get the points. */
  private mayEarn(form: WordForm, grade: Grade, doc: u32, points: f64): bool {
    const lead = this.leads[this.leadIndex];
    const cursor = form.matcher.cursor;
    const terms = form.form.terms;
    let value = firstExtentOf(doc);
    for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; at++) {
      const position = cursor.block.position(at);
      const start = terms.startAt(position);
      value = extentAt(value, start);
      let placement = Placement.Together;
      if (start - startOf(value, doc) <= lead.roomBefore) {
        const mayEnd = start + terms.widthAt(position) + lead.roomAfter >= value.end - VALUE_GAP;
        placement = mayEnd ? Placement.Whole : Placement.Start;
      }
      if (pointsOf(grade, placement, this.run.plan.weightOf(value.field)) >= points) return true;
    }
    return false;
  }
}

function roomOf(word: Word): u32 {
  let room: u32 = 0;
  for (let i: u32 = 0; i < word.formCount; i++) room = max(room, word.forms[i].form.terms.maxWidth);
  return room;
}
