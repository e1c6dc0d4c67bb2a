// One database: its files, its index, and the order in which things happen to them.
//
// Writes take turns. Each is applied and then does the upkeep that it made due (merging, compaction, a checkpoint)
// before the next one starts, so a fast writer cannot outrun the upkeep. Upkeep pauses often, and reads go on
// meanwhile: they wait only for earlier writes to be applied.
import { AppSearchError } from '../../wire/errors.js';
import type { RecoveryInfo } from '../../wire/messages/response.js';
import { isFatal } from '../core/core.js';
import type { Batch } from '../documents/batch.js';
import { saveCheckpoint } from '../index/checkpoint.js';
import { MergeRatio, mergeSegments, settle } from '../index/merging.js';
import { SearchIndex } from '../index/search-index.js';
import { pause } from '../pacer.js';
import type { Schema } from '../schema/schema.js';
import { type DatabaseFiles, randomJournalId } from '../storage/database-files.js';
import { Journal } from '../storage/journal.js';
import { MemoryFile } from '../storage/memory.js';
import type { JournalRecord } from '../storage/records.js';
import { loadIndex, salvage } from './load.js';
import { hasGarbage, isCheckpointDue, isCompactionDue } from './policy.js';
import { copyLiveDocuments } from './rewrite.js';
import { readSnapshot, writeSnapshot } from './snapshot.js';

/** `more` and `last` are the parts of a long put; `upkeep` changes nothing that a read could see. */
export type WriteKind = 'ordinary' | 'more' | 'last' | 'upkeep';

const ADDRESS_SPACE_BYTES = 2 ** 32;
/** Puts stop short of the whole address space, which leaves room for searches and merges. */
const DEFAULT_MEMORY_LIMIT = ADDRESS_SPACE_BYTES * (7 / 8);

export class Database {
  readonly packageName: string;
  readonly name: string;
  index: SearchIndex;
  memoryLimit = DEFAULT_MEMORY_LIMIT;
  /** Set when the core has trapped or run out of memory, and must be replaced from storage. */
  isBroken = false;
  private readonly files: DatabaseFiles;
  private queue: Promise<unknown> = Promise.resolve();
  /** Settles when the ordinary writes so far have been applied. Undefined if they all have. */
  private barrier: Promise<void> | undefined;
  /** The merge that ends a long put. The put resolves without it, but the next write waits. */
  private trailingMerge: Promise<void> | undefined;
  /** After upkeep has failed, for example on a full disk, it rests until the journal is this long. */
  private restUntilLength = 0;

  constructor(packageName: string, name: string, files: DatabaseFiles, index: SearchIndex) {
    this.packageName = packageName;
    this.name = name;
    this.files = files;
    this.index = index;
  }

  get revision(): string {
    return `${this.index.journal.id}:${this.index.journal.length}`;
  }

  get sizeBytes(): number {
    const { files, index } = this;
    return files.storage.isVolatile ? index.journal.length + index.core.bytes.length : files.byteLength;
  }

  /** After a failed sync, nothing may be appended until the database has been rewritten. */
  get needsRepair(): boolean {
    return this.files.isSuspect;
  }

  get isBusy(): boolean {
    return this.isBroken || this.barrier !== undefined;
  }

  /** What a read has to wait for, if anything. */
  whenReadable(): Promise<unknown> | undefined {
    return this.isBroken ? this.write('ordinary', () => {}) : this.barrier;
  }

  /** Call before using the index in a request. */
  begin(now: number): SearchIndex {
    const { exports } = this.index.core;
    exports.beginRequest();
    exports.expireDocuments(now);
    return this.index;
  }

  write<T>(kind: WriteKind, apply: () => T | Promise<T>): Promise<T> {
    return this.takeTurn(kind, () => (this.isBroken ? this.reload().then(apply) : apply()));
  }

  /** Inside `write`. If this throws, nothing has changed. */
  append(record: JournalRecord, batch?: Batch): void {
    const { index } = this;
    const { length } = index.journal;
    const entry = this.files.append(index.journal, record);
    try {
      if (record.put) index.core.exports.setMemoryLimit(this.memoryLimit);
      index.apply(entry, batch);
    } catch (error) {
      this.isBroken = true;
      this.files.rollBack(index.journal, length);
      throw error;
    } finally {
      index.core.exports.setMemoryLimit(ADDRESS_SPACE_BYTES);
    }
  }

  /** Inside `write`. Moves to a new journal, or if this throws changes nothing. `extend` may add to it first. */
  async rewrite(schema: Schema = this.index.schema, extend?: (index: SearchIndex) => Promise<void>): Promise<void> {
    const journal = this.files.beginRewrite();
    try {
      const index = await SearchIndex.create(journal, !this.files.storage.isVolatile);
      await copyLiveDocuments(this.begin(Date.now()), index, schema);
      await extend?.(index);
      await settle(index.core);
      this.checkSound();
      this.files.commit(journal);
      this.index = index;
    } catch (error) {
      this.files.abandon();
      throw error;
    }
  }

  /** Inside `write`. */
  async flush(isClosing: boolean): Promise<void> {
    if (this.needsRepair) await this.rewrite();
    if (isClosing && this.files.storage.isVolatile) return;
    this.files.flush(this.index.journal, isClosing);
    if (isClosing) await this.attempt(() => this.compactAndCheckpoint(true));
  }

  /** Inside `write`. A snapshot holds nothing that was removed. */
  async exportSnapshot(): Promise<Uint8Array> {
    let index = this.begin(Date.now());
    const { framer, storage } = this.files;
    // Copying reads every document of a file through its checksum, so damage cannot pass into a snapshot.
    if (hasGarbage(index) || !storage.isVolatile) {
      const source = index;
      index = await SearchIndex.create(new Journal(new MemoryFile('The snapshot'), randomJournalId(), framer), false);
      await copyLiveDocuments(source, index, source.schema);
    }
    await settle(index.core);
    this.checkSound();
    return writeSnapshot(index, framer);
  }

  /** Inside `write`. */
  async importSnapshot(bytes: Uint8Array): Promise<void> {
    const { journalId, journal, checkpoint } = readSnapshot(bytes, this.files.framer);
    this.files.adopt(journalId, journal, checkpoint);
    this.isBroken = true;
    await this.reload();
  }

  /** Opens a database that may be damaged, and rewrites it if it is. */
  static async recovered(packageName: string, name: string, files: DatabaseFiles): Promise<[Database, RecoveryInfo]> {
    const { index, report } = await salvage(files);
    const database = new Database(packageName, name, files, index);
    if (report.damage.length > 0) await database.rewrite();
    return [database, report];
  }

  /** The same for a database that is open, even one that can no longer be loaded. */
  recover(): Promise<RecoveryInfo> {
    return this.takeTurn('ordinary', async () => {
      const [{ index }, report] = await Database.recovered(this.packageName, this.name, this.files);
      this.index = index;
      this.isBroken = false;
      return report;
    });
  }

  /** Waits for the writes, and closes the files without flushing. */
  async release(): Promise<void> {
    await this.queue;
    this.files.close();
  }

  private takeTurn<T>(kind: WriteKind, apply: () => T | Promise<T>): Promise<T> {
    const applied = this.queue.then(apply);
    const done = applied.then(
      (result) => this.upkeep(kind).then(() => result),
      (error) => {
        this.isBroken ||= isFatal(error);
        throw error;
      },
    );
    this.queue = done.then(
      () => this.trailingMerge,
      () => {},
    );
    if (kind === 'ordinary') {
      const lift = (): void => {
        if (this.barrier === barrier) this.barrier = undefined;
      };
      const barrier: Promise<void> = applied.then(lift, lift);
      this.barrier = barrier;
    }
    return done;
  }

  private async reload(): Promise<void> {
    this.index = await loadIndex(this.files);
    this.isBroken = false;
  }

  /** A read may break the core while long work pauses. Nothing that came from it since may then be kept. */
  private checkSound(): void {
    if (this.isBroken) throw new AppSearchError('ABORTED', 'The index failed while it was being copied; try again');
  }

  private upkeep(kind: WriteKind): Promise<void> {
    return this.attempt(async () => {
      if (kind === 'more') return mergeSegments(this.index.core, MergeRatio.InBulk).then(pause);
      await this.compactAndCheckpoint(false, kind === 'last');
    });
  }

  private async compactAndCheckpoint(isClosing: boolean, endsBulk = false): Promise<void> {
    const isRested = (): boolean => isClosing || this.index.journal.length >= this.restUntilLength;
    if (isRested() && isCompactionDue(this.begin(Date.now()), isClosing)) await this.rewrite();
    const { index, files } = this;
    const wantsCheckpoint =
      !files.storage.isVolatile && !files.isSuspect && isRested() && isCheckpointDue(index, isClosing);
    if (!wantsCheckpoint) {
      if (endsBulk) this.trailingMerge = this.attempt(() => settle(index.core));
      else await mergeSegments(index.core, MergeRatio.AtRest);
      return;
    }
    await settle(index.core);
    this.checkSound();
    files.flush(index.journal, isClosing);
    try {
      saveCheckpoint(index, files.checkpointFile, files.framer);
      index.checkpointedLength = index.journal.length;
    } catch (error) {
      index.checkpointedLength = 0;
      files.dropCheckpoint();
      throw error;
    }
  }

  /** The write has succeeded whatever becomes of its upkeep, which a later one tries again. */
  private async attempt(upkeep: () => Promise<unknown>): Promise<void> {
    const { index } = this;
    try {
      if (!this.isBroken) await upkeep();
      if (this.index !== index) this.restUntilLength = 0;
    } catch (error) {
      this.isBroken ||= isFatal(error);
      this.restUntilLength = this.index.journal.length * 1.125;
    }
  }
}
