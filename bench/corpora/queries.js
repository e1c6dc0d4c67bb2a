// Draws seeded queries from a corpus, each with the number of hits that any engine has to return.
import { Random } from '../harness/random.js';

export const PAGE_SIZE = 10;
const QUERIES_PER_KIND = 60;

/** `shape` names the search that an engine runs. */
export const KINDS = [
  { label: 'One of the 60 commonest words', shape: 'word', draw: (source, i) => [source.ranked[i]] },
  { label: 'Word of rank 200 to 1,000', shape: 'word', draw: (source) => [source.wordOfRank(200, 1000)] },
  { label: 'Word of rank 5,000 to 15,000', shape: 'word', draw: (source) => [source.wordOfRank(5000, 15000)] },
  { label: 'Two words, AND', shape: 'and', draw: (source) => source.adjacentWords(2) },
  { label: 'Three words, AND', shape: 'and', draw: (source) => source.adjacentWords(3) },
  { label: 'Three words, OR', shape: 'or', draw: (source) => source.adjacentWords(3) },
  { label: 'Three-letter prefix', shape: 'prefix', draw: (source) => [source.longWord(3).slice(0, 3)] },
  { label: 'Two-word phrase', shape: 'phrase', draw: (source) => source.adjacentWords(2) },
  { label: 'One typo', shape: 'typo', draw: (source) => [source.longWord(5)] },
];

/** Letters between spaces, which are a word to every tokenizer. Punctuation may follow. */
const PLAIN_WORD = /(?<=^|[ \n])[a-z]{1,24}(?=[,;.]?(?:[ \n]|$))/g;

export class QuerySource {
  constructor({ fields, documents }) {
    this.random = new Random(1);
    this.texts = documents.map((document) => fields.map((field) => document[field].toLowerCase()).join('\n'));
    /** For each plain word, the positions in `texts` of the documents that have it. */
    this.holders = new Map();
    this.texts.forEach((text, at) => {
      for (const word of new Set(text.match(PLAIN_WORD))) {
        if (!this.holders.get(word)?.push(at)) this.holders.set(word, [at]);
      }
    });
    this.ranked = [...this.holders].sort(([, a], [, b]) => b.length - a.length).map(([word]) => word);
  }

  /** `KINDS`, each with its `queries`. */
  drawKinds() {
    return KINDS.map(({ label, shape, draw }) => ({
      label,
      shape,
      queries: Array.from({ length: QUERIES_PER_KIND }, (_, i) => this.query(shape, draw(this, i))),
    }));
  }

  query(shape, words) {
    const leastHits = Math.min(PAGE_SIZE, this.countSureMatches(shape, words));
    return { shape, words: shape === 'typo' ? [this.misspell(words[0])] : words, leastHits };
  }

  wordOfRank(from, to) {
    const end = Math.min(to, this.ranked.length);
    const start = Math.min(from, end >> 1);
    return this.ranked[start + this.random.below(end - start)];
  }

  longWord(leastLetters) {
    for (;;) {
      const word = this.wordOfRank(200, 5000);
      if (word.length >= leastLetters) return word;
    }
  }

  /** Different words that follow each other in a random document, so common words come up as often as in text. */
  adjacentWords(count) {
    const run = new RegExp(`(?<=^|[ \\n])(?=((?:[a-z]{1,24} ){${count - 1}}[a-z]{1,24})(?:[ \\n]|$))`, 'g');
    for (;;) {
      const words = this.random.pick([...this.random.pick(this.texts).matchAll(run)])?.[1].split(' ');
      if (new Set(words).size === count) return words;
    }
  }

  misspell(word) {
    const at = this.random.below(word.length);
    const letter = this.random.pick([...'abcdefghijklmnopqrstuvwxyz'].filter((other) => other !== word[at]));
    return word.slice(0, at) + letter + word.slice(at + 1);
  }

  countSureMatches(shape, words) {
    const terms = shape === 'prefix' ? this.ranked.filter((word) => word.startsWith(words[0])) : words;
    const lists = terms.map((term) => this.holders.get(term));
    if (shape !== 'and' && shape !== 'phrase') return new Set(lists.flatMap((list) => list.slice(0, PAGE_SIZE))).size;
    const [shortest, ...others] = lists.sort((a, b) => a.length - b.length);
    const sets = others.map((list) => new Set(list));
    const inAll = shortest.filter((at) => sets.every((set) => set.has(at)));
    if (shape === 'and') return inAll.length;
    const phrase = new RegExp(`(^|[ \\n])${words.join(' ')}([ \\n]|$)`);
    return inAll.filter((at) => phrase.test(this.texts[at])).length;
  }
}
