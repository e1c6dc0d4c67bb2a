import type { Request } from '../../wire/messages/request.js';
import type { GenericDocument } from '../documents/generic-document.js';
import { requireString } from '../options.js';
import type { BatchResult } from './batch-result.js';
import { ReadingSession } from './reader.js';
import type { DatabaseAddress, GetRequest, GlobalSearchSession, StoredSchema, UsageReport } from './types.js';

function addressOf(packageName: unknown, database: unknown): Request {
  return { owner: requireString('packageName', packageName), database: requireString('database', database) };
}

export class GlobalSession extends ReadingSession implements GlobalSearchSession {
  async getByDocumentId(request: DatabaseAddress & GetRequest): Promise<BatchResult<GenericDocument>> {
    const { packageName, database, ...get } = { ...request };
    return this.readDocuments(addressOf(packageName, database), get);
  }

  async getSchema(packageName: string, database: string): Promise<StoredSchema> {
    return this.readSchema(addressOf(packageName, database));
  }

  async reportSystemUsage(request: DatabaseAddress & UsageReport): Promise<void> {
    const { packageName, database, ...reportSystemUsage } = { ...request };
    await this.channel.write({ ...addressOf(packageName, database), reportSystemUsage });
  }
}
