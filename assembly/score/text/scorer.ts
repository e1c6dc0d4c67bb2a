// The score of one document for typed text.
//
// The document is scored once for each grade, with the matches of that grade and the closer ones, and the best score
// counts. So a further match never lowers a score, and a rough grade's terms are not even looked up while no document
// could gain from them.
import { Extent, extentAt, firstExtentOf, scores, startOf, VALUE_GAP } from '../../index/documents';
import { fieldClasses } from '../../index/fields';
import { cursorOf } from '../../match/cursors';
import { Run } from '../../match/run';
import { List, newList, scratchRecord, zeroedSlice } from '../../memory/arena';
import { Slice } from '../../memory/vec';
import { Grade, Role } from '../../plan/plan';
import { Alignment, newAlignment } from './alignment';
import { MAX_FRACTION, Placement, POINTS_PER_WORD, pointsOf } from './points';
import { relevanceOfWords, strengthOf } from './relevance';
import { newWindows, Windows } from './together';
import { spanAt, Word, WordForm, wordsOf } from './words';

/** Scores are rounded up to these, so that equal matches tie in whatever order their parts were added. */
const STEPS_PER_POINT: f64 = <f64>((<u64>1) << 36);
/** For each point of a document's own score, which has 31 bits: enough to break a tie, and hardly more. */
const PER_DOCUMENT_SCORE: f64 = 1 / <f64>((<u64>1) << 44);
/** What each byte costs a whole value that completes the text. More than a document's own score can make up. */
const PER_COMPLETED_BYTE: f64 = 1 / <f64>(1 << 12);

@unmanaged
export class TextScorer {
  run: Run;
  words: List<Word>;
  mainCount: u32;
  /** A bit for each grade that some form has. */
  grades: u32;
  alignment: Alignment;
  windows: Windows;
  bestByField: Slice<f64>;

  // Of the document.
  spans: List<v128>;
  /** The values that start with a match. */
  openings: List<Extent>;
  private mainFound: u32;
  private neededFound: u32;

  /** For a document with this many of the main words, wherever they stand. */
  @inline
  pointsForWords(count: u32): f64 {
    const plan = this.run.plan;
    return plan.needsAllWords || plan.isProse ? 0 : <f64>(count - 1) * POINTS_PER_WORD;
  }

  /** Prose that lacks a word has only its relevance. */
  @inline
  pointsApart(count: u32, grade: Grade): f64 {
    return this.run.plan.isProse && count < this.mainCount ? 0 : pointsOf(grade, Placement.Apart, 1);
  }

  /** No score that needs a match of this grade is as high. */
  @inline
  ceilingOf(grade: Grade): f64 {
    return this.pointsForWords(this.mainCount) + pointsOf(grade, Placement.Whole, 1) + MAX_FRACTION;
  }

  /** Exact if it reaches `wanted`, and otherwise some lower number. Zero if the document does not match. */
  score(doc: u32, wanted: f64): f64 {
    this.forgetDocument();
    const leastMain = this.run.plan.needsAllWords ? this.mainCount : 1;
    let best: f64 = 0;
    for (let grades = this.grades; grades; grades &= grades - 1) {
      const grade: Grade = ctz(grades);
      if (this.ceilingOf(grade) < max(best, wanted)) break;
      if (!this.readGrade(grade, doc) || this.mainFound < leastMain) continue;
      const score = this.pointsForWords(this.mainFound) + this.fit(grade, doc);
      assert(score + <f64>i32.MAX_VALUE * PER_DOCUMENT_SCORE < this.ceilingOf(grade), 'a score is above its ceiling');
      best = max(best, score);
    }
    return best > 0 ? ceil(best * STEPS_PER_POINT) / STEPS_PER_POINT + scores.get(doc) * PER_DOCUMENT_SCORE : 0;
  }

  private forgetDocument(): void {
    this.spans.length = 0;
    this.openings.length = 0;
    this.mainFound = 0;
    this.neededFound = 0;
    for (let i: u32 = 0; i < this.words.length; i++) {
      const word = this.words[i];
      word.readCount = 0;
      word.best = null;
      word.relevance = 0;
    }
  }

  /** Returns whether it has any match. */
  private readGrade(grade: Grade, doc: u32): bool {
    const spanCount = this.spans.length;
    for (let i: u32 = 0; i < this.words.length; i++) {
      const word = this.words[i];
      for (; word.readCount < word.formCount && word.forms[word.readCount].form.grade === grade; word.readCount++) {
        const form = word.forms[word.readCount];
        form.firstSpan = this.spans.length;
        if (cursorOf(this.run, form.matcher, this.run.candidates).seek(doc) === doc) this.readSpans(form, doc);
        form.spanLimit = this.spans.length;
        if (form.spanLimit > form.firstSpan) this.weigh(form, doc);
      }
    }
    return this.spans.length > spanCount;
  }

  private readSpans(form: WordForm, doc: u32): void {
    const spans = this.spans;
    const cursor = form.matcher.cursor;
    const terms = form.form.terms;
    const allowedFields = form.word.allowedFields;
    let value = firstExtentOf(doc);
    let previous = u32.MAX_VALUE;
    spans.reserve(cursor.frequency);
    for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; at++) {
      const position = cursor.block.position(at);
      // Several of the terms can stand at one position, which is one match.
      if (position === previous) continue;
      previous = position;
      const start = terms.startAt(position);
      value = extentAt(value, start);
      if (allowedFields && !allowedFields[value.field]) continue;
      const span = spanAt(spans, spans.length++);
      span.start = start;
      span.end = min(start + terms.widthAt(position), value.end - VALUE_GAP);
      span.value = value;
      span.form = form;
      if (start === startOf(value, doc)) this.addOpening(value);
    }
  }

  /** One that several forms start may be listed again, unless the document has few. */
  private addOpening(value: Extent): void {
    const openings = this.openings;
    for (let i: u32 = 0; i < min<u32>(openings.length, 4); i++) if (openings[i] === value) return;
    openings.push(value);
  }

  private weigh(form: WordForm, doc: u32): void {
    const word = form.word;
    const strength = strengthOf(form, this.spans, doc, this.run.plan, this.bestByField);
    const relevance = word.share * form.form.quality * strength;
    if (word.best && relevance <= word.relevance) return;
    if (!word.best) {
      this.mainFound += <u32>(word.role === Role.Main);
      this.neededFound += <u32>word.isNeeded;
    }
    word.best = form;
    word.relevance = relevance;
  }

  /** The points for the best placement of the words, and the fraction that goes with them. */
  private fit(grade: Grade, doc: u32): f64 {
    const relevance = relevanceOfWords(this.words, this.spans);
    let best = this.pointsApart(this.mainFound, grade) + relevance;
    if (this.neededFound < this.windows.neededCount) return best;
    for (let i: u32 = 0; i < this.openings.length; i++) {
      const value = this.openings[i];
      const placement = this.alignment.place(startOf(value, doc), value.end - VALUE_GAP);
      if (placement === Placement.Apart) continue;
      const fraction = placement === Placement.Whole ? this.likeness(grade, value) : relevance;
      best = max(best, pointsOf(grade, placement, this.run.plan.weightOf(value.field)) + fraction);
    }
    if (best >= pointsOf(grade, Placement.Together, 1) + relevance) return best;
    const weight = this.windows.heaviest();
    return weight > 0 ? max(best, pointsOf(grade, Placement.Together, weight) + relevance) : best;
  }

  /** For a whole value it takes the place of relevance, so that the rest of the document makes no difference. */
  private likeness(grade: Grade, value: Extent): f64 {
    const length = grade >= Grade.Unfinished ? <f64>value.termBytes : 0;
    return 0.5 + 0.49 * this.alignment.quality - length * PER_COMPLETED_BYTE;
  }
}

export function newTextScorer(run: Run): TextScorer {
  const scorer = scratchRecord<TextScorer>();
  const words = wordsOf(run);
  scorer.run = run;
  scorer.words = words;
  scorer.spans = newList<v128>();
  scorer.openings = newList<Extent>();
  scorer.bestByField = zeroedSlice<f64>(fieldClasses.length);
  scorer.alignment = newAlignment(words, scorer.spans);
  scorer.windows = newWindows(run.plan, words, scorer.spans);
  for (let i: u32 = 0; i < words.length; i++) {
    scorer.mainCount += <u32>(words[i].role === Role.Main);
    for (let j: u32 = 0; j < words[i].formCount; j++) scorer.grades |= 1 << words[i].forms[j].form.grade;
  }
  return scorer;
}
