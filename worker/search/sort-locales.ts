// The language in which each sort key collates. It is settled for the whole search, since the hits of all its types and
// databases need one order.
import type { SearchSpec } from '../../wire/specs.js';
import type { PreparedSearch } from '../query/prepare.js';
import { KNOWN_LANGUAGES, languageId } from '../text/languages.js';
import { type Source, sourcesFor } from './source.js';

export function withLocales(search: PreparedSearch, sources: Source[]): PreparedSearch {
  const { spec, join } = search;
  if (!spec.sortBy && !join) return search;
  const sortBy = spec.sortBy?.map((key) => ({ ...key, locale: localeOf(key.path, spec, sources) }));
  return {
    ...search,
    spec: { ...spec, sortBy },
    join: join && { ...join, children: withLocales(join.children, sources) },
  };
}

/** Undefined unless every searched type that has a string at the path gives it the same language. */
function localeOf(path: string, spec: SearchSpec, sources: Source[]): string | undefined {
  const ids = new Set<number>();
  for (const { index, visibleTypes } of sourcesFor(spec, sources)) {
    for (const type of index.schema.types) {
      const config = index.schema.resolve(type, path);
      if (config?.type !== 'string' || visibleTypes?.[type.index] === 0) continue;
      const isSearched = !spec.filterSchemas?.length || spec.filterSchemas.some((name) => type.isA(name));
      if (isSearched) ids.add(languageId(config.language ?? '') ?? 0);
    }
  }
  return ids.size === 1 ? KNOWN_LANGUAGES[[...ids][0] - 1] : undefined;
}
