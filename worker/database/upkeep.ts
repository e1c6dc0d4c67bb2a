// The work that writes make due: merging, compaction, checkpoints, and the move to a smaller memory. It runs in slices
// beside reads and writes. A write has succeeded whatever becomes of its upkeep, and waits for it only if the write was
// itself large, if writers have outrun it, or if memory is short.
import type { Operation } from '../../wire/messages/request.js';
import type { MaybePromise } from '../../wire/turns.js';
import { MergeRatio } from '../index/merger.js';
import type { SearchIndex } from '../index/search-index.js';
import { isWorkPaused, pause } from '../pacer.js';
import type { DatabaseFiles } from '../storage/database-files.js';
import { FORMAT_VERSION } from '../storage/frames.js';
import { isCheckpointDue, isCompactionDue, isLargeChange, isMoveDue, isOutrun } from './policy.js';

/** What upkeep needs of a `Database`. */
interface Subject {
  readonly files: DatabaseFiles;
  readonly index: SearchIndex;
  readonly isRewriting: boolean;
  begin(now: number): SearchIndex;
  whenRewritten(): Promise<void> | undefined;
  rewrite(): Promise<void>;
  checkpoint(isClosing: boolean): Promise<void>;
  move(): Promise<void>;
  guard<T>(job: () => MaybePromise<T>): MaybePromise<T>;
}

/** After a failure, for example on a full disk, upkeep rests until the journal has grown by this factor. */
const GROWTH_BEFORE_RETRY = 1.125;

/** A length that holds for one journal, and is zero for any other. */
class Mark {
  private journalId = 0;
  private length = 0;

  set({ journal }: SearchIndex, factor = 1): void {
    this.journalId = journal.id;
    this.length = journal.length * factor;
  }

  in({ journal }: SearchIndex): number {
    return journal.id === this.journalId ? this.length : 0;
  }
}

export class Upkeep {
  private readonly database: Subject;
  private readonly restsUntil = new Mark();
  private readonly movedAt = new Mark();
  /** The compaction or checkpoint under way, and the journal's length at its start. */
  private storing: { done: Promise<void>; startLength: number } | undefined;
  /** The merge under way, and the move that may follow it. */
  private merging: Promise<void> | undefined;
  /** What the parts of the long put under way have changed. */
  private partBytes = 0;

  constructor(database: Subject) {
    this.database = database;
  }

  /** Moves files of an earlier format to the current one. Until that succeeds, they are used as they are. */
  async afterOpening(): Promise<void> {
    if (this.needsMigration) await this.afterWrite(Infinity);
    else this.startMerging();
  }

  /** `changedBytes` is the size of the documents that it put or removed. `part` is set for the parts of a long put. */
  async afterWrite(changedBytes: number, part?: Operation<'put'>['part']): Promise<void> {
    const { database } = this;
    if (database.files.storage.isReadOnly || database.index.isBroken) return;
    if (part) this.partBytes += changedBytes;
    if (part === 'more') {
      await this.attempt(() => database.index.merger.merge(MergeRatio.InBulk));
      return pause();
    }
    const isLarge = isLargeChange(database.index, part ? this.partBytes : changedBytes);
    if (part) this.partBytes = 0;
    if (isLarge || (this.storing && isOutrun(database.index, this.storing.startLength))) await this.storing?.done;
    this.startStoring(false);
    if (isLarge) {
      await this.storing?.done;
      return this.attempt(() => this.settle());
    }
    this.startMerging(part !== undefined);
    // Merges that lag behind take more memory.
    if (!part && database.index.core.segments.isCrowded) await this.merging;
    // A writer that never leaves its task would leave the upkeep no turn.
    if (database.isRewriting || isWorkPaused()) await pause();
  }

  async beforeClosing(): Promise<void> {
    await this.whenIdle();
    this.startStoring(true);
    await this.whenIdle();
  }

  /** Resolves once nothing uses the files. */
  async whenIdle(): Promise<void> {
    while (this.storing || this.merging) await (this.storing?.done ?? this.merging);
  }

  private get needsMigration(): boolean {
    const { files, index } = this.database;
    const { isVolatile, isReadOnly } = files.storage;
    return index.journal.formatVersion < FORMAT_VERSION && !isVolatile && !isReadOnly;
  }

  private startStoring(isClosing: boolean): void {
    const { database } = this;
    const { index } = database;
    const startLength = index.journal.length;
    if (this.storing || index.isBroken || (!isClosing && startLength < this.restsUntil.in(index))) return;
    if (!this.wantsRewrite(isClosing) && !this.wantsCheckpoint(isClosing)) return;
    const done = this.attempt(() => this.store(isClosing)).then(() => {
      this.storing = undefined;
    });
    this.storing = { done, startLength };
  }

  private async store(isClosing: boolean): Promise<void> {
    const { database } = this;
    await database.whenRewritten();
    if (this.wantsRewrite(isClosing)) await database.rewrite();
    if (this.wantsCheckpoint(isClosing)) await database.index.merger.settle();
    if (this.wantsCheckpoint(isClosing)) await database.checkpoint(isClosing);
    if (!isClosing) this.startMerging();
  }

  private wantsRewrite(isClosing: boolean): boolean {
    const { database } = this;
    if (database.index.isBroken) return false;
    return this.needsMigration || isCompactionDue(database.begin(Date.now()), isClosing);
  }

  private wantsCheckpoint(isClosing: boolean): boolean {
    const { files, index } = this.database;
    return !files.storage.isVolatile && !files.isSuspect && !index.isBroken && isCheckpointDue(index, isClosing);
  }

  private startMerging(endsBulk = false): void {
    const { merger } = this.database.index;
    const merged = this.attempt(() => (endsBulk ? merger.settle() : merger.merge(MergeRatio.AtRest)));
    this.merging ??= merged
      .then(() => this.attempt(() => this.moveIfDue()))
      .then(() => {
        this.merging = undefined;
      });
  }

  private async settle(): Promise<void> {
    await this.database.index.merger.settle();
    await this.merging;
    await this.moveIfDue();
  }

  private async moveIfDue(): Promise<void> {
    const { database } = this;
    const { index } = database;
    if (this.partBytes > 0 || database.isRewriting || index.isBroken) return;
    if (!isMoveDue(index, this.movedAt.in(index))) return;
    this.movedAt.set(index);
    await database.move();
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    const { database } = this;
    try {
      if (!database.index.isBroken) await database.guard(work);
    } catch (error) {
      this.restsUntil.set(database.index, GROWTH_BEFORE_RETRY);
      database.files.onFailure(error);
    }
  }
}
