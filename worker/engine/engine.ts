// All the databases under one path, or in one memory. Callers reach it through connections.
import { AppSearchError } from '../../wire/errors.js';
import { checkName, folderName, namesOfFolders } from '../../wire/folders.js';
import type { ChangeEvent } from '../../wire/messages/response.js';
import { Core } from '../core/core.js';
import type { Schema } from '../schema/schema.js';
import { DatabaseFiles } from '../storage/database-files.js';
import { Framer } from '../storage/frames.js';
import type { Storage } from '../storage/storage.js';
import type { Analyzer } from '../text/analyzer.js';
import { Slot } from './slot.js';

/** `schemas` are those before and after the change, which decide who may hear of it. */
export type Observer = (event: ChangeEvent, schemas: Schema[]) => void;

export class Engine {
  readonly observers = new Set<Observer>();
  /** For queries, which are read before any database is. */
  readonly analyzer: Analyzer;
  private readonly storage: Storage;
  private readonly framer: Framer;
  /** By package and name. */
  private readonly packages = new Map<string, Map<string, Slot>>();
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

  /** The place of a database, which need not exist yet. */
  slot(packageName: string, name: string, maxDatabases = Infinity): Slot {
    const slots = this.packages.get(packageName);
    const known = slots?.get(name);
    if (known) return known;
    if ((slots?.size ?? 0) >= maxDatabases) {
      const limit = `this host's limit of ${maxDatabases} databases`;
      throw new AppSearchError('OUT_OF_SPACE', `The package has reached ${limit}`);
    }
    checkName('packageName', packageName);
    checkName('database', name);
    return this.addSlot(packageName, name);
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
  slots(onlyPackage?: string): Slot[] {
    const packageNames = onlyPackage === undefined ? [...this.packages.keys()].sort() : [onlyPackage];
    return packageNames.flatMap((packageName) =>
      [...(this.packages.get(packageName)?.values() ?? [])].sort((a, b) => (a.name < b.name ? -1 : 1)),
    );
  }

  /** Flushes every database, as far as it can, and lets go of the storage. Returns what went wrong. */
  async close(): Promise<unknown[]> {
    this.isClosed = true;
    const failures: unknown[] = [];
    for (const slot of this.slots()) await slot.close().catch((error) => failures.push(error));
    this.packages.clear();
    await this.storage.close();
    return failures;
  }

  private addSlot(packageName: string, name: string): Slot {
    const folder = [folderName('package', packageName), folderName('database', name)];
    const slot = new Slot(packageName, name, async () => {
      if (this.isClosed) throw new AppSearchError('UNAVAILABLE', 'The engine is closed');
      return DatabaseFiles.open(this.storage, folder, this.framer);
    });
    this.packages.set(packageName, (this.packages.get(packageName) ?? new Map()).set(name, slot));
    return slot;
  }

  private async list(): Promise<void> {
    for (const packageName of namesOfFolders('package', await this.storage.list([]))) {
      for (const name of namesOfFolders('database', await this.storage.list([folderName('package', packageName)]))) {
        if (!this.packages.get(packageName)?.has(name)) this.addSlot(packageName, name);
      }
    }
    this.isListed = true;
  }
}
