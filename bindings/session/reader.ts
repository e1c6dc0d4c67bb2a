import { AppSearchError } from '../../wire/errors.js';
import type { Operation, Request } from '../../wire/messages/request.js';
import { readResponse } from '../../wire/messages/response.js';
import type { SearchSpec, TextSearchSpec } from '../../wire/specs.js';
import type { GenericDocument } from '../documents/generic-document.js';
import { FEATURES } from '../features.js';
import { copyArgument } from '../options.js';
import { type BatchResult, batchResult } from './batch-result.js';
import type { Channel } from './channel.js';
import { Page } from './page.js';
import { PagedResults } from './search-results.js';
import { copyTextSpec } from './text-spec.js';
import type { Change, Features, ObserverSpec, SearchResults, StoredSchema } from './types.js';

/** Runtimes without `await using` lack the symbol; transpilers fall back to the registered one. */
const asyncDispose: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/** What a session on one database and a global session have in common. */
export class ReadingSession {
  protected readonly channel: Channel;
  declare [Symbol.asyncDispose]: () => Promise<void>;

  constructor(channel: Channel) {
    this.channel = channel;
    Object.defineProperty(this, asyncDispose, { value: () => this.close() });
  }

  search(query: string, spec?: SearchSpec): SearchResults {
    // A missing query becomes null, which the codec refuses by name.
    return new PagedResults((request) => this.channel.call(request), {
      query: query ?? null,
      spec: copyArgument(spec),
    });
  }

  searchText(text: string, spec?: TextSearchSpec): SearchResults {
    return new PagedResults((request) => this.channel.call(request), {
      text: text ?? null,
      textSpec: copyTextSpec(spec),
    });
  }

  observe(listener: (change: Change) => void, spec?: ObserverSpec): () => void {
    return this.channel.observe(listener, spec);
  }

  getFeatures(): Features {
    return { isFeatureSupported: (feature) => FEATURES.has(feature) };
  }

  close(): Promise<void> {
    return this.channel.close();
  }

  protected async readSchema(address: Request): Promise<StoredSchema> {
    const { schema } = await this.channel.read({ ...address, getSchema: {} });
    return { version: schema?.version ?? 0, schemas: schema?.schemas ?? [], visibility: schema?.visibility ?? {} };
  }

  protected async readDocuments(address: Request, get: Operation<'get'>): Promise<BatchResult<GenericDocument>> {
    const ids = copyIds(get);
    const response = await this.channel.call({ ...address, get: get ?? null });
    const failures = new Map<string, AppSearchError>();
    for (const { index, code, message } of readResponse(response).failures ?? []) {
      failures.set(ids[index], new AppSearchError(code, message));
    }
    const successes = new Map(new Page(response).results.map(({ document }) => [document.id, document]));
    return batchResult(failures, () => successes);
  }
}

/** The ids of a request that has not been checked yet. */
export function copyIds(request: { ids: string[] }): string[] {
  return Array.isArray(request?.ids) ? [...request.ids] : [];
}
