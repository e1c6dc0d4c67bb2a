import { AppSearchError, type AppSearchSession, type SearchResult, type SearchResults } from '../../bindings/index.js';
import { type Address, withExistingDatabase } from '../database.js';
import { CommandError, ExitCode } from '../errors.js';
import { toJson } from '../input/record.js';
import { printHit, SNIPPET_LENGTH } from '../output/hit.js';
import { counted, dim, print, printableJson } from '../output/terminal.js';
import { toRecord } from '../schema/convert.js';

export interface SearchOptions extends Address {
  limit: number;
  json?: boolean;
  query?: boolean;
  any?: boolean;
  typos?: boolean;
  filter?: string;
}

export function search(words: string[], options: SearchOptions): Promise<void> {
  return withExistingDatabase(options, async (session) => {
    const started = performance.now();
    const { hits, count } = await find(session, words.join(' '), options).catch((error) => {
      const isMalformed = error instanceof AppSearchError && error.code === 'INVALID_ARGUMENT';
      throw isMalformed ? new CommandError(error.message, ExitCode.Usage) : error;
    });
    const time = `in ${(performance.now() - started).toFixed(1)} ms`;
    if (options.json) for (const { document } of hits) print(printableJson(toJson(toRecord(document))));
    else if (count === 0) print(`No matches ${time}`);
    else {
      for (const hit of hits) printHit(hit);
      print(
        `\n${dim(`${hits.length < count ? `${hits.length} of ` : ''}${counted(count, 'match', 'matches')} ${time}`)}`,
      );
    }
  });
}

async function find(session: AppSearchSession, text: string, options: SearchOptions) {
  const { limit, json, query, any, typos, filter } = options;
  const spec = { resultCountPerPage: limit, snippetCount: json ? 0 : limit, maxSnippetSize: SNIPPET_LENGTH };
  const run = (filterDocumentIds?: string[]): SearchResults =>
    query
      ? session.search(text, spec)
      : session.searchText(text, {
          ...spec,
          filterDocumentIds,
          filter,
          match: any ? 'any' : 'all',
          typos: typos ? 'auto' : 0,
        });
  const results = run();
  const [hits, count] = await Promise.all([results.getNextPage(), results.getCount()]);

  // Ids are not indexed as words, yet whoever types one expects its document.
  const isId = !query && text !== '' && (await run([text]).getCount()) === 0;
  const byId: SearchResult[] = isId
    ? await session.searchText('', { ...spec, filter, filterDocumentIds: [text] }).getNextPage()
    : [];
  return { hits: [...byId, ...hits].slice(0, limit), count: count + byId.length };
}
