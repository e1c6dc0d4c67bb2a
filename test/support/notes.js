// A ready-made type and its documents, for tests of what happens to a database as a whole.
import { Random } from './random.js';
import { all } from './results.js';

export const Note = {
  schemaType: 'Note',
  properties: { text: { type: 'string', indexing: 'prefixes' }, stars: { type: 'long', indexing: 'range' } },
};
export const Tag = { schemaType: 'Tag', properties: { name: { type: 'string' } } };

const WORDS = 'apple birch cedar delta ember fjord grove heron islet juniper kelp larch maple nettle oak'.split(' ');

export function textNote(id, text, more = {}) {
  return { schemaType: 'Note', id: String(id), creationTimestampMillis: 1000, properties: { text }, ...more };
}

/** Notes `first` and on, the same for the same arguments. */
export function notes(first, count, { seed = 0, words = 8 } = {}) {
  const random = new Random(first * 7919 + seed);
  return Array.from({ length: count }, (_, i) => {
    const text = random.list(words >> 1, words, () => random.zipf(WORDS)).join(' ');
    return textNote(`n${first + i}`, '', { properties: { text, stars: random.int(0, 5) } });
  });
}

/** All that a caller can learn of a database, as text. */
export async function stateOf(session) {
  const search = (query, rankingStrategy) => all(session.search(query, { rankingStrategy, resultCountPerPage: 5000 }));
  const documents = await search('', 'usageCount');
  const scored = await search('apple OR ced OR stars > 3', 'relevanceScore');
  return JSON.stringify({
    schema: await session.getSchema(),
    documents: documents.map(({ document, rankingSignal }) => [document.id, document.properties, rankingSignal]),
    scores: scored.map(({ document, rankingSignal }) => [document.id, rankingSignal]),
  });
}

/** A note of a hundred words that no other has, which takes much of an index. */
export const wordyNote = (id) => textNote(id, Array.from({ length: 100 }, (_, word) => `w${id}x${word}`).join(' '));
