// The order of strings in `sortBy` and in facets. It is the platform's; the core only takes a shortcut for ASCII.

/** English leaves Unicode's default order untailored. */
export const DEFAULT_LOCALE = 'en';

const collators: Record<string, Intl.Collator> = {};
const weightTables: Record<string, Uint8Array> = {};

function newCollator(locale: string, sensitivity?: 'base'): Intl.Collator {
  // A runtime that lacks the locale would otherwise use the user's.
  return new Intl.Collator([locale, DEFAULT_LOCALE], { numeric: true, sensitivity });
}

/** Digits are read as numbers: "a2" comes before "A10". */
export function compareStrings(a: string, b: string, locale = DEFAULT_LOCALE): number {
  collators[locale] ??= newCollator(locale);
  return collators[locale].compare(a, b) || (a < b ? -1 : a > b ? 1 : 0);
}

/** See `Collation.weights` in assembly/collect/collation.ts. */
export function asciiWeights(locale: string): Uint8Array {
  weightTables[locale] ??= findWeights(locale);
  return weightTables[locale];
}

function findWeights(locale: string): Uint8Array {
  const { compare } = newCollator(locale, 'base');
  const printable = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i)).sort(compare);
  const letters = locale === DEFAULT_LOCALE ? [] : printable.filter((character) => /[a-z]/i.test(character));
  // Such as the Danish "aa", which comes after "z". U+FFFF is the greatest of all characters.
  const startsPair = (first: string): boolean =>
    letters.includes(first) &&
    letters.some((second) => compare(first + second, first) <= 0 || compare(first + second, `${first}\uffff`) > 0);
  const weights = new Uint8Array(256);
  let weight = 1;
  for (const [i, character] of printable.entries()) {
    if (compare(character, printable[i - 1] ?? '')) weight++;
    if (weight > 1 && !startsPair(character)) weights[character.charCodeAt(0)] = weight;
  }
  return weights;
}
