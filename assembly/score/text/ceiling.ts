// An upper bound on a document's score, from one look at each occurrence and with nothing sorted. It is close enough
// that few documents besides the best are scored in full.
import { Extent, firstExtentOf, VALUE_GAP } from '../../index/documents';
import { extentAfter, findExtent, lastExtentOf } from '../../index/extents';
import { Posting, PostingTable } from '../../match/posting-table';
import { List, scratchRecord } from '../../memory/arena';
import { Grade, Plan, Role, Terms } from '../../plan/plan';
import { Placement, pointsApart, pointsForWords, pointsOf } from './points';
import { PROXIMITY_BONUS, Strengths, strengthOf } from './relevance';
import { Windows } from './together';
import { Word, WordForm } from './words';

/** Covers the rounding of sums that the score takes in another order. */
const SLACK: f64 = 1e-9;
/** Returned in place of a grade. */
const ABSENT = -1;

@unmanaged
export class Ceiling {
  plan: Plan;
  words: List<Word>;
  strengths: Strengths;
  /** Positions are grouped into cells of this many bits, so that words that are together lie in two neighbouring ones. */
  cellBits: u32;
  /** False for one word, which is together wherever it stands. */
  needsWindows: bool;

  // Of the document.
  private table: PostingTable;
  private firstValue: Extent;
  private lastValue: Extent;
  /** The most points that all the words so far leave possible, by placement. */
  private together: f64;
  private start: f64;
  private whole: f64;
  /** A bit for each cell, modulo 64, in which a window with all the words so far could begin. */
  private windows: u64;

  // Of one form in it: the cells that it stands in, and the heaviest property in which it allows each placement.
  private cells: u64;
  private weightTogether: f64;
  private weightAtStart: f64;
  private weightAsWhole: f64;

  /** Without the document's own score. */
  of(table: PostingTable): f64 {
    const words = this.words;
    this.table = table;
    let mainFound: u32 = 0;
    let gradeApart: i32 = Grade.Typed;
    let gradePlaced: i32 = Grade.Typed;
    let isComplete = true;
    for (let i: u32 = 0; i < words.length; i++) {
      if (!words[i].isNeeded) continue;
      const grade = this.closestGrade(words[i]);
      if (grade === ABSENT) isComplete = false;
      gradePlaced = max(gradePlaced, grade);
      if (words[i].role !== Role.Main) continue;
      mainFound += <u32>(grade !== ABSENT);
      gradeApart = max(gradeApart, grade);
    }
    if (mainFound < this.plan.leastMainCount) return 0;
    const relevance = this.readWords(gradePlaced);
    let best = pointsApart(this.plan, mainFound, gradeApart) + relevance;
    if (isComplete)
      best = max(max(best, this.whole + 1), max(this.start, this.windows ? this.together : 0) + relevance);
    return pointsForWords(this.plan, mainFound) + best + SLACK;
  }

  @inline
  private closestGrade(word: Word): i32 {
    for (let i: u32 = 0; i < word.formCount; i++) {
      if (this.table.firstPostings[word.forms[i].terms.index]) return word.forms[i].grade;
    }
    return ABSENT;
  }

  /** Returns the relevance, as if neighbours all stood as they were typed. No placement has a closer grade than this. */
  private readWords(grade: Grade): f64 {
    this.firstValue = firstExtentOf(this.table.doc);
    this.lastValue = lastExtentOf(this.table.doc);
    this.together = Infinity;
    this.start = Infinity;
    this.whole = Infinity;
    this.windows = u64.MAX_VALUE;
    let sum: f64 = 0;
    let previous: f64 = 0;
    for (let i: u32 = 0; i < this.words.length; i++) {
      const word = this.words[i];
      const relevance = word.share * (word.isNeeded ? this.readWord(word, grade) : this.countWord(word));
      sum += relevance;
      if (word.role !== Role.Main) continue;
      sum += PROXIMITY_BONUS * lesser(previous, relevance);
      previous = relevance;
    }
    return sum / (1 + PROXIMITY_BONUS);
  }

  /** Returns its strength. A word that needs no place is common, and its many positions are not worth reading. */
  private countWord(word: Word): f64 {
    let strength: f64 = 0;
    for (let i: u32 = 0; i < word.formCount; i++) {
      const form = word.forms[i];
      let count: u32 = 0;
      let posting = this.table.firstPostings[form.terms.index];
      while (posting !== null) {
        count += posting.frequency;
        posting = posting.nextOfTerms;
      }
      if (count > 0) strength = greater(strength, form.form.quality * this.strengths.bound(count));
    }
    return strength;
  }

  /** Returns its strength. */
  private readWord(word: Word, leastGrade: Grade): f64 {
    let strength: f64 = 0;
    let together: f64 = -1;
    let start: f64 = -1;
    let whole: f64 = -1;
    this.cells = 0;
    for (let i: u32 = 0; i < word.formCount; i++) {
      const form = word.forms[i];
      const first = this.table.firstPostings[form.terms.index];
      if (first === null) continue;
      strength = greater(strength, form.form.quality * strengthOf(this.readForm(form, first)));
      const grade = max<i32>(leastGrade, form.grade);
      together = greater(together, pointsOf(grade, Placement.Together, this.weightTogether));
      if (this.weightAtStart > 0) start = greater(start, pointsOf(grade, Placement.Start, this.weightAtStart));
      if (this.weightAsWhole > 0) whole = greater(whole, pointsOf(grade, Placement.Whole, this.weightAsWhole));
    }
    this.together = lesser(this.together, together);
    this.start = lesser(this.start, start);
    this.whole = lesser(this.whole, whole);
    this.windows &= this.cells | rotr<u64>(this.cells, 1);
    return strength;
  }

  /** Returns its weighted frequency. */
  @inline
  private readForm(form: WordForm, first: Posting): f64 {
    this.weightTogether = 0;
    this.weightAtStart = 0;
    this.weightAsWhole = 0;
    let frequency: f64 = 0;
    let posting: Posting | null = first;
    while (posting !== null) {
      frequency += this.readPosting(posting, form.word, form.terms);
      posting = posting.nextOfTerms;
    }
    return frequency;
  }

  private readPosting(posting: Posting, word: Word, terms: Terms): f64 {
    const cellBits = this.cellBits;
    let cells = this.cells;
    let frequency: f64 = 0;
    let value = this.firstValue;
    let valueStart: u32 = 0;
    let valueLimit: u32 = 0;
    let weight: f64 = 0;
    let perOccurrence: f64 = 0;
    const count = posting.frequency;
    let i: u32 = 0;
    while (i < count) {
      const position = posting.position(i++);
      const start = terms.startAt(position);
      if (start >= valueLimit) {
        const last = this.lastValue;
        value = inline.always(findExtent(value, last, start));
        valueStart = value === this.firstValue ? 0 : extentAfter(value, -1).end;
        valueLimit = value.end;
        weight = this.plan.weightOf(value.field);
        perOccurrence = this.strengths.inValue(value.field, 1, valueLimit - valueStart - VALUE_GAP);
        this.weightTogether = greater(this.weightTogether, weight);
      }
      frequency += perOccurrence;
      cells |= (<u64>1) << (<u64>(start >> cellBits));
      if (word.mayBegin(start - valueStart)) {
        this.weightAtStart = greater(this.weightAtStart, weight);
        if (word.mayEnd(start + terms.widthAt(position), value))
          this.weightAsWhole = greater(this.weightAsWhole, weight);
      } else if (value === this.lastValue) break;
    }
    // The rest of the last value is all alike.
    this.cells = i < count && this.needsWindows ? cells | posting.cellsFrom(i, cellBits + terms.widthBits) : cells;
    return frequency + <f64>(count - i) * perOccurrence;
  }
}

// Unlike `max` and `min`, these need not care for NaN, and are one instruction.
function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function newCeiling(plan: Plan, words: List<Word>, strengths: Strengths, windows: Windows): Ceiling {
  const ceiling = scratchRecord<Ceiling>();
  ceiling.plan = plan;
  ceiling.words = words;
  ceiling.strengths = strengths;
  ceiling.cellBits = 32 - clz(windows.reach);
  ceiling.needsWindows = windows.neededCount > 1;
  return ceiling;
}
