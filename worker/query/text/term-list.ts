/** Finds terms by their start or through typos. Most are ruled out by their letters alone, without being read. */
export class TermList {
  private readonly terms: string[];
  private readonly letterSets: Int32Array;

  constructor(terms: Iterable<string>) {
    this.terms = [...terms];
    this.letterSets = new Int32Array(this.terms.map(letterSetOf));
  }

  startingWith(prefix: string): string[] {
    const { terms, letterSets } = this;
    const wanted = letterSetOf(prefix);
    const found: string[] = [];
    for (let at = 0; at < terms.length; at++) {
      if ((wanted & ~letterSets[at]) === 0 && terms[at].startsWith(prefix)) found.push(terms[at]);
    }
    return found;
  }

  within(maxEdits: number, word: string): string[] {
    const { terms, letterSets } = this;
    const wanted = letterSetOf(word);
    const letters = [...word];
    const found: string[] = [];
    for (let at = 0; at < terms.length; at++) {
      // An edit takes at most one letter from the set, and adds at most one.
      if (hasMoreBits(wanted & ~letterSets[at], maxEdits) || hasMoreBits(letterSets[at] & ~wanted, maxEdits)) continue;
      if (isWithin(maxEdits, letters, [...terms[at]], 0, 0)) found.push(terms[at]);
    }
    return found;
  }
}

/** A bit for each code point, which it shares with every 32nd. */
function letterSetOf(term: string): number {
  let set = 0;
  for (const letter of term) set |= 1 << (letter.codePointAt(0) ?? 0);
  return set;
}

function hasMoreBits(set: number, count: number): boolean {
  let rest = set;
  for (let i = 0; i < count; i++) rest &= rest - 1;
  return rest !== 0;
}

/**
 * Whether `a` from `aStart` and `b` from `bStart` differ by at most `edits`, by optimal string alignment: an edit drops,
 * adds or replaces a letter, or swaps two neighbours. For two edits, trying each is cheaper than filling a table.
 */
function isWithin(edits: number, a: string[], b: string[], aStart: number, bStart: number): boolean {
  if (Math.abs(a.length - aStart - (b.length - bStart)) > edits) return false;
  let i = aStart;
  let j = bStart;
  for (; i < a.length && a[i] === b[j]; i++) j++;
  if (i === a.length || j === b.length) return true;
  if (edits === 0) return false;
  return (
    isWithin(edits - 1, a, b, i + 1, j + 1) ||
    isWithin(edits - 1, a, b, i + 1, j) ||
    isWithin(edits - 1, a, b, i, j + 1) ||
    (a[i] === b[j + 1] && a[i + 1] === b[j] && isWithin(edits - 1, a, b, i + 2, j + 2))
  );
}
