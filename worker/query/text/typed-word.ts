// One typed word, and how loosely it may match.
import type { TextSearchSpec } from '../../../wire/specs.js';

export interface TypedWord {
  /** Folded. */
  term: string;
  written: string;
  isPrefix: boolean;
  maxEdits: number;
  /** Its one edit may only swap two neighbours. */
  swapsOnly: boolean;
}

export function typedWord(
  term: string,
  written: string,
  isPrefix: boolean,
  typos: TextSearchSpec['typos'] = 0,
): TypedWord {
  const length = typos === 0 ? 0 : [...term].length;
  const byLength = length < 4 || /\d/.test(term) ? 0 : length < 9 ? 1 : 2;
  // At least one letter has to be right, or every word would match.
  const maxEdits = typos === 'auto' ? byLength : Math.max(0, Math.min(typos, length - 1));
  return { term, written, isPrefix, maxEdits, swapsOnly: typos === 'auto' && length === 4 };
}

/** The term with each pair of neighbours swapped. */
export function swapsOf(term: string): string[] {
  const letters = [...term];
  return letters.slice(1).map((letter, i) => letters.toSpliced(i, 2, letter, letters[i]).join(''));
}
