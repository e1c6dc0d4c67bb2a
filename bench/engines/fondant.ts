// bench/ is a package of its own, so it reaches the built entry by path.
import { openSession } from '../../dist/node/index.js';

export function open(options) {
  return openSession({ database: 'bench', ...options });
}

export const IDS_ONLY = { projections: { '*': [] } };

export async function build(corpus, options) {
  const session = await open(options);
  await fill(session, corpus);
  return {
    session,
    searches: searchesOf(session),
    documentSearches: searchesOf(session, { isWhole: true }),
    replace: (positions) =>
      put(
        session,
        positions.map((at) => corpus.documents[at]),
      ),
  };
}

export function schemaOf({ fields, facets = [], numbers = [], language }) {
  const properties = Object.fromEntries([
    ...fields.map((field) => [field, { type: 'string', indexing: 'prefixes', language }]),
    ...facets.map((facet) => [facet, { type: 'string' }]),
    ...numbers.map((number) => [number, { type: 'long', indexing: 'range' }]),
  ]);
  return { schemas: [{ schemaType: 'Text', properties }] };
}

export async function fill(session, corpus) {
  await session.setSchema(schemaOf(corpus));
  await put(session, corpus.documents);
}

export function toDocument({ id, ...properties }) {
  return { schemaType: 'Text', id, properties };
}

function* toDocuments(rows) {
  for (const row of rows) yield toDocument(row);
}

/** `put` takes any iterable, so rows are converted while the worker indexes the ones before them. */
export async function put(session, documents) {
  (await session.put(toDocuments(documents))).checkSuccess();
}

export async function firstIds(results) {
  return (await results.getNextPage()).map(({ document }) => document.id);
}

/** Documents may decode lazily, so their properties are read to pay the whole price. */
async function firstDocuments(results) {
  return (await results.getNextPage()).map(({ document }) => Object.values(document.properties).length && document.id);
}

export function searchesOf(session, { isWhole = false } = {}) {
  const [shared, read] = isWhole ? [{}, firstDocuments] : [IDS_ONLY, firstIds];
  const exact = { ...shared, termMatch: 'exactOnly' };
  const typed = { ...shared, prefix: 'none' };
  const misspelt = { ...typed, typos: 1 };
  return {
    word: ([word]) => read(session.search(word, exact)),
    and: (words) => read(session.search(words.join(' '), exact)),
    or: (words) => read(session.search(words.join(' OR '), exact)),
    prefix: ([start]) => read(session.search(`${start}*`, exact)),
    phrase: (words) => read(session.searchText(`"${words.join(' ')}"`, typed)),
    typo: ([word]) => read(session.searchText(word, misspelt)),
    keystroke: (words) => read(session.searchText(words.join(' '), shared)),
    question: (text) => read(session.searchText(text, { ...typed, match: 'any' })),
  };
}
