import { skipRows } from '../../wire/cursor.js';
import type { Operation, Request, SourceInfo } from '../../wire/messages/request.js';
import { type FacetCount, readResponse } from '../../wire/messages/response.js';
import { setOwn } from '../../wire/parcel/types.js';
import { DEFAULT_PAGE_SIZE } from '../../wire/specs.js';
import { narrowLong } from '../documents/values.js';
import { checkOptions } from '../options.js';
import { Page } from './page.js';
import type { Facet, SearchResult, SearchResults } from './types.js';

interface Caller {
  call(request: Request): Promise<Uint8Array>;
}

/**
 * The first page asks only for the best few. The second ranks all the rest once and keeps their rows here, so the
 * engine holds nothing for an open search, and later pages only fetch documents.
 */
export class PagedResults implements SearchResults {
  private readonly caller: Caller;
  private readonly search: Operation<'search'>;
  private firstPage: Page | undefined;
  private rest: { rows: Float64Array; at: number; sources: SourceInfo[] } | undefined;
  private resultsSoFar = 0;
  private childrenSoFar = 0;
  private isFinished = false;
  private lastCall: Promise<SearchResult[]> | undefined;

  constructor(caller: Caller, search: Operation<'search'>) {
    this.caller = caller;
    this.search = search;
  }

  getNextPage(): Promise<SearchResult[]> {
    // Calls that overlap get successive pages.
    const next = (): Promise<SearchResult[]> => this.nextPage();
    this.lastCall = this.lastCall ? this.lastCall.then(next, next) : next();
    return this.lastCall;
  }

  async getCount(): Promise<number> {
    return readResponse(await this.ask({ count: true })).count ?? 0;
  }

  async getFacets(paths: string[], options: { limit?: number } = {}): Promise<Record<string, Facet[]>> {
    checkOptions(options, { limit: 'number' });
    const { facets = {} } = readResponse(await this.ask({ facets: { paths, limit: options.limit } }));
    const result: Record<string, Facet[]> = {};
    for (const [path, counts] of Object.entries(facets)) setOwn(result, path, counts.map(toFacet));
    return result;
  }

  close(): void {
    this.isFinished = true;
    this.rest = undefined;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<SearchResult> {
    for (let page = await this.getNextPage(); page.length > 0; page = await this.getNextPage()) yield* page;
  }

  private ask(step: Operation<'search'>): Promise<Uint8Array> {
    return this.caller.call({ search: { ...this.search, ...step } });
  }

  private nextPage(): Promise<SearchResult[]> {
    if (this.isFinished) return Promise.resolve([]);
    if (this.firstPage) return this.laterPage(this.firstPage);
    return this.caller.call({ search: this.search }).then((response) => {
      this.firstPage = new Page(response);
      this.isFinished ||= this.firstPage.isComplete;
      return this.count(this.firstPage.results);
    });
  }

  private async laterPage(first: Page): Promise<SearchResult[]> {
    if (!this.rest) {
      const ranked = new Page(await this.ask({ rankAfter: { sources: first.sources, rows: first.readRows() } }));
      this.rest = { rows: ranked.readRows(), at: 0, sources: ranked.sources };
    }
    const { rest } = this;
    const pageSize = (this.search.spec ?? this.search.textSpec)?.resultCountPerPage ?? DEFAULT_PAGE_SIZE;
    const results: SearchResult[] = [];
    const before = { resultsSoFar: this.resultsSoFar, childrenSoFar: this.childrenSoFar };
    let { at } = rest;
    try {
      // Documents that were removed meanwhile leave gaps, which further rows fill.
      while (results.length < pageSize && at < rest.rows.length) {
        const end = skipRows(rest.rows, at, pageSize - results.length);
        const { resultsSoFar, childrenSoFar } = this;
        const fetch = { sources: rest.sources, rows: rest.rows.subarray(at, end), resultsSoFar, childrenSoFar };
        results.push(...this.count(new Page(await this.ask({ fetch })).results));
        at = end;
      }
    } catch (error) {
      // The same page can be asked for again.
      Object.assign(this, before);
      throw error;
    }
    rest.at = at;
    if (at >= rest.rows.length) this.close();
    return results;
  }

  private count(results: SearchResult[]): SearchResult[] {
    this.resultsSoFar += results.length;
    for (const result of results) this.childrenSoFar += result.joinedResults.length;
    return results;
  }
}

function toFacet({ count, string, number, bigint, boolean }: FacetCount): Facet {
  return { value: string ?? number ?? boolean ?? narrowLong(bigint ?? 0n), count };
}
