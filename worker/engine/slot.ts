// A database's place in its engine. The database is open while any session uses it, and holds nothing otherwise.
import { AppSearchError } from '../../wire/errors.js';
import type { RecoveryInfo } from '../../wire/messages/response.js';
import type { MaybePromise } from '../../wire/turns.js';
import { Database, type Tenancy } from '../database/database.js';
import type { DatabaseFiles } from '../storage/database-files.js';

/** Whoever keeps a database open. */
export interface User {
  readonly memoryLimit: number;
  onFailure(slot: Slot, error: unknown): void;
}

/** Finding damage can take a whole replay, which a caller with no need of that database should not repeat. */
const FAILURE_MEMORY_MS = 30_000;
/** A reader starts over when a writer rewrites the files while it loads them. */
const OPENING_ATTEMPTS = 3;

export class Slot implements Tenancy {
  readonly packageName: string;
  readonly name: string;
  private readonly openFiles: () => Promise<DatabaseFiles>;
  private readonly users = new Set<User>();
  private database: Database | undefined;
  /** Set while the database opens or closes. Only a failure to open rejects it. */
  private change: Promise<unknown> | undefined;
  private failedAt = -Infinity;
  /** What it held when it was last closed, and when the first of those documents expires. */
  private closedCount = { count: 0, validUntil: -Infinity };

  constructor(packageName: string, name: string, openFiles: () => Promise<DatabaseFiles>) {
    this.packageName = packageName;
    this.name = name;
    this.openFiles = openFiles;
  }

  get memoryLimit(): number {
    return [...this.users].reduce((least, { memoryLimit }) => Math.min(least, memoryLimit), Infinity);
  }

  get hasFailedLately(): boolean {
    return this.failedAt > -Infinity && performance.now() - this.failedAt < FAILURE_MEMORY_MS;
  }

  reportFailure(error: unknown): void {
    for (const user of this.users) user.onFailure(this, error);
  }

  /** Undefined if the database would have to be opened to tell. */
  liveCount(now: number): number | undefined {
    const { database, closedCount } = this;
    if (database) return database.index.isBroken ? 0 : database.begin(now).core.documents.liveCount;
    return now < closedCount.validUntil ? closedCount.count : undefined;
  }

  /** Also for a user whose memory limit has changed. */
  join(user: User): void {
    this.users.add(user);
    this.database?.updateBudget();
  }

  /** Closes the database after its last user. One that cannot be flushed stays open, since only it knows of that. */
  async leave(user: User): Promise<void> {
    this.users.delete(user);
    if (this.users.size > 0) return this.database?.updateBudget();
    while (this.change) await this.change.catch(() => {});
    const { database } = this;
    if (!database || this.users.size > 0 || database.files.storage.isVolatile) return;
    await this.begin(
      database
        .flush(true)
        .then(() => this.unload(database))
        .catch(() => {}),
    );
  }

  /** For a user. Opens the database if need be, and creates it if it does not exist. */
  open(): MaybePromise<Database> {
    if (this.change) return this.change.then(() => this.open());
    return this.database ?? this.begin(this.load()).then(() => this.open());
  }

  /** Opens the database afresh, saving what it can. */
  async recover(): Promise<RecoveryInfo | undefined> {
    while (this.change) await this.change.catch(() => {});
    if (this.database) return this.database.recover();
    let report: RecoveryInfo | undefined;
    await this.begin(
      this.load((found) => {
        report = found;
      }),
    );
    return report;
  }

  /** Whoever uses it. Throws if it could not be flushed. */
  async close(): Promise<void> {
    while (this.change) await this.change.catch(() => {});
    const { database } = this;
    if (database) await this.begin(database.flush(true).finally(() => this.unload(database)));
  }

  private begin(change: Promise<unknown>): Promise<unknown> {
    this.change = change.finally(() => {
      this.change = undefined;
    });
    return this.change;
  }

  private async load(onRecovery?: (report: RecoveryInfo) => void): Promise<void> {
    for (let attempt = 1; !this.database; attempt++) {
      let files: DatabaseFiles | undefined;
      try {
        files = await this.openFiles();
        this.database = await Database.open(this, files, onRecovery);
      } catch (error) {
        files?.close();
        if (error instanceof AppSearchError && error.code === 'ABORTED' && attempt < OPENING_ATTEMPTS) continue;
        this.failedAt = performance.now();
        throw error;
      }
    }
    this.failedAt = -Infinity;
    this.database.updateBudget();
  }

  private async unload(database: Database): Promise<void> {
    const { core, isBroken } = database.index;
    const validUntil = isBroken ? -Infinity : core.documents.expire(Date.now());
    this.closedCount = { count: core.documents.liveCount, validUntil };
    this.database = undefined;
    await database.release();
  }
}
