import { AppSearchError } from '../wire/errors.js';
import type { Quota } from './access.js';

/** Through a host, all of a connection's staged batches together. */
const MAX_HOSTED_BYTES = 2 ** 30;

/** The migrated documents that one connection has sent ahead of its schema: one migration for each database. */
export class Staging {
  private readonly byDatabase = new Map<object, { token: string; batches: Uint8Array[]; byteLength: number }>();
  private readonly maxBytes: number;

  constructor(quota: Quota | undefined) {
    this.maxBytes = quota ? MAX_HOSTED_BYTES : Infinity;
  }

  add(database: object, token: string, batch: Uint8Array): void {
    const known = this.byDatabase.get(database);
    const staged = known?.token === token ? known : { token, batches: [], byteLength: 0 };
    this.byDatabase.set(database, staged);
    staged.batches.push(batch);
    staged.byteLength += batch.buffer.byteLength;
    if ([...this.byDatabase.values()].reduce((sum, { byteLength }) => sum + byteLength, 0) <= this.maxBytes) return;
    this.byDatabase.delete(database);
    throw new AppSearchError('OUT_OF_SPACE', 'A migration through a host has a limit of 1 GiB of documents');
  }

  take(token: string | undefined): Uint8Array[] {
    for (const [database, staged] of this.byDatabase) {
      if (staged.token !== token) continue;
      this.byDatabase.delete(database);
      return staged.batches;
    }
    return [];
  }
}
