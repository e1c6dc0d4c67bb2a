// What each kind of match is worth. Its grade sets the points, and its quality orders the matches within a grade.
import { Grade } from '../../core/abi.generated.js';
import type { Tier } from '../../core/plan.js';

function tier(grade: Grade, quality: number, setsRarity = false): Tier {
  return { grade, quality, setsRarity };
}

export const VERBATIM = tier(Grade.Typed, 1);
/** A text of one word puts that very word first. Among several, a strong match of another form may beat a weak one. */
export const OTHER_ACCENTS = { alone: tier(Grade.Related, 0.97, true), amongWords: tier(Grade.Typed, 0.97, true) };
export const STEM = { alone: tier(Grade.Related, 0.95, true), amongWords: tier(Grade.Typed, 0.95, true) };

/** Joined, split, or in another spelling. */
export const RESPELT = tier(Grade.Related, 0.9);
/** Traditional for simplified characters, or the reverse. */
export const VARIANT = tier(Grade.Related, 0.9, true);
export const SYNONYM = tier(Grade.Related, 0.8, true);
/** The pieces of a compound without its punctuation, which make it commoner than it is as typed. */
export const PIECES = tier(Grade.Related, 0.8, true);
export const PART = tier(Grade.Related, 0.6);
export const PAIR = tier(Grade.Related, 0.6, true);

export const COMPLETED_WITH_ACCENTS = tier(Grade.Unfinished, 0.55);
export const COMPLETED = tier(Grade.Unfinished, 0.5);
/** The start of a joined, split or respelt word, of a synonym's key, or of an ending: "runni" for "run". */
export const COMPLETED_LOOSELY = tier(Grade.Unfinished, 0.4);
export const COMPLETED_PART = tier(Grade.Unfinished, 0.3);

/** By the number of edits. */
export const TYPOS = [
  { whole: tier(Grade.OneTypo, 0.35), started: tier(Grade.OneTypo, 0.25) },
  { whole: tier(Grade.TwoTypos, 0.2), started: tier(Grade.TwoTypos, 0.15) },
];
export const MISSPELT_SYNONYM = tier(Grade.OneTypo, 0.2);

export const INSIDE = tier(Grade.Inside, 0.1);
