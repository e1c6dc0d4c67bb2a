// The relevance of a document's matches, from 0 to 1: BM25F, and a bonus for words that stand close.
import { startOf, VALUE_GAP } from '../../index/documents';
import { fieldExtentCounts, fieldPositionCounts } from '../../index/fields';
import { List, scratchRecord, scratchSlice, zeroedSlice } from '../../memory/arena';
import { Slice } from '../../memory/vec';
import { Plan, Role } from '../../plan/plan';
import { spanAt, Word, WordForm } from './words';

const K1: f64 = 1.5;
const B: f64 = 0.75;
/** A word says more about a title than about a long text. Values that average this many words have no boost. */
const LONG_VALUE: f64 = 100;
const MAX_BOOST: f64 = 3;
/** A property counts its best value in full, and each of the others by this much. */
const FURTHER_VALUES: f64 = 0.1;
/** The share of the weaker word's relevance that two words in their expected places add. */
export const PROXIMITY_BONUS: f64 = 0.3;
/** Words that are further than this from their expected places are not close. */
export const MAX_SLIP: u32 = 8;

/** What the strength of a match depends on, for one run. */
@unmanaged
export class Strengths {
  /** By field: its weight times its boost, and what each position of a value adds to its length's penalty. */
  gains: Slice<f64>;
  perPosition: Slice<f64>;
  /** By field, and all zeros between calls. */
  bestValues: Slice<f64>;
  /** The most that one occurrence can add to a frequency. */
  maxGain: f64;

  /** Below 1. */
  of(form: WordForm, spans: List<v128>, doc: u32): f64 {
    const bestValues = this.bestValues;
    let frequency: f64 = 0;
    for (let at = form.firstSpan; at < form.spanLimit; ) {
      const first = at;
      const value = spanAt(spans, at++).value;
      while (at < form.spanLimit && spanAt(spans, at).value === value) at++;
      const field = <u32>value.field;
      const inValue = this.inValue(field, at - first, value.end - startOf(value, doc) - VALUE_GAP);
      const lead = inValue > bestValues[field] ? inValue - bestValues[field] : 0;
      if (lead > 0) bestValues[field] = inValue;
      frequency += FURTHER_VALUES * inValue + (1 - FURTHER_VALUES) * lead;
    }
    for (let at = form.firstSpan; at < form.spanLimit; at++) bestValues[spanAt(spans, at).value.field] = 0;
    return strengthOf(frequency);
  }

  /** What some occurrences in a value of this length add to a frequency, if it is its property's best. */
  @inline
  inValue(field: u32, occurrences: u32, length: u32): f64 {
    return (this.gains[field] * <f64>occurrences) / (1 - B + <f64>length * this.perPosition[field]);
  }

  /** No match with this many occurrences is stronger. */
  @inline
  bound(occurrences: u32): f64 {
    return strengthOf(<f64>occurrences * this.maxGain);
  }
}

export function strengthOf(frequency: f64): f64 {
  return frequency / (frequency + K1);
}

export function newStrengths(plan: Plan): Strengths {
  const count = fieldExtentCounts.length;
  const strengths = scratchRecord<Strengths>();
  strengths.gains = scratchSlice<f64>(count);
  strengths.perPosition = scratchSlice<f64>(count);
  strengths.bestValues = zeroedSlice<f64>(count);
  for (let field: u32 = 0; field < count; field++) {
    if (fieldExtentCounts[field] === 0) continue;
    const perPosition = fieldExtentCounts[field] / fieldPositionCounts[field];
    const gain = plan.weightOf(field) * min(MAX_BOOST, sqrt(max(1, LONG_VALUE * perPosition)));
    strengths.gains[field] = gain;
    strengths.perPosition[field] = B * perPosition;
    strengths.maxGain = max(strengths.maxGain, gain / (1 - B + B * perPosition));
  }
  return strengths;
}

/** A bound on what a word adds to the relevance, over its own part. Only a main word gets a bonus. */
export function relevanceFactorOf(word: Word): f64 {
  return word.role === Role.Main ? 1 : 1 / (1 + PROXIMITY_BONUS);
}

/** Summed in the text's order, so that rounding does not depend on how a document was found. */
export function relevanceOfWords(words: List<Word>, spans: List<v128>): f64 {
  let sum: f64 = 0;
  let previous: Word | null = null;
  for (let i: u32 = 0; i < words.length; i++) {
    const word = words[i];
    sum += word.relevance;
    if (word.role !== Role.Main) continue;
    if (previous && previous.best && word.best) {
      const slip = leastSlip(previous, word, spans);
      if (slip <= MAX_SLIP) sum += (PROXIMITY_BONUS * min(previous.relevance, word.relevance)) / <f64>(1 + slip);
    }
    previous = word;
  }
  return sum / (1 + PROXIMITY_BONUS);
}

/** How near two words come, in one value, to standing as far apart as they were typed. */
function leastSlip(earlierWord: Word, laterWord: Word, spans: List<v128>): u32 {
  const earlier = changetype<WordForm>(earlierWord.best);
  const later = changetype<WordForm>(laterWord.best);
  const distance = <i32>(laterWord.offset - earlierWord.offset);
  let least = u32.MAX_VALUE;
  for (let a = earlier.firstSpan, b = later.firstSpan; a < earlier.spanLimit && b < later.spanLimit && least > 0; ) {
    const first = spanAt(spans, a);
    const second = spanAt(spans, b);
    const isOneValue = first.value === second.value;
    const slip = <i32>(second.start - first.start) - (isOneValue ? distance : 0);
    if (isOneValue) least = min(least, <u32>abs(slip));
    if (slip > 0) a++;
    else b++;
  }
  return least;
}
