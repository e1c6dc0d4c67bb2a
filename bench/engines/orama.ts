import { create, insert, search } from '@orama/orama';

export function build({ fields, facets = [], documents }) {
  // Its AND looks at one property at a time, and `exact` minds case, so it gets one lower-case text.
  // Nothing here sorts by a property.
  const schema = { text: 'string', ...Object.fromEntries(facets.map((facet) => [facet, 'enum'])) };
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
  const searching = (options) => (words) =>
    search(database, { term: words.join(' '), limit: 10, ...options }).hits.map(({ id }) => id);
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
