// The score of one document for typed text.
//
// The document is scored once for each grade, with the matches of that grade and the closer ones, and the best score
// counts. So a further match never lowers a score.
import { Extent, extentAt, firstExtentOf, scores, startOf, VALUE_GAP } from '../../index/documents';
import { lookAt } from '../../match/gather';
import { PostingTable } from '../../match/posting-table';
import { Run } from '../../match/run';
import { List, newList, scratchRecord } from '../../memory/arena';
import { IS_CHECKED } from '../../memory/checks';
import { Grade, Role } from '../../plan/plan';
import { Alignment, newAlignment } from './alignment';
import { Ceiling, newCeiling } from './ceiling';
import { MAX_FRACTION, Placement, pointsApart, pointsForWords, pointsOf } from './points';
import { newStrengths, relevanceOfWords, Strengths } from './relevance';
import { newWindows, Windows } from './together';
import { spanAt, Word, WordForm, wordsOf } from './words';

/** Scores are rounded up to these, so that equal matches tie in whatever order their parts were added. */
const STEPS_PER_POINT: f64 = <f64>((<u64>1) << 36);
/** For each point of a document's own score, which has 31 bits: enough to break a tie, and hardly more. */
const PER_DOCUMENT_SCORE: f64 = 1 / <f64>((<u64>1) << 44);
/** With the rounding. */
export const MAX_TIE_BREAK: f64 = 1.001 * <f64>i32.MAX_VALUE * PER_DOCUMENT_SCORE;
/** What each byte costs a whole value that is not the text as typed. More than a document's own score can make up. */
const PER_COMPLETED_BYTE: f64 = 1 / <f64>(1 << 12);
/** Of equally strong forms the first counts, whichever was rounded up. */
const ROUNDING: f64 = 1e-14;

@unmanaged
export class TextScorer {
  run: Run;
  words: List<Word>;
  /** Of all words, in the order of their grades. */
  forms: List<WordForm>;
  alignment: Alignment;
  windows: Windows;
  strengths: Strengths;
  ceiling: Ceiling;

  // Of the document.
  spans: List<v128>;
  /** The values that start with a match. */
  openings: List<Extent>;
  private mainFound: u32;

  /** No score that needs a match of this grade is as high. */
  @inline
  ceilingOf(grade: Grade): f64 {
    return pointsForWords(this.run.plan, this.run.plan.mainCount) + pointsOf(grade, Placement.Whole, 1) + MAX_FRACTION;
  }

  /** For one of `run.upcoming`. Exact if it reaches `wanted`, and otherwise some lower number. */
  score(doc: u32, wanted: f64): f64 {
    const table = lookAt(this.run, doc);
    if (IS_CHECKED)
      assert(this.scoreIn(table, 0) <= this.ceiling.of(table) + tieBreakOf(doc), 'a score is above its bound');
    if (wanted > 0 && this.ceiling.of(table) + tieBreakOf(doc) < wanted) return 0;
    return this.scoreIn(table, wanted);
  }

  private scoreIn(table: PostingTable, wanted: f64): f64 {
    const plan = this.run.plan;
    const doc = table.doc;
    this.forgetDocument();
    let best: f64 = 0;
    for (let next: u32 = 0; next < this.forms.length; ) {
      const grade = this.forms[next].grade;
      if (best > wanted) wanted = best;
      if (this.ceilingOf(grade) < wanted) break;
      const spanCount = this.spans.length;
      next = this.readGrade(next, table);
      if (this.spans.length === spanCount || this.mainFound < plan.leastMainCount) continue;
      const forWords = pointsForWords(plan, this.mainFound);
      const score = forWords + this.fit(grade, doc, wanted - forWords - MAX_TIE_BREAK);
      assert(score + MAX_TIE_BREAK < this.ceilingOf(grade), 'a score is above its ceiling');
      if (score > best) best = score;
    }
    return best > 0 ? ceil(best * STEPS_PER_POINT) / STEPS_PER_POINT + tieBreakOf(doc) : 0;
  }

  private forgetDocument(): void {
    this.spans.length = 0;
    this.openings.length = 0;
    this.mainFound = 0;
    for (let i: u32 = 0; i < this.words.length; i++) {
      const word = this.words[i];
      word.matched = null;
      word.heaviest = 0;
      word.best = null;
      word.relevance = 0;
    }
  }

  /** Reads the forms from `first` on that have its grade, and returns the index after them. */
  private readGrade(first: u32, table: PostingTable): u32 {
    const forms = this.forms;
    let index = first;
    for (; index < forms.length && forms[index].grade === forms[first].grade; index++) {
      const form = forms[index];
      if (table.firstPostings[form.terms.index]) this.readSpans(form, table.positionsOf(form.terms), table.doc);
    }
    return index;
  }

  private readSpans(form: WordForm, positions: List<u32>, doc: u32): void {
    const spans = this.spans;
    const terms = form.terms;
    const allowedFields = form.word.allowedFields;
    let value = firstExtentOf(doc);
    spans.reserve(positions.length);
    form.firstSpan = spans.length;
    for (let i: u32 = 0; i < positions.length; i++) {
      const position = positions[i];
      const start = terms.startAt(position);
      value = extentAt(value, start);
      if (allowedFields && !allowedFields[value.field]) continue;
      const span = spanAt(spans, spans.length++);
      span.start = start;
      span.end = min(start + terms.widthAt(position), value.end - VALUE_GAP);
      span.value = value;
      span.form = form;
      if (start === startOf(value, doc)) this.addOpening(value);
      const weight = this.run.plan.weightOf(value.field);
      if (weight > form.word.heaviest) form.word.heaviest = weight;
    }
    form.spanLimit = spans.length;
    if (form.spanLimit > form.firstSpan) this.weigh(form, doc);
  }

  /** Listing a value twice only costs time, so the look for it is kept short. */
  private addOpening(value: Extent): void {
    const openings = this.openings;
    for (let i: u32 = 0; i < min<u32>(openings.length, 4); i++) if (openings[i] === value) return;
    openings.push(value);
  }

  private weigh(form: WordForm, doc: u32): void {
    const word = form.word;
    this.mainFound += <u32>(!word.matched && word.role === Role.Main);
    form.nextMatched = word.matched;
    word.matched = form;
    const relevance = word.share * form.form.quality * this.strengths.of(form, this.spans, doc);
    if (word.best && relevance <= word.relevance * (1 + ROUNDING)) return;
    word.best = form;
    word.relevance = relevance;
  }

  /** The points for the best placement of the words, and the fraction that goes with them, if that reaches `wanted`. */
  private fit(grade: Grade, doc: u32, wanted: f64): f64 {
    const relevance = relevanceOfWords(this.words, this.spans);
    let best = pointsApart(this.run.plan, this.mainFound, grade) + relevance;
    const heaviest = this.heaviestForAll();
    if (heaviest === 0) return best;
    for (let i: u32 = 0; i < this.openings.length; i++) {
      const value = this.openings[i];
      const placement = this.alignment.place(startOf(value, doc), value.end - VALUE_GAP);
      if (placement === Placement.Apart) continue;
      const fraction = placement === Placement.Whole ? this.likeness(value) : relevance;
      best = max(best, pointsOf(grade, placement, this.run.plan.weightOf(value.field)) + fraction);
    }
    const ifTogether = pointsOf(grade, Placement.Together, heaviest) + relevance;
    if (ifTogether <= best || ifTogether < wanted) return best;
    const weight = this.windows.heaviest(heaviest);
    return weight > 0 ? max(best, pointsOf(grade, Placement.Together, weight) + relevance) : best;
  }

  /** No heavier property has all the needed words. Zero if one of them is missing. */
  private heaviestForAll(): f64 {
    let least: f64 = 1;
    for (let i: u32 = 0; i < this.words.length; i++) {
      if (this.words[i].isNeeded && this.words[i].heaviest < least) least = this.words[i].heaviest;
    }
    return least;
  }

  /** For a whole value it takes the place of relevance, so that the rest of the document makes no difference. */
  private likeness(value: Extent): f64 {
    const quality = this.alignment.quality;
    // Not only for the grade of completions: "servic" finds both "Service" and "Services" by their stem.
    const length = quality < 1 ? <f64>value.termBytes : 0;
    return 0.5 + 0.49 * quality - length * PER_COMPLETED_BYTE;
  }
}

function tieBreakOf(doc: u32): f64 {
  return scores.get(doc) * PER_DOCUMENT_SCORE;
}

export function newTextScorer(run: Run): TextScorer {
  const scorer = scratchRecord<TextScorer>();
  const words = wordsOf(run);
  scorer.run = run;
  scorer.words = words;
  scorer.spans = newList<v128>();
  scorer.openings = newList<Extent>();
  scorer.strengths = newStrengths(run.plan);
  scorer.forms = newList<WordForm>();
  scorer.alignment = newAlignment(words, scorer.spans);
  scorer.windows = newWindows(run.plan, words, scorer.spans);
  scorer.ceiling = newCeiling(run.plan, words, scorer.strengths, scorer.windows);
  for (let grade: i32 = Grade.Typed; grade <= Grade.Inside; grade++) {
    for (let i: u32 = 0; i < words.length; i++) {
      const forms = words[i].forms;
      for (let j: u32 = 0; j < words[i].formCount; j++) if (forms[j].grade === grade) scorer.forms.push(forms[j]);
    }
  }
  return scorer;
}
