// Tests of one token. A pattern is `{ accepts }`, and has `prefix` if it takes the words that start with that.

export const exactly = (text) => ({ accepts: ({ term }) => term === text });
export const withStem = (stem) => ({ accepts: ({ stems }) => stems.includes(stem) });

/** Only a compound is completed to a compound. A word reaches one through its first part. */
const completes = (text, { hasPrefixes, kind }) => hasPrefixes && (kind !== 'compound' || /[_'.]/.test(text));

export function startingWith(text) {
  return {
    prefix: text,
    accepts: (token) => token.term === text || (token.term.startsWith(text) && completes(text, token)),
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

export function remembered(compute, known = new Map()) {
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key);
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
