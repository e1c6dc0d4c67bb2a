// Databases as one caller may read them. Another package's trouble is its own: a database that shares nothing with the
// caller, or cannot be opened, neither delays a read nor shows in its errors.
import { AppSearchError } from '../../wire/errors.js';
import type { MaybePromise } from '../../wire/turns.js';
import { isFatal, OutOfMemory } from '../core/errors.js';
import type { Database } from '../database/database.js';
import type { Source } from '../search/source.js';
import { type Identity, isForeign, isShared } from './access.js';
import type { Session } from './session.js';
import type { Slot } from './slot.js';

const MAX_LOCAL_PAGE_BYTES = 2 ** 31;
/** A host builds pages in the memory that all its packages depend on. */
const MAX_HOSTED_PAGE_BYTES = 128 << 20;

export function sourceOf(database: Database, identity: Identity | undefined, now: number): Source {
  const { packageName, name } = database;
  const index = database.begin(now);
  const { schema } = index;
  const visibleTypes = isForeign(identity, packageName)
    ? Uint8Array.from(schema.types, (type) => Number(isShared(schema, type.name, identity)))
    : undefined;
  const maxPageBytes = identity ? MAX_HOSTED_PAGE_BYTES : MAX_LOCAL_PAGE_BYTES;
  return { packageName, database: name, index, visibleTypes, maxPageBytes };
}

export class CallerView {
  /** Undefined for a local caller. */
  private readonly identity: Identity | undefined;

  constructor(identity: Identity | undefined) {
    this.identity = identity;
  }

  /** The databases in these slots of which the caller may see anything. */
  async openAll(session: Session, slots: Slot[]): Promise<Database[]> {
    const { identity } = this;
    const databases: Database[] = [];
    for (const slot of slots) {
      if (!isForeign(identity, slot.packageName)) {
        databases.push(await session.use(slot));
        continue;
      }
      if (slot.hasFailedLately) continue;
      try {
        const database = await session.use(slot);
        const { schema } = database.index;
        if (!schema.types.some((type) => isShared(schema, type.name, identity))) continue;
        if (database.index.isBroken) await database.whenSound();
        databases.push(database);
      } catch {
        // Its owner gets the error.
      }
    }
    return databases;
  }

  /**
   * Runs at once, unless an index has to be loaded again. If `run` wants columns that take long to fill, its answer
   * is dropped, and it runs again when they are ready.
   */
  read(databases: Database[], run: (sources: Source[]) => Uint8Array, readsPostings = true): MaybePromise<Uint8Array> {
    for (const database of databases) {
      if (!database.index.isBroken) continue;
      return database.whenSound().then(
        () => this.read(databases, run, readsPostings),
        (error) => Promise.reject(this.censor(error, databases)),
      );
    }
    const builders = databases.map(({ index }) => index.columnBuilder);
    try {
      for (const builder of builders) builder.mayDefer = true;
      const now = Date.now();
      const sources: Source[] = [];
      for (const database of databases) {
        const source = sourceOf(database, this.identity, now);
        // The last grant may have been taken back during the wait.
        if (source.visibleTypes?.includes(1) === false) continue;
        if (readsPostings) source.index.merger.prepareToSearch();
        sources.push(source);
      }
      const answer = run(sources);
      const waiting = databases.filter((_, i) => builders[i].hasDeferred);
      if (waiting.length === 0) return answer;
      return Promise.all(waiting.map((database) => this.fillColumns(database))).then(
        () => this.read(databases, run, readsPostings),
        (error) => Promise.reject(this.censor(error, databases)),
      );
    } catch (error) {
      // Reloading is slow, so another package pays for it only if a core has certainly stopped halfway.
      const isTrap = error instanceof OutOfMemory || error instanceof WebAssembly.RuntimeError;
      for (const database of databases) {
        database.index.isBroken ||= isForeign(this.identity, database.packageName) ? isTrap : isFatal(error);
      }
      throw this.censor(
        databases.reduce((cause, database) => database.explain(cause), error),
        databases,
      );
    } finally {
      for (const builder of builders) builder.mayDefer = builder.hasDeferred = false;
    }
  }

  /** Ends early if the index is replaced, whose journal may then be gone. */
  private fillColumns(database: Database): Promise<void> {
    const { index } = database;
    return index.columnBuilder.fill((step) => {
      if (database.index !== index || index.isBroken) return false;
      index.core.beginRequest();
      database.guard(step);
      return true;
    });
  }

  /** An error about damage names a file and a document, which may be a hidden one. */
  private censor(error: unknown, databases: Database[]): unknown {
    const isDamage = error instanceof AppSearchError && error.code === 'IO_ERROR';
    if (!isDamage || !databases.some(({ packageName }) => isForeign(this.identity, packageName))) return error;
    return new AppSearchError('IO_ERROR', 'One of the databases that this call reads is damaged');
  }
}
