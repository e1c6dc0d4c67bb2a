// Runs lookups, and makes one page, one count and one set of facets of them.
import type { Facet, GenericDocument, SearchResult, SearchSpec } from '../../bindings/index.js';
import type { Lookup } from './lookups.js';
import { compareByKeys, compareValues, type SortKey } from './order.js';
import type { Plain, Properties } from './properties.js';

export interface Request {
  limit: number;
  offset: number;
  sortKeys: SortKey[];
  facetPaths: string[];
  facetLimit: number;
  snippets: SearchSpec;
}

export interface Answer {
  hits: SearchResult[];
  count: number;
  facets: Record<string, Facet[]>;
}

interface Match {
  key: string;
  id: string;
  tier: number;
  signal: number;
  sortValues: (Plain | undefined)[];
  /** The last one that found it, since that has the highlights. */
  lookup: Lookup;
}

const SCAN_PAGE = 2000;

export async function answer(all: Lookup[], request: Request, properties: Properties): Promise<Answer> {
  const { limit, offset, sortKeys, facetPaths, facetLimit, snippets } = request;
  const counts = await Promise.all(all.map((lookup) => lookup.run({}).getCount()));
  const lookups = all.filter((_, index) => counts[index] > 0);
  const suitsEngine = sortKeys.every((key) => key.suitsEngine) && !facetPaths.some((path) => properties.isId(path));
  if (lookups.length !== 1 || lookups[0].keeps || !suitsEngine) return combine(lookups, request, properties);

  const sortBy = sortKeys.length > 0 ? sortKeys.map(({ path, order }) => ({ path, order })) : undefined;
  const results = lookups[0].run({ ...snippets, resultCountPerPage: limit, offset, sortBy });
  const facets = facetPaths.length > 0 ? await results.getFacets(facetPaths, { limit: facetLimit }) : {};
  return { hits: await results.getNextPage(), count: Math.max(...counts), facets };
}

/** Goes through all that the lookups find. */
async function combine(lookups: Lookup[], request: Request, properties: Properties): Promise<Answer> {
  const { limit, offset, sortKeys, facetPaths, facetLimit, snippets } = request;
  const matches = new Map<string, Match>();
  const tallies = facetPaths.map((path) => ({ path, counts: new Map<Plain, number>() }));
  for (const lookup of lookups) {
    const projections = { '*': [...lookup.paths, ...facetPaths, ...sortKeys.map(({ path }) => path)] };
    const results = lookup.run({ projections, resultCountPerPage: SCAN_PAGE });
    for (let page = await results.getNextPage(); page.length > 0; page = await results.getNextPage()) {
      for (const { document, rankingSignal: signal } of page) {
        if (lookup.keeps?.(document) === false) continue;
        const key = keyOf(document);
        const earlier = matches.get(key);
        const tier = Math.min(lookup.tier, earlier?.tier ?? lookup.tier);
        const sortValues = sortKeys.map((sortKey) => sortKey.read(document));
        matches.set(key, { key, id: document.id, tier, signal, sortValues, lookup });
        for (const { path, counts } of earlier ? [] : tallies) {
          for (const value of new Set(properties.valuesAt(document, path)))
            counts.set(value, (counts.get(value) ?? 0) + 1);
        }
      }
    }
  }
  const ordered = [...matches.values()].sort(
    (a, b) => compareByKeys(sortKeys, a.sortValues, b.sortValues) || a.tier - b.tier || b.signal - a.signal,
  );
  const facets = Object.fromEntries(tallies.map(({ path, counts }) => [path, mostFrequent(counts, facetLimit)]));
  return { hits: await fetchHits(ordered.slice(offset, offset + limit), snippets), count: matches.size, facets };
}

async function fetchHits(page: Match[], snippets: SearchSpec): Promise<SearchResult[]> {
  const hits = new Map<string, SearchResult | undefined>(page.map(({ key }) => [key, undefined]));
  for (const lookup of new Set(page.map((match) => match.lookup))) {
    const own = page.filter((match) => match.lookup === lookup);
    const keys = new Set(own.map(({ key }) => key));
    for await (const hit of lookup.run({
      ...snippets,
      filterDocumentIds: own.map(({ id }) => id),
      resultCountPerPage: SCAN_PAGE,
    })) {
      if (keys.has(keyOf(hit.document))) hits.set(keyOf(hit.document), hit);
    }
  }
  return [...hits.values()].filter((hit) => hit !== undefined);
}

function mostFrequent(counts: Map<Plain, number>, limit: number): Facet[] {
  const facets = [...counts].map(([value, count]) => ({ value, count }));
  return facets.sort((a, b) => b.count - a.count || compareValues(a.value, b.value)).slice(0, limit);
}

function keyOf({ namespace, id }: GenericDocument): string {
  return `${namespace.length}:${namespace}${id}`;
}
