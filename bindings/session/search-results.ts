import { Row, skipRows } from '../../wire/cursor.js';
import type { Operation, SourceInfo } from '../../wire/messages/request.js';
import type { FacetCount } from '../../wire/messages/response.js';
import { setOwn } from '../../wire/parcel/types.js';
import { DEFAULT_PAGE_SIZE } from '../../wire/specs.js';
import { narrowLong } from '../documents/values.js';
import { checkOptions, copyArgument } from '../options.js';
import { Page } from './page.js';
import { type Call, Questions } from './questions.js';
import type { Facet, SearchResult, SearchResults } from './types.js';

/** Each further ranking goes this many times as far again, so reading all results costs a few rankings. */
const ROWS_PER_COVERED_ROW = 3;

/** Rows that have been ranked, and how far they have been fetched. */
interface Stretch {
  rows: Float64Array;
  at: number;
  sources: SourceInfo[];
  isLast: boolean;
}

/**
 * The first page asks only for the best few. A later one ranks some pages ahead and keeps their rows here, so the engine
 * holds nothing for an open search, and most pages only fetch documents.
 */
export class PagedResults implements SearchResults {
  private readonly questions: Questions;
  private readonly pageSize: number;
  private firstPage: Page | undefined;
  /** All rows that have been ranked, without signals or children, and by the first page's sources. */
  private covered: number[] | undefined;
  private ranked: Stretch[] = [];
  private resultsSoFar = 0;
  private childrenSoFar = 0;
  private isFinished = false;
  private lastCall: Promise<SearchResult[]> | undefined;

  constructor(call: Call, search: Operation<'search'>) {
    search.findsTextInDocuments = true;
    this.questions = new Questions(call, search);
    this.pageSize = (search.spec ?? search.textSpec)?.resultCountPerPage ?? DEFAULT_PAGE_SIZE;
  }

  getNextPage(): Promise<SearchResult[]> {
    // Calls that overlap get successive pages.
    const next = (): Promise<SearchResult[]> => this.nextPage();
    this.lastCall = this.lastCall ? this.lastCall.then(next, next) : next();
    return this.lastCall;
  }

  getCount(): Promise<number> {
    return this.questions.count();
  }

  async getFacets(paths: string[], options: { limit?: number } = {}): Promise<Record<string, Facet[]>> {
    checkOptions(options, { limit: 'number' });
    const facets = await this.questions.facets({ paths: copyArgument(paths), limit: options.limit });
    const result: Record<string, Facet[]> = {};
    for (const [path, counts] of Object.entries(facets)) setOwn(result, path, counts.map(toFacet));
    return result;
  }

  close(): void {
    this.isFinished = true;
    this.covered = undefined;
    this.ranked = [];
  }

  async *[Symbol.asyncIterator](): AsyncIterator<SearchResult> {
    for (let page = await this.getNextPage(); page.length > 0; page = await this.getNextPage()) yield* page;
  }

  private nextPage(): Promise<SearchResult[]> {
    if (this.isFinished) return Promise.resolve([]);
    if (this.firstPage) return this.laterPage(this.firstPage);
    return this.questions.page((response) => {
      this.firstPage = new Page(response);
      this.isFinished ||= this.firstPage.isComplete;
      return this.count(this.firstPage.results);
    });
  }

  private async laterPage(first: Page): Promise<SearchResult[]> {
    const { pageSize, ranked } = this;
    const results: SearchResult[] = [];
    const before = { resultsSoFar: this.resultsSoFar, childrenSoFar: this.childrenSoFar };
    let index = 0;
    let at = ranked[0]?.at ?? 0;
    try {
      // Documents that were removed meanwhile leave gaps, which further rows fill.
      while (results.length < pageSize) {
        ranked[index] ??= await this.rankFurther(first);
        const { rows, sources, isLast } = ranked[index];
        if (at < rows.length) {
          const end = skipRows(rows, at, pageSize - results.length);
          const { resultsSoFar, childrenSoFar } = this;
          const fetch = { sources, rows: rows.subarray(at, end), resultsSoFar, childrenSoFar };
          results.push(...this.count(new Page(await this.questions.ask({ fetch })).results));
          at = end;
        } else if (isLast) break;
        else [index, at] = [index + 1, 0];
      }
    } catch (error) {
      // The same page can be asked for again.
      Object.assign(this, before);
      throw error;
    }
    ranked.splice(0, index);
    ranked[0].at = at;
    if (ranked[0].isLast && at >= ranked[0].rows.length) this.close();
    return results;
  }

  private async rankFurther(first: Page): Promise<Stretch> {
    const covered = this.covered ?? [...first.readRows()];
    const limit = Math.max(
      this.pageSize,
      Math.min((covered.length / Row.Informational) * ROWS_PER_COVERED_ROW, 2 ** 30),
    );
    const rankAfter = { sources: first.sources, rows: Float64Array.from(covered), limit: Math.floor(limit) };
    const page = new Page(await this.questions.ask({ rankAfter }));
    const { sources, hasMoreRows } = page;
    const rows = page.readRows();
    const places = sources.map(({ packageName, database }) =>
      first.sources.findIndex((source) => source.packageName === packageName && source.database === database),
    );
    for (let at = 0; hasMoreRows && at < rows.length; at += rows[at + Row.Width]) {
      covered.push(Row.Informational, places[rows[at + Row.Source]], rows[at + Row.Sequence], 0, 0);
    }
    this.covered = covered;
    return { rows, at: 0, sources, isLast: !hasMoreRows };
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
