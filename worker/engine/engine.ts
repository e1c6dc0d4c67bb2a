// All the databases under one path, or in one memory. Callers reach it through connections.
import { qualifiedPrefix } from '../../wire/documents.js';
import { AppSearchError } from '../../wire/errors.js';
import type { ChangeEvent, RecoveryInfo } from '../../wire/messages/response.js';
import { Core } from '../core/core.js';
import { Database } from '../database/database.js';
import { loadIndex } from '../database/load.js';
import type { Schema } from '../schema/schema.js';
import { DatabaseFiles } from '../storage/database-files.js';
import { Framer } from '../storage/frames.js';
import { checkName, folderName, namesOfFolders, type Storage } from '../storage/storage.js';
import type { Analyzer } from '../text/analyzer.js';

/** `schemas` are those before and after the change, which decide who may hear of it. */
export type Observer = (event: ChangeEvent, schemas: Schema[]) => void;

/** A database, or the promise of one while it opens. */
type Slot = Database | Promise<Database>;

const FAILURE_MEMORY_MS = 30_000;

export class Engine {
  readonly observers = new Set<Observer>();
  /** For queries, which are read before any database is. */
  readonly analyzer: Analyzer;
  private readonly storage: Storage;
  private readonly framer: Framer;
  /** By package and name. Undefined stands for one that is stored but not open. */
  private readonly packages = new Map<string, Map<string, Slot | undefined>>();
  /** When each database last failed to open, by its qualified prefix. */
  private readonly failedAt = new Map<string, number>();
  private listing: Promise<void> | undefined;
  private isListed = false;
  private isClosed = false;

  private constructor(storage: Storage, core: Core) {
    this.storage = storage;
    this.framer = new Framer(core);
    this.analyzer = core.analyzer;
  }

  /** Takes over `storage`, and closes it if it cannot start. */
  static async start(storage: Storage): Promise<Engine> {
    try {
      return new Engine(storage, await Core.create());
    } catch (error) {
      await storage.close();
      throw error;
    }
  }

  /** Opens the database if need be, and creates it if it does not exist. */
  database(packageName: string, name: string, maxDatabases = Infinity): Slot {
    const databases = this.packages.get(packageName);
    const known = databases?.get(name);
    if (known) return known;
    if (!databases?.has(name) && (databases?.size ?? 0) >= maxDatabases) {
      throw new AppSearchError(
        'OUT_OF_SPACE',
        `The package has reached this host's limit of ${maxDatabases} databases`,
      );
    }
    return this.open(
      packageName,
      name,
      async (files) => new Database(packageName, name, files, await loadIndex(files)),
    );
  }

  /** Finding damage can take a whole replay, which a caller with no need of that database should not repeat. */
  hasFailedLately(packageName: string, name: string): boolean {
    const failedAt = this.failedAt.size > 0 ? this.failedAt.get(qualifiedPrefix(packageName, name)) : undefined;
    return failedAt !== undefined && performance.now() - failedAt < FAILURE_MEMORY_MS;
  }

  /** Opens the database afresh, saving what it can. */
  async recover(packageName: string, name: string): Promise<RecoveryInfo | undefined> {
    let slot = this.packages.get(packageName)?.get(name);
    // No waiting between this check and `open`, or two callers would both open the files.
    while (slot instanceof Promise) {
      await slot.catch(() => {});
      slot = this.packages.get(packageName)?.get(name);
    }
    if (slot) return slot.recover();
    let report: RecoveryInfo | undefined;
    await this.open(packageName, name, async (files) => {
      let database: Database;
      [database, report] = await Database.recovered(packageName, name, files);
      return database;
    });
    return report;
  }

  /** Learns which databases are stored. Undefined once that is known. */
  whenListed(): Promise<void> | undefined {
    if (this.isListed) return undefined;
    this.listing ??= this.list().finally(() => {
      this.listing = undefined;
    });
    return this.listing;
  }

  /** Complete only after `whenListed`. In name order. */
  addresses(onlyPackage?: string): [packageName: string, name: string][] {
    const packageNames = onlyPackage === undefined ? [...this.packages.keys()].sort() : [onlyPackage];
    return packageNames.flatMap((packageName) =>
      [...(this.packages.get(packageName)?.keys() ?? [])].sort().map((name): [string, string] => [packageName, name]),
    );
  }

  openDatabases(packageName: string): Database[] {
    return [...(this.packages.get(packageName)?.values() ?? [])].filter((slot) => slot instanceof Database);
  }

  /** Flushes every database, as far as it can, and lets go of the storage. Returns what went wrong. */
  async close(): Promise<unknown[]> {
    this.isClosed = true;
    const failures: unknown[] = [];
    const slots = [...this.packages.values()].flatMap((databases) => [...databases.values()]);
    for (const slot of slots) {
      const database = await Promise.resolve(slot).catch(() => undefined);
      await database?.write('upkeep', () => database.flush(true)).catch((error) => failures.push(error));
      await database?.release().catch((error) => failures.push(error));
    }
    this.packages.clear();
    await this.storage.close();
    return failures;
  }

  private databasesOf(packageName: string): Map<string, Slot | undefined> {
    const databases = this.packages.get(packageName) ?? new Map();
    this.packages.set(packageName, databases);
    return databases;
  }

  private async list(): Promise<void> {
    for (const packageName of namesOfFolders('package', await this.storage.list([]))) {
      const databases = this.databasesOf(packageName);
      for (const name of namesOfFolders('database', await this.storage.list([folderName('package', packageName)]))) {
        if (!databases.has(name)) databases.set(name, undefined);
      }
    }
    this.isListed = true;
  }

  private open(
    packageName: string,
    name: string,
    load: (files: DatabaseFiles) => Promise<Database>,
  ): Promise<Database> {
    if (this.isClosed) throw new AppSearchError('UNAVAILABLE', 'The engine is closed');
    checkName('packageName', packageName);
    checkName('database', name);
    const databases = this.databasesOf(packageName);
    const folder = [folderName('package', packageName), folderName('database', name)];
    const opening = (async () => {
      let files: DatabaseFiles | undefined;
      try {
        files = await DatabaseFiles.open(this.storage, folder, this.framer);
        const database = await load(files);
        databases.set(name, database);
        this.failedAt.delete(qualifiedPrefix(packageName, name));
        return database;
      } catch (error) {
        databases.set(name, undefined);
        this.failedAt.set(qualifiedPrefix(packageName, name), performance.now());
        files?.close();
        throw error;
      }
    })();
    databases.set(name, opening);
    return opening;
  }
}
