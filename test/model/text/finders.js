// Tests of one position of a value. A finder's `widthsAt(value, start)` says how many positions each match that starts
// there takes up. One that matches single tokens also has their `patterns`.
import { exactly, startingWith } from './patterns.js';

const NONE = [];

function holds(patterns, value, position) {
  for (const token of value.at[position] ?? NONE) for (const { accepts } of patterns) if (accepts(token)) return true;
  return false;
}

export function anyOf(patterns, width = 1) {
  return { patterns, widthsAt: (value, start) => (holds(patterns, value, start) ? [width] : NONE) };
}

/** Each step is `{ patterns, offset }`. */
export function inARow(steps, width) {
  if (steps.length === 1) return anyOf(steps[0].patterns, width);
  const isAt = (value, start) => steps.every(({ patterns, offset }) => holds(patterns, value, start + offset));
  return { widthsAt: (value, start) => (isAt(value, start) ? [width] : NONE) };
}

/** Typed tokens, as written. If `isOpen`, the last may be the start of a word. */
export function phraseOf(pieces, isOpen = false) {
  const [first, last] = [pieces[0], pieces.at(-1)];
  const steps = pieces.map((piece) => ({
    patterns: [(isOpen && piece === last ? startingWith : exactly)(piece.term)],
    offset: piece.position - first.position,
  }));
  return inARow(steps, last.position - first.position + (last.kind === 'pair' ? 2 : 1));
}

/** Every list of pieces that spells a start of `text`, where `choicesFor(i)` are those that may come `i`th. */
function startsSpelt(text, choicesFor, index = 0) {
  return choicesFor(index)
    .filter((piece) => text.startsWith(piece))
    .flatMap((piece) => [
      [piece],
      ...startsSpelt(text.slice(piece.length), choicesFor, index + 1).map((rest) => [piece, ...rest]),
    ]);
}

const termsFrom = (value, start) => (index) => (value.at[start + index] ?? NONE).map(({ term }) => term);
const singlesIn = (pieces) => pieces.filter((piece) => [...piece].length === 1).length;

/** Only a long number is the same in groups: "1 2" is not "12". */
export const keepsNumbers = (pieces) => !/\d \d/.test(pieces.join(' ')) || Buffer.byteLength(pieces.join('')) >= 5;

function isCutOf(text, pieces) {
  const areWords = pieces.length <= 5 && singlesIn(pieces) <= 1;
  const areInitials = pieces.length <= 8 && singlesIn(pieces) === pieces.length;
  return pieces.length > 1 && pieces.join('') === text && (areWords || areInitials) && keepsNumbers(pieces);
}

const mayStart = (text, tokens) => tokens.some(({ term }) => text.startsWith(term));

/** Words in a row that together spell the text. */
export function writtenApart(text) {
  return {
    widthsAt(value, start) {
      if (!mayStart(text, value.at[start])) return NONE;
      const cuts = startsSpelt(text, termsFrom(value, start)).filter((pieces) => isCutOf(text, pieces));
      return [...new Set(cuts.map(({ length }) => length))];
    },
  };
}

/** The same where the last word is only begun. */
export function begunApart(text) {
  return {
    widthsAt(value, start) {
      if (!mayStart(text, value.at[start])) return NONE;
      const heads = startsSpelt(text, termsFrom(value, start)).filter((pieces) => {
        const rest = text.slice(pieces.join('').length);
        const isAllowed =
          rest && pieces.length < 5 && singlesIn([...pieces, rest]) <= 1 && keepsNumbers([...pieces, rest]);
        return isAllowed && holds([startingWith(rest)], value, start + pieces.length);
      });
      return [...new Set(heads.map(({ length }) => length + 1))];
    },
  };
}

/** One word whose parts spell the text, in any order. */
export function madeOfParts(text) {
  const spells = ({ parts }) => startsSpelt(text, () => parts).some((pieces) => isCutOf(text, pieces));
  return { widthsAt: (value, start) => (value.at[start].some(spells) ? [1] : NONE) };
}
