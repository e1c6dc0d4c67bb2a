import lunr from 'lunr';
import MiniSearch from 'minisearch';
import { stem } from 'porter2';

/** MiniSearch leaves stemming and stop words to its user. It ranks better without the words that Lunr drops. */
function englishTerm(term) {
  const word = term.toLowerCase();
  return lunr.stopWordFilter(word) && stem(word);
}

export function build({ fields, documents, language }) {
  const index = new MiniSearch(language ? { fields, processTerm: englishTerm } : { fields });
  index.addAll(documents);
  return { index, searches: searchesOf(index) };
}

export function searchesOf(index) {
  const search = (options) => (words) =>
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
