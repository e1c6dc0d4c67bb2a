// Draws seeded queries from a corpus, each with the number of hits that any engine has to return.
import { Random } from '../../test/support/random.js';
import type { Corpus } from './texts.js';

/** Names the search that an engine runs. */
export type Shape = 'word' | 'and' | 'or' | 'prefix' | 'phrase' | 'typo';

export interface Query {
  shape: Shape;
  words: string[];
  leastHits: number;
}

export interface Kind {
  label: string;
  shape: Shape;
  /** These are the slow ones for most engines. */
  hasCommonWords: boolean;
  queries: Query[];
}

export const PAGE_SIZE = 10;
const QUERIES_PER_KIND = 60;

/** Takes each rank once, out of order, so that a sample of the first few does not have only the costliest. */
const scatter = (i: number) => (30 + i * 37) % QUERIES_PER_KIND;

const KINDS: {
  label: string;
  shape: Shape;
  hasCommonWords?: boolean;
  draw(source: QuerySource, i: number): string[];
}[] = [
  {
    label: 'One of the 60 commonest words',
    shape: 'word',
    hasCommonWords: true,
    draw: (source, i) => [source.ranked[scatter(i)]],
  },
  { label: 'Word of rank 200 to 1,000', shape: 'word', draw: (source) => [source.wordOfRank(200, 1000)] },
  { label: 'Word of rank 5,000 to 15,000', shape: 'word', draw: (source) => [source.wordOfRank(5000, 15000)] },
  { label: 'Two words, AND', shape: 'and', hasCommonWords: true, draw: (source) => source.adjacentWords(2) },
  { label: 'Three words, AND', shape: 'and', hasCommonWords: true, draw: (source) => source.adjacentWords(3) },
  { label: 'Three words, OR', shape: 'or', hasCommonWords: true, draw: (source) => source.adjacentWords(3) },
  { label: 'Three-letter prefix', shape: 'prefix', draw: (source) => [source.longWord(3).slice(0, 3)] },
  { label: 'Two-word phrase', shape: 'phrase', hasCommonWords: true, draw: (source) => source.adjacentWords(2) },
  { label: 'One typo', shape: 'typo', draw: (source) => [source.longWord(5)] },
];

/** Letters between spaces, which are a word to every tokenizer. Punctuation may follow. */
const PLAIN_WORD = /(?<=^|[ \n])[a-z]{1,24}(?=[,;.]?(?:[ \n]|$))/g;

export class QuerySource {
  readonly random = new Random(1);
  readonly texts: string[];
  /** The plain words, from the one that most documents have. */
  readonly ranked: string[];
  /** For each plain word, the positions in `texts` of the documents that have it. */
  private readonly holders = new Map<string, Set<number>>();
  private readonly prefixHolders = new Map<string, Set<number>>();

  constructor({ fields, documents }: Corpus) {
    this.texts = documents.map((document) => fields.map((field) => document[field].toLowerCase()).join('\n'));
    this.texts.forEach((text, at) => {
      for (const word of text.match(PLAIN_WORD) ?? []) {
        if (!this.holders.get(word)?.add(at)) this.holders.set(word, new Set([at]));
      }
    });
    this.ranked = [...this.holders].sort(([, a], [, b]) => b.size - a.size).map(([word]) => word);
  }

  /** `KINDS`, each with its `queries`. */
  drawKinds(): Kind[] {
    return KINDS.map(({ draw, ...kind }) => ({
      hasCommonWords: false,
      ...kind,
      queries: Array.from({ length: QUERIES_PER_KIND }, (_, i) => this.query(kind.shape, draw(this, i))),
    }));
  }

  query(shape: Shape, words: string[]): Query {
    const leastHits = Math.min(PAGE_SIZE, this.sureMatches(shape, words).length);
    return { shape, words: shape === 'typo' ? [this.misspell(words[0])] : words, leastHits };
  }

  /** What a search box holds after each letter, while texts of three adjacent words are typed. */
  drawKeystrokes(count: number): string[] {
    const typed: string[] = [];
    while (typed.length < count) {
      const text = this.adjacentWords(3).join(' ');
      typed.push(...[...text].flatMap((letter, at) => (letter === ' ' ? [] : text.slice(0, at + 1))));
    }
    return typed.slice(0, count);
  }

  wordOfRank(from: number, to: number): string {
    const end = Math.min(to, this.ranked.length);
    const start = Math.min(from, end >> 1);
    return this.ranked[this.random.int(start, end - 1)];
  }

  longWord(leastLetters: number): string {
    for (;;) {
      const word = this.wordOfRank(200, 5000);
      if (word.length >= leastLetters) return word;
    }
  }

  /** Different words that follow each other in a random document, so common words come up as often as in text. */
  adjacentWords(count: number): string[] {
    const run = new RegExp(`(?<=^|[ \\n])(?=((?:[a-z]{1,24} ){${count - 1}}[a-z]{1,24})(?:[ \\n]|$))`, 'g');
    for (;;) {
      const words = this.random.pick([...this.random.pick(this.texts).matchAll(run)])?.[1].split(' ');
      if (new Set(words).size === count) return words;
    }
  }

  private misspell(word: string): string {
    const at = this.random.int(0, word.length - 1);
    const letter = this.random.pick([...'abcdefghijklmnopqrstuvwxyz'].filter((other) => other !== word[at]));
    return word.slice(0, at) + letter + word.slice(at + 1);
  }

  private holdersOf(word: string): Set<number> {
    return this.holders.get(word) ?? new Set();
  }

  /** The positions of the documents that have a plain word with this start. */
  private holdersOfPrefix(start: string): Set<number> {
    let holders = this.prefixHolders.get(start);
    if (!holders) {
      const words = this.ranked.filter((word) => word.startsWith(start));
      holders = new Set(words.flatMap((word) => [...this.holdersOf(word)]));
      this.prefixHolders.set(start, holders);
    }
    return holders;
  }

  /** The positions of the documents that match under any tokenizer. Of several words, only the last is a prefix. */
  sureMatches(shape: Shape, words: string[]): number[] {
    const sets = words.map((word, i) =>
      shape === 'prefix' && i === words.length - 1 ? this.holdersOfPrefix(word) : this.holdersOf(word),
    );
    if (shape === 'or') return [...new Set(sets.flatMap((set) => [...set]))];
    const [smallest, ...others] = sets.sort((a, b) => a.size - b.size);
    const inAll = [...smallest].filter((at) => others.every((set) => set.has(at)));
    if (shape !== 'phrase') return inAll;
    const phrase = new RegExp(`(^|[ \\n])${words.join(' ')}([ \\n]|$)`);
    return inAll.filter((at) => phrase.test(this.texts[at]));
  }
}
