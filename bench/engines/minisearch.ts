import lunr from 'lunr';
import MiniSearch, { type SearchOptions } from 'minisearch';
import { stem } from 'porter2';
import type { Corpus, Row } from '../corpora/texts.js';
import type { Built, Searches } from './types.js';

/** MiniSearch leaves stemming and stop words to its user. It ranks better without the words that Lunr drops. */
function englishTerm(term: string): string | undefined {
  const word = term.toLowerCase();
  return lunr.stopWordFilter(new lunr.Token(word, {})) && stem(word);
}

export function build({ fields, documents, language }: Corpus): Built<'question'> & { index: MiniSearch<Row> } {
  const index = new MiniSearch<Row>(language ? { fields, processTerm: englishTerm } : { fields });
  index.addAll(documents);
  return { index, searches: searchesOf(index) };
}

export function searchesOf(index: MiniSearch<Row>): Searches<'and' | 'question'> {
  const search =
    (options: SearchOptions) =>
    (words: string[]): string[] =>
      index
        .search(words.join(' '), options)
        .slice(0, 10)
        .map(({ id }) => id);
  return {
    word: search({}),
    and: search({ combineWith: 'AND' }),
    or: search({ combineWith: 'OR' }),
    prefix: search({ prefix: true }),
    typo: search({ fuzzy: 1 }),
    question: (text) => search({})([text]),
  };
}
