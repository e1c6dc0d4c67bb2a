// Ranking for people. Each property is scored by itself, with BM25 against that property's average length, and the
// sum is a match's strength. A form's tier turns strength into a score, and words that stand close add a bonus.
import { extentAt, firstExtentOf, totals } from '../index/documents';
import { fieldExtentCounts, fieldWordCounts } from '../index/fields';
import { Slice } from '../memory/vec';
import { Form } from '../plan/plan';
import { Cursor } from '../postings/cursor';

const K1: f64 = 1.2;
const B: f64 = 0.75;
/** The share of the weaker word's score that two words in their expected places add. */
export const PROXIMITY_BONUS: f64 = 0.3;
/** What one occurrence can add at most. */
const MAX_STRENGTH_PER_OCCURRENCE: f64 = (K1 + 1) / (1 + K1 * (1 - B));

export function strengthOf(cursor: Cursor, doc: u32, allowedFields: Slice<u8> | null, weights: Slice<f64> | null): f64 {
  const block = cursor.block;
  let extent = firstExtentOf(doc);
  let strength: f64 = 0;
  for (let at = cursor.firstOccurrence, end = at + cursor.frequency; at < end; ) {
    const first = at;
    extent = extentAt(extent, block.position(at++));
    while (at < end && block.position(at) < extent.end) at++;
    const field = <u32>extent.field;
    if (allowedFields && !allowedFields[field]) continue;
    const frequency = <f64>(at - first);
    const relativeLength = (<f64>extent.wordCount * fieldExtentCounts[field]) / fieldWordCounts[field];
    const saturation = (frequency * (K1 + 1)) / (frequency + K1 * (1 - B + B * relativeLength));
    strength += weights ? weights[field] * saturation : saturation;
  }
  return strength;
}

export function tierScore(form: Form, strength: f64): f64 {
  return (
    form.floor + (form.damping > 0 ? (form.gain * strength) / (1 + form.damping * strength) : form.gain * strength)
  );
}

/** No match with this many occurrences is stronger. */
export function maxStrength(frequency: f64): f64 {
  return min(frequency * MAX_STRENGTH_PER_OCCURRENCE, (K1 + 1) * <f64>totals.maxExtents);
}

/** For two words whose cursors are at one document, and that are expected `distance` positions apart. */
export function proximityBonus(earlier: Cursor, later: Cursor, distance: i32, weakerScore: f64): f64 {
  let a = earlier.firstOccurrence;
  let b = later.firstOccurrence;
  const aEnd = a + earlier.frequency;
  const bEnd = b + later.frequency;
  let leastSlip = i32.MAX_VALUE;
  while (a < aEnd && b < bEnd && leastSlip > 0) {
    const slip = <i32>(later.block.position(b) - earlier.block.position(a)) - distance;
    leastSlip = min(leastSlip, abs(slip));
    if (slip > 0) a++;
    else b++;
  }
  return (PROXIMITY_BONUS * weakerScore) / (1 + <f64>leastSlip);
}
