import { AppSearchError, type AppSearchSession, type SearchResult } from '../../bindings/index.js';
import { type Address, readDatabase } from '../database.js';
import { UsageError } from '../errors.js';
import { toJson } from '../input/record.js';
import { printHit, SNIPPET_LENGTH } from '../output/hit.js';
import { bold, counted, dim, print, printable, printableJson, tell, withCommas } from '../output/terminal.js';
import { toRecord } from '../schema/convert.js';
import { type Answer, answer, type Request } from '../searching/answer.js';
import { toBranches } from '../searching/conditions.js';
import { hintsFor, looksLikeQuery } from '../searching/hints.js';
import { type Effort, queryLookups, textLookups } from '../searching/lookups.js';
import { readSortKey } from '../searching/order.js';
import { Properties } from '../searching/properties.js';

export interface SearchOptions extends Address {
  limit: number;
  offset: number;
  sort?: string[];
  facet?: string[];
  json?: boolean;
  query?: boolean;
  any?: boolean;
  /** If it is not given, they are tried when nothing matches. */
  typos?: boolean;
  filter?: string;
}

const FACET_VALUES_SHOWN = 20;
const MAX_SNIPPET_COUNT = 10_000;

export function search(words: string[], options: SearchOptions): Promise<void> {
  return readDatabase(options, async (session) => {
    const started = performance.now();
    const text = words.join(' ');
    const properties = new Properties(session, (await session.getSchema()).schemas);
    const request = await toRequest(options, properties);
    const found = await find(session, properties, text, request, options).catch((error) => {
      throw error instanceof AppSearchError && error.code === 'INVALID_ARGUMENT'
        ? new UsageError(error.message)
        : error;
    });
    if (options.json) return printJson(found, options);
    const time = `in ${(performance.now() - started).toFixed(1)} ms`;
    if (found.count === 0) return print(`No matches ${time}`);
    const sortPaths = request.sortKeys.map(({ path }) => path);
    for (const hit of found.hits)
      printHit(hit, [...new Set([...typedNumberPaths(hit, text, properties), ...sortPaths])]);
    printFacets(found);
    print(`\n${dim(`${shareOf(found, options.offset)}${counted(found.count, 'match', 'matches')} ${time}`)}`);
  });
}

async function toRequest(
  { limit, offset, json, sort = [], facet = [] }: SearchOptions,
  properties: Properties,
): Promise<Request> {
  for (const path of facet) properties.checkPlain(path);
  return {
    limit,
    offset,
    sortKeys: await Promise.all(sort.map((written) => readSortKey(written, properties))),
    facetPaths: facet,
    // One more than is shown tells whether there are more.
    facetLimit: json ? 2 ** 31 - 1 : FACET_VALUES_SHOWN + 1,
    snippets: { snippetCount: json ? 0 : MAX_SNIPPET_COUNT, maxSnippetSize: SNIPPET_LENGTH },
  };
}

async function find(
  session: AppSearchSession,
  properties: Properties,
  text: string,
  request: Request,
  options: SearchOptions,
): Promise<Answer> {
  const { query, filter = '', any, typos } = options;
  const branches = await toBranches(query ? text : filter, properties);
  const look = async (effort: Effort): Promise<Answer> => {
    const lookups = query
      ? queryLookups(session, branches)
      : await textLookups(session, properties, branches, text, any ? 'any' : 'all', effort);
    return answer(lookups, request, properties);
  };
  let found = await look(typos ? 'typos' : 'usual');
  if (found.count > 0) return found;

  for (const hint of await hintsFor(query ? text : filter, session, properties)) tell(`note: ${hint}`);
  if (query) return found;
  if (looksLikeQuery(text, properties)) {
    tell('note: the text was looked for as words; for a condition on a property, give --filter or --query');
    return found;
  }
  if (/\d/.test(text)) found = await look('numbers');
  if (found.count > 0 || typos !== undefined || text.trim() === '') return found;
  found = await look('typos');
  if (found.count > 0)
    tell('note: nothing matches as typed, so these are matches with typos (--no-typos turns that off)');
  return found;
}

/** The engine highlights words only. */
function typedNumberPaths({ document }: SearchResult, text: string, properties: Properties): string[] {
  if (!/\d/.test(text)) return [];
  const typed = [...text.split(/\s+/), text.replace(/[ -]/g, '')];
  return properties.rangePaths.filter((path) =>
    properties.valuesAt(document, path).some((value) => typed.includes(String(value))),
  );
}

function shareOf({ hits, count }: Answer, offset: number): string {
  if (offset === 0) return hits.length < count ? `${hits.length} of ` : '';
  return hits.length > 0
    ? `${withCommas(offset + 1)} to ${withCommas(offset + hits.length)} of `
    : '--offset is past all ';
}

function printJson({ hits, facets }: Answer, { facet }: SearchOptions): void {
  for (const { document } of hits) print(printableJson(toJson(toRecord(document))));
  const counts = Object.entries(facets).map(([path, values]) => [
    path,
    values.map(({ value, count }) => ({ value, count })),
  ]);
  if (facet) print(printableJson(toJson({ $facets: Object.fromEntries(counts) })));
}

function printFacets({ facets }: Answer): void {
  for (const [path, values] of Object.entries(facets)) {
    print(`\n${bold(printable(path))}`);
    const width = withCommas(values[0]?.count ?? 0).length;
    for (const { value, count } of values.slice(0, FACET_VALUES_SHOWN)) {
      print(`  ${withCommas(count).padStart(width)}  ${printable(String(value))}`);
    }
    if (values.length > FACET_VALUES_SHOWN) print(dim('  and more, which --json lists'));
  }
}
