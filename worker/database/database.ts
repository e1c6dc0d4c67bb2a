// One database: its files, its index, and the order in which things happen to them.
//
// Writes take turns, and nearly all are applied in one step. Long work pauses often and reads go on meanwhile. So do
// writes, unless the long work is itself a write that they must follow, such as a change of the schema.
import { AppSearchError } from '../../wire/errors.js';
import type { RecoveryInfo } from '../../wire/messages/response.js';
import { randomInteger } from '../../wire/random.js';
import { andThen, type MaybePromise, Turns } from '../../wire/turns.js';
import { isFatal, OutOfMemory } from '../core/errors.js';
import type { Batch } from '../documents/batch.js';
import { checkSound, loadCheckpoint, saveCheckpoint } from '../index/checkpoint.js';
import { appendAndApply, apply, store } from '../index/entries.js';
import { type IndexSettings, SearchIndex } from '../index/search-index.js';
import type { Schema } from '../schema/schema.js';
import { type DatabaseFiles, emptyInSteps } from '../storage/database-files.js';
import { FORMAT_VERSION } from '../storage/frames.js';
import { Journal } from '../storage/journal.js';
import { MemoryFile } from '../storage/memory.js';
import type { JournalRecord } from '../storage/records.js';
import { outdated } from '../storage/storage.js';
import { Copy } from './copy.js';
import { Follower } from './follower.js';
import { loadIndex, salvage } from './load.js';
import { hasGarbage, mayMakeRoom } from './policy.js';
import { readSnapshot, writeSnapshot } from './snapshot.js';
import { Upkeep } from './upkeep.js';

/** A database's place in its engine. */
export interface Tenancy {
  readonly packageName: string;
  readonly name: string;
  /** The least `maxMemoryBytes` of its open sessions. */
  readonly memoryLimit: number;
  /** Tells them of a failure that no call reports. */
  reportFailure(error: unknown): void;
}

/** Puts stop short of all the memory that there is, which leaves room for searches. */
const USABLE_SHARE = 7 / 8;

export class Database {
  readonly packageName: string;
  readonly name: string;
  readonly files: DatabaseFiles;
  readonly upkeep: Upkeep;
  index!: SearchIndex;
  private readonly tenancy: Tenancy;
  private readonly writes = new Turns();
  /** Whatever fills the spare journal or the checkpoint, or replaces the index, takes turns too. */
  private readonly rewrites = new Turns();
  /** Copies for snapshots. They read the current journal, so it must not be replaced before they end. */
  private readonly exports = new Set<Promise<unknown>>();
  /** The address space, until the system is seen to give less. */
  private availableBytes = 2 ** 32;
  /** The most that its documents have come to since it was opened. */
  private mostLiveBytes = 0;

  private constructor(tenancy: Tenancy, files: DatabaseFiles) {
    this.packageName = tenancy.packageName;
    this.name = tenancy.name;
    this.tenancy = tenancy;
    this.files = files;
    files.onFailure = (error) => tenancy.reportFailure(error);
    this.upkeep = new Upkeep(this);
  }

  /** With `onRecovery` it saves what it can of damaged files, and reports there what it found. */
  static async open(
    tenancy: Tenancy,
    files: DatabaseFiles,
    onRecovery?: (report: RecoveryInfo) => void,
  ): Promise<Database> {
    const database = new Database(tenancy, files);
    if (onRecovery) onRecovery(await database.recover());
    else await database.load();
    await database.upkeep.afterOpening();
    return database;
  }

  get revision(): string {
    return `${this.index.journal.id}:${this.index.journal.length}`;
  }

  get sizeBytes(): number {
    const { files, index } = this;
    return files.storage.isVolatile ? index.journal.length + index.core.memoryBytes : files.byteLength;
  }

  get isRewriting(): boolean {
    return this.rewrites.whenFree !== undefined;
  }

  whenRewritten(): Promise<void> | undefined {
    return this.rewrites.whenFree;
  }

  /** Call before using the index in a request. */
  begin(now: number): SearchIndex {
    const { core } = this.index;
    core.beginRequest();
    core.documents.expire(now);
    return this.index;
  }

  /** Runs `job` after the earlier ones, and on a sound index. */
  inTurn<T>(job: () => MaybePromise<T>): MaybePromise<T> {
    return this.writes.take(() => andThen(this.index.isBroken ? this.load() : undefined, () => this.guard(job)));
  }

  /** Resolves once a broken index has been replaced. */
  async whenSound(): Promise<void> {
    await this.inTurn(() => {});
  }

  /** After a failed sync, nothing may be appended until the database has been rewritten. */
  repair(): Promise<void> | undefined {
    return this.files.isSuspect ? this.rewrite() : undefined;
  }

  checkWritable(): void {
    if (!this.files.storage.isReadOnly) return;
    throw new AppSearchError('DENIED', 'This session cannot write: it was opened with `readOnly`');
  }

  /** A reader beside a writer finds its files gone, which is no damage. */
  explain(error: unknown): unknown {
    const { files } = this;
    const isDamage = error instanceof AppSearchError && error.code === 'IO_ERROR';
    return isDamage && files.storage.isReadOnly && files.isOutdated ? outdated(files.manifest.file.name) : error;
  }

  /** Call when the tenancy's memory limit has changed. */
  updateBudget(): void {
    this.index.core.setMemoryBudget(this.memoryBudget);
  }

  /** In a turn. Merges and compacts if the batch needs the room, and throws if it still does not fit. */
  makeRoom(batch: Batch): Promise<void> | undefined {
    const fits = (): boolean => this.index.hasRoomFor(batch, this.mostLiveBytes);
    if (fits()) return undefined;
    return this.index.merger.settle().then(async () => {
      await this.rewrites.whenFree;
      checkSound(this.index);
      if (fits()) return;
      if (mayMakeRoom(this.index, batch.bytes.length)) await this.rewrite();
      this.checkRoom(this.index, batch);
    });
  }

  checkRoom(index: SearchIndex, batch: Batch): void {
    if (!index.hasRoomFor(batch, this.mostLiveBytes)) throw this.noRoom();
  }

  /** In a turn. If this throws, nothing has changed. */
  append(record: JournalRecord, batch?: Batch): void {
    this.checkWritable();
    const { index } = this;
    const { length } = index.journal;
    const entry = store(index, record, (stored) => this.files.append(index.journal, stored));
    try {
      apply(index, entry, batch);
      this.noteSize();
    } catch (error) {
      index.isBroken = true;
      this.learnFrom(error);
      this.files.rollBack(index.journal, length);
      throw error;
    }
  }

  /**
   * Moves to a new journal, or if this throws changes nothing. `extend` may add to it first. With a `schema`, call it in
   * a turn: only without one can it take along the writes that come meanwhile.
   */
  async rewrite(schema?: Schema, extend?: (target: SearchIndex) => Promise<void>): Promise<void> {
    this.checkWritable();
    await this.rewrites.take(async () => {
      const journal = this.files.beginRewrite();
      try {
        const target = await SearchIndex.create(journal, this.settings);
        const source = this.begin(Date.now());
        const follower = new Follower(source, (_, { record }) =>
          appendAndApply(target, { ...record, formatVersion: undefined }),
        );
        await new Copy(source, schema).into(target);
        await extend?.(target);
        await follower.follow(target);
        await target.merger.settle();
        do {
          await Promise.allSettled(this.exports);
          await journal.file.syncAside?.();
          await follower.follow(target);
        } while (this.exports.size > 0);
        follower.catchUp(target);
        this.files.commit(journal);
        this.use(target);
      } catch (error) {
        this.learnFrom(error);
        this.files.abandon();
        throw error;
      }
      await this.files.eraseOld();
    });
  }

  async checkpoint(isClosing: boolean): Promise<void> {
    await this.rewrites.take(async () => {
      const { files, index } = this;
      await files.syncAside(index.journal);
      index.checkpointedLength = 0;
      try {
        await emptyInSteps(files.checkpointFile);
        checkSound(index);
        if (files.isSuspect) return;
        const { length } = index.journal;
        files.flush(index.journal, isClosing);
        await saveCheckpoint(index, files.checkpointFile, files.framer);
        index.checkpointedLength = length;
      } catch (error) {
        await files.dropCheckpoint();
        throw error;
      }
    });
  }

  /** Moves the index into a new instance of the core, which has no more memory than it needs, if both fit. */
  async move(): Promise<void> {
    await this.rewrites.take(async () => {
      const { index, files } = this;
      if (index.core.memoryBytes * 2 > this.memoryBudget) return;
      const image = new MemoryFile('The moving index');
      const follower = new Follower(index, apply);
      await saveCheckpoint(index, image, files.framer);
      const target = await loadCheckpoint(image, index.journal, files.framer, this.settings);
      if (!target) return;
      await follower.follow(target);
      follower.catchUp(target);
      target.checkpointedLength = index.checkpointedLength;
      this.use(target);
    });
  }

  async compact(): Promise<void> {
    await this.whenSound();
    await this.guard(() => this.rewrite());
    await this.upkeep.afterWrite(Infinity);
  }

  async flush(isClosing: boolean): Promise<void> {
    const { files, upkeep } = this;
    const { isReadOnly, isVolatile } = files.storage;
    if (isReadOnly || isVolatile) return this.writes.whenFree;
    await this.inTurn(async () => {
      while (files.syncing || files.isSuspect) await (files.syncing ?? this.repair());
      files.flush(this.index.journal, isClosing);
    });
    if (!isClosing) return upkeep.afterWrite(0);
    await this.rewrites.whenFree;
    await upkeep.beforeClosing();
  }

  /** As the database is after the earlier writes. A snapshot holds nothing that was removed. */
  async exportSnapshot(): Promise<Uint8Array> {
    // Wrapped, so that the turn ends while the copy goes on.
    const { snapshot } = await this.inTurn(async () => {
      const { framer, storage } = this.files;
      if (storage.isVolatile) await this.index.merger.settle();
      const index = this.begin(Date.now());
      const isTidy = !index.isBroken && index.journal.formatVersion === FORMAT_VERSION && !hasGarbage(index);
      // Copying reads every document of a file through its checksum, so damage cannot pass into a snapshot.
      if (!isTidy || !storage.isVolatile) return { snapshot: this.snapshotOf(new Copy(index)) };
      return { snapshot: this.exporting(() => writeSnapshot(index, framer)) };
    });
    return snapshot;
  }

  /** In a turn. */
  async importSnapshot(bytes: Uint8Array): Promise<void> {
    const contents = readSnapshot(bytes, this.files.framer);
    await this.rewrites.take(() =>
      this.files.adopt(contents, () => {
        this.index.isBroken = true;
      }),
    );
    await this.load();
    await this.upkeep.afterOpening();
  }

  /** Loads what is readable, and rewrites the files if they are damaged. It needs no sound index. */
  async recover(): Promise<RecoveryInfo> {
    return this.writes.take(async () => {
      const { index, report } = await this.rewrites.take(() => this.build((settings) => salvage(this.files, settings)));
      // The earlier index would append where its own journal ends.
      if (this.index) this.index.isBroken = true;
      this.use(index);
      try {
        if (report.damage.length > 0) await this.rewrite();
      } catch (error) {
        index.isBroken = true;
        throw error;
      }
      return report;
    });
  }

  /** Waits for the work under way, and closes the files without flushing. */
  async release(): Promise<void> {
    await this.writes.whenFree;
    await this.upkeep.whenIdle();
    await Promise.allSettled([this.rewrites.whenFree, ...this.exports]);
    this.files.close();
  }

  /** Marks the index as broken if `job` fails in a way that may have left the core half-updated. */
  guard<T>(job: () => MaybePromise<T>): MaybePromise<T> {
    const fail = (error: unknown): never => {
      this.index.isBroken ||= isFatal(error);
      throw this.explain(error);
    };
    try {
      const result = job();
      return result instanceof Promise ? result.catch(fail) : result;
    } catch (error) {
      return fail(error);
    }
  }

  private get memoryBudget(): number {
    return Math.min(this.tenancy.memoryLimit, this.availableBytes * USABLE_SHARE);
  }

  private get settings(): IndexSettings {
    return { checksBodies: !this.files.storage.isVolatile, memoryBudget: this.memoryBudget };
  }

  private noteSize(): void {
    this.mostLiveBytes = Math.max(this.mostLiveBytes, this.index.core.documents.liveBytes);
  }

  private noRoom(): AppSearchError {
    const source = this.memoryBudget === this.tenancy.memoryLimit ? 'maxMemoryBytes' : 'what this system gives';
    const limit = `its limit of ${Math.floor(this.memoryBudget)} bytes of memory (${source})`;
    return new AppSearchError('OUT_OF_SPACE', `The index has no room within ${limit}; removing documents makes some`);
  }

  private use(index: SearchIndex): void {
    this.index = index;
    this.noteSize();
    this.updateBudget();
  }

  /** Returns whether the system turns out to give less memory than was thought. */
  private learnFrom(error: unknown): boolean {
    const heldBytes = (error instanceof OutOfMemory && error.heldBytes) || Infinity;
    if (heldBytes >= this.availableBytes) return false;
    this.availableBytes = heldBytes;
    return true;
  }

  /** Starts over, more sparingly, when it runs out of memory. */
  private async build<T>(make: (settings: IndexSettings) => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await make(this.settings);
      } catch (error) {
        if (!this.learnFrom(error)) throw this.explain(error);
      }
    }
  }

  private async load(): Promise<void> {
    const { files } = this;
    const index = await this.build((settings) => loadIndex(files, settings));
    // A journal that was emptied under a reader may look like a short one.
    if (files.storage.isReadOnly && files.isOutdated) throw outdated(files.manifest.file.name);
    this.use(index);
  }

  private exporting<T>(read: () => Promise<T>): Promise<T> {
    const reading = Promise.resolve(this.guard(read));
    this.exports.add(reading);
    return reading.finally(() => this.exports.delete(reading));
  }

  private async snapshotOf(copy: Copy): Promise<Uint8Array> {
    const { framer } = this.files;
    const journal = new Journal(new MemoryFile('The snapshot'), randomInteger(), framer);
    const target = await this.exporting(async () => {
      const filled = await SearchIndex.create(journal, { ...this.settings, checksBodies: false });
      await copy.into(filled);
      return filled;
    });
    await target.merger.settle();
    return writeSnapshot(target, framer);
  }
}
