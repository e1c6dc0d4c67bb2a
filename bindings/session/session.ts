import type { SearchSpec, SearchSuggestionSpec } from '../../wire/specs.js';
import type { DocumentInit, GenericDocument } from '../documents/generic-document.js';
import { type BatchResult, Outcomes } from './batch-result.js';
import type { Channel } from './channel.js';
import { putDocuments } from './put.js';
import { copyIds, ReadingSession } from './reader.js';
import { setSchema } from './set-schema.js';
import type * as api from './types.js';

export class Session extends ReadingSession implements api.AppSearchSession {
  readonly recoveryReport: api.RecoveryReport | undefined;

  constructor(channel: Channel, recoveryReport?: api.RecoveryReport) {
    super(channel);
    this.recoveryReport = recoveryReport;
  }

  setSchema(request: api.SetSchemaRequest): Promise<api.SetSchemaResponse> {
    return setSchema(request, this.channel);
  }

  getSchema(): Promise<api.StoredSchema> {
    return this.readSchema({});
  }

  async getNamespaces(): Promise<Set<string>> {
    return new Set((await this.channel.read({ getNamespaces: {} })).strings);
  }

  put(documents: Iterable<GenericDocument | DocumentInit>): Promise<BatchResult<void>> {
    return putDocuments(documents, this.channel);
  }

  getByDocumentId(request: api.GetRequest): Promise<BatchResult<GenericDocument>> {
    return this.readDocuments({}, request);
  }

  async searchSuggestion(query: string, spec?: SearchSuggestionSpec): Promise<{ suggestedResult: string }[]> {
    const { strings = [] } = await this.channel.read({ suggest: { query, spec } });
    return strings.map((suggestedResult) => ({ suggestedResult }));
  }

  async reportUsage(request: api.UsageReport): Promise<void> {
    await this.channel.write({ reportUsage: request ?? null });
  }

  async remove(request: { namespace?: string; ids: string[] }): Promise<BatchResult<void>> {
    const ids = copyIds(request);
    const outcomes = new Outcomes();
    outcomes.record(ids, (await this.channel.write({ remove: request ?? null })).failures);
    return outcomes.toResult();
  }

  async removeByQuery(query: string, spec?: SearchSpec): Promise<void> {
    await this.channel.write({ removeByQuery: { query, spec } });
  }

  async getStorageInfo(): Promise<api.StorageInfo> {
    return (await this.channel.read({ getStorageInfo: {} })).storageInfo as api.StorageInfo;
  }

  async requestFlush(): Promise<void> {
    await this.channel.write({ flush: {} });
  }

  async compact(): Promise<void> {
    await this.channel.write({ compact: {} });
  }

  async exportSnapshot(): Promise<Uint8Array> {
    const { snapshot } = await this.channel.write({ exportSnapshot: {} });
    // A buffer of its own, so that `snapshot.buffer` is the snapshot too.
    return (snapshot as Uint8Array).slice();
  }
}
