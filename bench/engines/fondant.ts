// bench/ is a package of its own, so it reaches the built entry by path.
import {
  type AppSearchSession,
  type DocumentInit,
  openSession,
  type PropertyConfig,
  type SearchResults,
  type SearchSpec,
  type SetSchemaRequest,
  type TextSearchSpec,
} from '../../dist/node/index.js';
import type { Corpus, Row } from '../corpora/texts.js';
import type { AllSearches, BuildOptions, Built, Updatable } from './types.js';

export interface BuiltFondant extends Built<keyof AllSearches>, Updatable {
  session: AppSearchSession;
}

export function open(options: BuildOptions): Promise<AppSearchSession> {
  return openSession({ database: 'bench', ...options });
}

export const IDS_ONLY: SearchSpec = { projections: { '*': [] } };

export async function build(corpus: Corpus, options: BuildOptions): Promise<BuiltFondant> {
  const session = await open(options);
  await fill(session, corpus);
  return {
    session,
    searches: searchesOf(session),
    replace: (positions) =>
      put(
        session,
        positions.map((at) => corpus.documents[at]),
      ),
  };
}

export function schemaOf({ fields, facets = [], numbers = [], language }: Corpus): SetSchemaRequest {
  const each = (names: string[], property: PropertyConfig) => names.map((name) => [name, property] as const);
  const properties = Object.fromEntries([
    ...each(fields, { type: 'string', indexing: 'prefixes', language }),
    ...each(facets, { type: 'string' }),
    ...each(numbers, { type: 'long', indexing: 'range' }),
  ]);
  return { schemas: [{ schemaType: 'Text', properties }] };
}

/** A put of a whole corpus resolves only after its final merge. */
export async function fill(session: AppSearchSession, corpus: Corpus): Promise<void> {
  await session.setSchema(schemaOf(corpus));
  await put(session, corpus.documents);
}

export function toDocument({ id, ...properties }: Row): DocumentInit {
  return { schemaType: 'Text', id, properties };
}

/** An array is encoded while the worker indexes its earlier parts. A generator would be run to its end first. */
export async function put(session: AppSearchSession, documents: Row[]): Promise<void> {
  (await session.put(documents.map(toDocument))).checkSuccess();
}

export async function firstIds(results: SearchResults): Promise<string[]> {
  return (await results.getNextPage()).map(({ document }) => document.id);
}

export function searchesOf(session: AppSearchSession): AllSearches {
  const exact: SearchSpec = { ...IDS_ONLY, termMatch: 'exactOnly' };
  const typed: TextSearchSpec = { ...IDS_ONLY, prefix: 'none' };
  const misspelt: TextSearchSpec = { ...typed, typos: 1 };
  return {
    word: ([word]) => firstIds(session.search(word, exact)),
    and: (words) => firstIds(session.search(words.join(' '), exact)),
    or: (words) => firstIds(session.search(words.join(' OR '), exact)),
    prefix: ([start]) => firstIds(session.search(`${start}*`, exact)),
    phrase: (words) => firstIds(session.searchText(`"${words.join(' ')}"`, typed)),
    typo: ([word]) => firstIds(session.searchText(word, misspelt)),
    question: (text) => firstIds(session.searchText(text, { ...typed, match: 'any' })),
  };
}
