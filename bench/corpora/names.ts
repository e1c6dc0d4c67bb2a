// Draws seeded names of entries, as people type them.
import { Random } from '../../test/support/random.js';
import { QuerySource } from './queries.js';
import type { NamedEntry } from './texts.js';

export interface Typing {
  text: string;
  /** The name that was meant. */
  name: string;
}

const SAMPLE_SIZE = 1000;
const QUICK_SAMPLE_SIZE = 100;
/** A word is common if it is among this many names of one word that most entries use. */
const COMMON_WORDS = 3000;
/** At least three letters in the last word, so that one is left without the last two. */
const SEVERAL_WORDS = /^([a-z]+ )+[a-z]{3,}$/;
/** The shortest word in which `typos: 'auto'` forgives a swap. */
const SHORTEST_SWAPPED = 4;

/** Without case and punctuation. Spaces count: "icecream" is another name than "ice cream". */
export function plainName(name: string): string {
  return (
    name
      .toLowerCase()
      .replaceAll("'", '')
      .match(/[a-z0-9]+/g) ?? []
  ).join(' ');
}

function sample(names: string[], size: number, random: Random): string[] {
  const rest = [...names];
  return Array.from({ length: Math.min(size, names.length) }, () => rest.splice(random.int(0, rest.length - 1), 1)[0]);
}

/** Each place where a letter differs from the next, in a word that is long enough. */
function placesToSwap(name: string): number[] {
  return [...name.matchAll(/[a-z]+/g)]
    .filter(([word]) => word.length >= SHORTEST_SWAPPED)
    .flatMap(({ 0: word, index }) => Array.from({ length: word.length - 1 }, (_, i) => index + i))
    .filter((at) => name[at] !== name[at + 1]);
}

export function drawTypings(entries: NamedEntry[], { isQuick }: { isQuick: boolean }) {
  const size = isQuick ? QUICK_SAMPLE_SIZE : SAMPLE_SIZE;
  const random = new Random(13);
  const names = new Set(entries.flatMap((entry) => entry.names.map((name) => name.toLowerCase())));
  const documents = entries.map(({ id, names, gloss }) => ({ id, names: names.join(', '), gloss }));
  const { ranked } = new QuerySource({ fields: ['names', 'gloss'], documents });
  const common = sample(ranked.filter((word) => names.has(word)).slice(0, COMMON_WORDS), size, random);
  const several = sample(
    [...names].filter((name) => SEVERAL_WORDS.test(name) && placesToSwap(name).length > 0),
    size,
    random,
  );
  const typed = (meant: string[], type: (name: string) => string): Typing[] =>
    meant.map((name) => ({ text: type(name), name }));
  return {
    word: typed(common, (name) => name),
    words: typed(several, (name) => name),
    unfinished: typed(several, (name) => name.slice(0, -2)),
    swapped: typed(several, (name) => {
      const at = random.pick(placesToSwap(name));
      return name.slice(0, at) + name[at + 1] + name[at] + name.slice(at + 2);
    }),
    joined: typed(several, (name) => name.replace(' ', '')),
  };
}
