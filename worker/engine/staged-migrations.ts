import { AppSearchError } from '../../wire/errors.js';
import type { Identity } from './access.js';

/** Through a host, the staged batches of all of a package's connections together. */
const MAX_HOSTED_BYTES = 2 ** 30;
/** What keeping a batch costs besides its bytes. */
const BATCH_OVERHEAD_BYTES = 256;

const hostedBytes = new WeakMap<Identity, number>();

/** The migrated documents that one connection has sent ahead of its schema: one migration for each database. */
export class StagedMigrations {
  private readonly byDatabase = new Map<object, { token: string; batches: Uint8Array[]; byteLength: number }>();
  private readonly identity: Identity | undefined;

  constructor(identity: Identity | undefined) {
    this.identity = identity;
  }

  add(database: object, token: string, batch: Uint8Array): void {
    if (this.byDatabase.get(database)?.token !== token) this.drop(database);
    const staged = this.byDatabase.get(database) ?? { token, batches: [], byteLength: 0 };
    this.byDatabase.set(database, staged);
    const byteLength = batch.buffer.byteLength + BATCH_OVERHEAD_BYTES;
    staged.batches.push(batch);
    staged.byteLength += byteLength;
    if (this.charge(byteLength) <= MAX_HOSTED_BYTES) return;
    this.drop(database);
    throw new AppSearchError('OUT_OF_SPACE', 'A migration through a host has a limit of 1 GiB of documents');
  }

  take(token: string | undefined): Uint8Array[] {
    for (const [database, staged] of this.byDatabase) {
      if (staged.token !== token) continue;
      this.drop(database);
      return staged.batches;
    }
    return [];
  }

  clear(): void {
    for (const database of this.byDatabase.keys()) this.drop(database);
  }

  private drop(database: object): void {
    this.charge(-(this.byDatabase.get(database)?.byteLength ?? 0));
    this.byDatabase.delete(database);
  }

  /** Returns the package's new total. A local caller spends only its own memory. */
  private charge(byteLength: number): number {
    if (!this.identity) return 0;
    const total = (hostedBytes.get(this.identity) ?? 0) + byteLength;
    hostedBytes.set(this.identity, total);
    return total;
  }
}
