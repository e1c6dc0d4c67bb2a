// The whole points of a text score, which docs/text.md explains. All else that a score holds adds up to less than one.
import { Grade, Plan } from '../../plan/plan';

/** Where the typed words stand. */
export const enum Placement {
  Apart,
  Together,
  Start,
  Whole,
}

// biome-ignore format: a row for each grade, and a column for each placement
const POINTS = memory.data<u8>([
  9, 17, 18, 21,
  8, 15, 16, 20,
  7, 12, 13, 14,
  4,  5,  6, 11,
  1,  2,  3, 10,
  0,  0,  0,  0,
]);
/** A value that is the text, as typed or in a related form, gets this even in the lightest property. */
const LEAST_FOR_WHOLE: f64 = 19;
/** For each further word of a short text that need not match in full. More than any placement gets. */
const POINTS_PER_WORD: f64 = 32;
/** Above what relevance and the document's own score add together. */
export const MAX_FRACTION: f64 = 1.001;

/** A lighter property keeps only a part of what the placement gains. `weight` is at most 1. */
export function pointsOf(grade: Grade, placement: Placement, weight: f64): f64 {
  const row = POINTS + grade * 4;
  const least = placement === Placement.Whole && grade <= Grade.Related ? LEAST_FOR_WHOLE : <f64>load<u8>(row);
  return least + weight * weight * (<f64>load<u8>(row + placement) - least);
}

/** For a document with this many of the main words, wherever they stand. */
export function pointsForWords(plan: Plan, count: u32): f64 {
  return plan.needsAllWords || plan.isProse ? 0 : <f64>(<i32>count - 1) * POINTS_PER_WORD;
}

/** Prose that lacks a word has only its relevance. */
export function pointsApart(plan: Plan, count: u32, grade: Grade): f64 {
  return plan.isProse && count < plan.mainCount ? 0 : pointsOf(grade, Placement.Apart, 1);
}
