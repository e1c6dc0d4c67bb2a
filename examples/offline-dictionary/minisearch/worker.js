// MiniSearch with the same fields, weights, prefixes and typos as Fondant, and like it in a worker.
import { expose } from 'comlink';
import MiniSearch from 'minisearch';
import { FACETS, WEIGHTS } from '../app/schema.js';

const WORD_BOUNDARY = /([\n\r\p{Z}\p{P}]+)/u;

const entries = [];
const index = new MiniSearch({
  idField: 'position',
  fields: Object.keys(WEIGHTS),
  searchOptions: {
    boost: WEIGHTS,
    combineWith: 'AND',
    prefix: (_, position, terms) => position === terms.length - 1,
  },
});

/** Fondant's rule for `typos: 'auto'`, but for the swap in a word of four letters, which MiniSearch cannot express. */
function allowedEdits(term) {
  if (term.length < 5 || /\p{N}/u.test(term)) return false;
  return term.length < 9 ? 1 : 2;
}

function toHit({ id: position, terms }) {
  const entry = entries[position];
  const segments = (text = '') =>
    text.split(WORD_BOUNDARY).map((part) => ({ text: part, isMatch: terms.includes(part.toLowerCase()) }));
  const { words, definition, examples } = entry;
  return { ...entry, words: words.map(segments), definition: segments(definition), examples: segments(examples) };
}

function countValues(results, facet) {
  const counts = new Map();
  for (const { id } of results) counts.set(entries[id][facet], (counts.get(entries[id][facet]) ?? 0) + 1);
  return [...counts].map(([value, count]) => ({ value, count })).sort((a, b) => b.count - a.count);
}

expose({
  add(batch) {
    for (const entry of batch) index.add({ ...entry, position: entries.push(entry) - 1 });
  },

  search({ text, typos, filters, limit }) {
    const conditions = Object.entries(filters);
    const passes = ({ id }) => conditions.every(([facet, value]) => entries[id][facet] === value);
    const results = index.search(text, {
      fuzzy: typos && allowedEdits,
      filter: conditions.length ? passes : undefined,
    });
    return {
      hits: results.slice(0, limit).map(toHit),
      count: results.length,
      facets: Object.fromEntries(Object.keys(FACETS).map((facet) => [facet, countValues(results, facet)])),
    };
  },
});
