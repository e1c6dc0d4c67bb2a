// Tests of one token. A pattern is `{ accepts }`, and has `prefix` if it takes the terms that start with that.
import { remembered } from './remembered.js';

export const exactly = (text) => ({ accepts: ({ term }) => term === text });

/** Only a compound is completed to a compound. A word reaches one through its first part. */
const completes = (text, { hasPrefixes, kind }) => hasPrefixes && (kind !== 'compound' || /[_'.]/.test(text));

export function startingWith(text) {
  return {
    prefix: text,
    accepts: (token) => token.term === text || (token.term.startsWith(text) && completes(text, token)),
  };
}

export const containing = (text) => ({ accepts: (token) => token.term.includes(text) && completes(text, token) });

/** `kind` is 'stems', 'spellings' or 'parts'. */
export const having = (kind, text) => ({ accepts: (token) => token[kind].includes(text) });

export function havingStart(kind, text) {
  return {
    accepts: (token) => token[kind].some((each) => each === text || (token.hasPrefixes && each.startsWith(text))),
  };
}

/** The words within some edits of `text`, and those that start with something that is. */
export function misspelling(text) {
  const editsTo = remembered((term) => {
    const all = distances(text, term);
    return { whole: all.at(-1), start: Math.min(...all) };
  });
  return {
    whole: (edits) => ({ accepts: ({ term }) => editsTo(term).whole <= edits }),
    start: (edits) => ({ accepts: (token) => editsTo(token.term).start <= edits && completes(text, token) }),
  };
}

export function swapsOf(text) {
  const letters = [...text];
  return letters.slice(1).map((_, i) => letters.toSpliced(i, 2, letters[i + 1], letters[i]).join(''));
}

/** The optimal string alignment distances from `typed` to each start of `term`, the whole of it last. */
function distances(typed, term) {
  const [a, b] = [[...term], [...typed]];
  const table = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    table.push([i]);
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        isSwap ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table.map((row) => row[b.length]);
}
