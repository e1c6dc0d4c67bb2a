// The first page, the count and the facets of one search. Those that are asked for in one tick go as one request, which
// the engine answers in one pass.
import type { Operation, Request } from '../../wire/messages/request.js';
import { type FacetCounts, type Response, readResponse } from '../../wire/messages/response.js';
import { sendSoon } from './send-soon.js';

type Search = Operation<'search'>;
type FacetQuestion = NonNullable<Search['facets']>;

export type Call = (request: Request) => Promise<Uint8Array>;

interface Round {
  page: boolean;
  count: boolean;
  facets: FacetQuestion[];
}

export class Questions {
  private readonly call: Call;
  private readonly search: Search;
  /** The one that has not been sent yet. */
  private open: { round: Round; answer: Promise<Uint8Array> } | undefined;

  constructor(call: Call, search: Search) {
    this.call = call;
    this.search = search;
  }

  /** `read` throws the error of a response. */
  page<T>(read: (response: Uint8Array) => T): Promise<T> {
    const { round, answer } = this.join();
    round.page = true;
    return this.readOrRepeat(round, answer, read, {}, read);
  }

  count(): Promise<number> {
    const { round, answer } = this.join();
    round.count = true;
    const read = (response: Uint8Array): number | undefined => readResponse(response).count;
    return this.readOrRepeat(round, answer, read, { count: true }, (response) => read(response) ?? 0);
  }

  facets(facets: FacetQuestion): Promise<FacetCounts> {
    const { round, answer } = this.join();
    const index = round.facets.push(facets) - 1;
    const pick = (response: Response): FacetCounts | undefined => response.facets ?? response.facetSets?.[index];
    const read = (response: Uint8Array): FacetCounts | undefined => pick(readResponse(response));
    return this.readOrRepeat(round, answer, read, { facets }, (response) => read(response) ?? {});
  }

  ask(step: Search): Promise<Uint8Array> {
    return this.call({ search: { ...this.search, ...step } });
  }

  private join(): NonNullable<Questions['open']> {
    if (this.open) return this.open;
    const round: Round = { page: false, count: false, facets: [] };
    const answer = sendSoon(() => {
      this.open = undefined;
      if (isShared(round)) return this.ask({ together: round });
      return round.page
        ? this.call({ search: this.search })
        : this.ask({ count: round.count, facets: round.facets[0] });
    });
    this.open = { round, answer };
    return this.open;
  }

  /** An error may be another question's, and an engine of version 0.1 gives only the page. Then it is asked alone. */
  private async readOrRepeat<T>(
    round: Round,
    answer: Promise<Uint8Array>,
    read: (response: Uint8Array) => T | undefined,
    alone: Search,
    readAlone: (response: Uint8Array) => T,
  ): Promise<T> {
    try {
      const value = read(await answer);
      if (value !== undefined) return value;
    } catch (error) {
      if (!isShared(round)) throw error;
    }
    return readAlone(await this.ask(alone));
  }
}

function isShared({ page, count, facets }: Round): boolean {
  return Number(page) + Number(count) + facets.length > 1;
}
