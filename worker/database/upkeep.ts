// The work that writes make due: merging, compaction and checkpoints. A write is applied first, and its caller then
// waits for the upkeep, so a fast writer cannot outrun it. The write has succeeded whatever becomes of its upkeep.
import type { Operation } from '../../wire/messages/request.js';
import type { MaybePromise } from '../../wire/turns.js';
import { saveCheckpoint } from '../index/checkpoint.js';
import { MergeRatio } from '../index/merger.js';
import type { SearchIndex } from '../index/search-index.js';
import { pause } from '../pacer.js';
import type { DatabaseFiles } from '../storage/database-files.js';
import { FORMAT_VERSION } from '../storage/frames.js';
import { isCheckpointDue, isCompactionDue } from './policy.js';

/** What upkeep needs of a `Database`. */
interface Subject {
  readonly files: DatabaseFiles;
  readonly index: SearchIndex;
  readonly isRewriting: boolean;
  begin(now: number): SearchIndex;
  rewrite(): Promise<void>;
  guard<T>(job: () => MaybePromise<T>): MaybePromise<T>;
}

/** After a failure, for example on a full disk, upkeep rests until the journal has grown by this factor. */
const GROWTH_BEFORE_RETRY = 1.125;

export class Upkeep {
  private readonly database: Subject;
  private rest = { journalId: 0, untilLength: 0 };

  constructor(database: Subject) {
    this.database = database;
  }

  /** Moves files of an earlier format to the current one. Until that succeeds, they are used as they are. */
  async afterOpening(): Promise<void> {
    if (this.needsMigration) await this.afterWrite();
  }

  /** `part` is set for the parts of a long put. */
  async afterWrite(part?: Operation<'put'>['part']): Promise<void> {
    const { database } = this;
    if (database.files.storage.isReadOnly) return;
    if (part !== 'more') await this.attempt(() => this.compactAndCheckpoint(false));
    const { merger } = database.index;
    // The put resolves without the merge that ends it.
    if (part === 'last') this.attempt(() => merger.settle());
    else await this.attempt(() => merger.merge(part ? MergeRatio.InBulk : MergeRatio.AtRest));
    if (part === 'more' || database.isRewriting) await pause();
  }

  beforeClosing(): Promise<void> {
    return this.attempt(() => this.compactAndCheckpoint(true));
  }

  private get needsMigration(): boolean {
    const { files, index } = this.database;
    return index.journal.formatVersion < FORMAT_VERSION && !files.storage.isVolatile;
  }

  private async compactAndCheckpoint(isClosing: boolean): Promise<void> {
    const { database, rest } = this;
    const { id, length } = database.index.journal;
    if (database.isRewriting || (!isClosing && id === rest.journalId && length < rest.untilLength)) return;
    if (this.needsMigration || isCompactionDue(database.begin(Date.now()), isClosing)) await database.rewrite();
    if (!this.wantsCheckpoint(isClosing)) return;
    await database.index.merger.settle();
    if (this.wantsCheckpoint(isClosing)) this.checkpoint(isClosing);
  }

  private wantsCheckpoint(isClosing: boolean): boolean {
    const { files, index, isRewriting } = this.database;
    if (files.storage.isVolatile || files.isSuspect || index.isBroken || isRewriting) return false;
    return isCheckpointDue(index, isClosing);
  }

  private checkpoint(isClosing: boolean): void {
    const { files, index } = this.database;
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

  private async attempt(work: () => Promise<void>): Promise<void> {
    const { database } = this;
    try {
      if (!database.index.isBroken) await database.guard(work);
    } catch (error) {
      const { id, length } = database.index.journal;
      this.rest = { journalId: id, untilLength: length * GROWTH_BEFORE_RETRY };
      database.files.onFailure(error);
    }
  }
}
