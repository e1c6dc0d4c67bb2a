import { type AnyOrama, create, insert, type Results, search } from '@orama/orama';
import type { Corpus } from '../corpora/texts.js';
import type { Built } from './types.js';

export interface BuiltOrama extends Built {
  database: AnyOrama;
}

/** Orama's types allow for a promise, which only its plugins cause. */
export type OramaResults = Results<unknown>;

export function build({ fields, facets = [], documents }: Corpus): BuiltOrama {
  // Its AND looks at one property at a time, and `exact` minds case, so it gets one lower-case text.
  // Nothing here sorts by a property.
  const schema = { text: 'string', ...Object.fromEntries(facets.map((facet) => [facet, 'enum'])) } as const;
  const database = create({ schema, sort: { enabled: false } });
  for (const document of documents) {
    insert(database, {
      ...document,
      text: fields
        .map((field) => document[field])
        .join('\n')
        .toLowerCase(),
    });
  }
  const searching = (options: { exact?: boolean; threshold?: number }) => (words: string[]) =>
    (search(database, { term: words.join(' '), limit: 10, ...options }) as OramaResults).hits.map(({ id }) => id);
  return {
    database,
    searches: {
      word: searching({ exact: true }),
      and: searching({ exact: true, threshold: 0 }),
      // With `exact` it would require every word, so these match as prefixes.
      or: searching({ threshold: 1 }),
      prefix: searching({}),
      // No typo search: `tolerance: 1` misses words that are one edit away, which fails the check of hits.
    },
  };
}
