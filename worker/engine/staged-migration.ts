import { AppSearchError } from '../../wire/errors.js';
import type { Identity } from './access.js';

/** Through a host, the staged batches of all of a package's sessions together. */
const MAX_HOSTED_BYTES = 2 ** 30;
/** What keeping a batch costs besides its bytes. */
const BATCH_OVERHEAD_BYTES = 256;

const hostedBytes = new WeakMap<Identity, number>();

/** The migrated documents that one session has sent ahead of its schema. */
export class StagedMigration {
  private readonly identity: Identity | undefined;
  private token: string | undefined;
  private batches: Uint8Array[] = [];
  private byteLength = 0;

  constructor(identity: Identity | undefined) {
    this.identity = identity;
  }

  /** A new token gives up the migration before it. */
  add(token: string, batch: Uint8Array): void {
    if (token !== this.token) this.drop();
    this.token = token;
    this.batches.push(batch);
    if (this.charge(batch.buffer.byteLength + BATCH_OVERHEAD_BYTES) <= MAX_HOSTED_BYTES) return;
    this.drop();
    throw new AppSearchError('OUT_OF_SPACE', 'A migration through a host has a limit of 1 GiB of documents');
  }

  take(token: string | undefined): Uint8Array[] {
    if (token !== this.token) return [];
    const { batches } = this;
    this.drop();
    return batches;
  }

  drop(): void {
    this.charge(-this.byteLength);
    this.batches = [];
  }

  /** Returns the package's new total. A local caller spends only its own memory. */
  private charge(byteLength: number): number {
    this.byteLength += byteLength;
    if (!this.identity) return 0;
    const total = (hostedBytes.get(this.identity) ?? 0) + byteLength;
    hostedBytes.set(this.identity, total);
    return total;
  }
}
