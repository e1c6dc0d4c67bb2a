// The four files of one database, and the order in which they are written.
import { randomInteger } from '../../wire/random.js';
import { pause } from '../pacer.js';
import { FORMAT_VERSION, type Framer, PIECE_BYTES } from './frames.js';
import { type Entry, Journal } from './journal.js';
import { Manifest, type ManifestState } from './manifest.js';
import { MemoryFile } from './memory.js';
import type { JournalRecord } from './records.js';
import { damaged, type Storage, type StoredFile } from './storage.js';

const FILE_NAMES = ['manifest', 'journal-a', 'journal-b', 'index'];

/** Freeing this much of a file takes a few milliseconds. */
const ERASED_BYTES_PER_STEP = 4 << 20;

export async function copyFile(source: StoredFile, target: StoredFile, size = source.size()): Promise<void> {
  for (let at = 0; at < size; at += PIECE_BYTES * 16) {
    target.write(source.read(at, Math.min(PIECE_BYTES * 16, size - at)), at);
    await pause();
  }
}

/** All that the files of one database hold. */
export interface Contents {
  formatVersion: number;
  journalId: number;
  journalBytes: Uint8Array;
  checkpointBytes: Uint8Array;
}

export class DatabaseFiles {
  readonly storage: Storage;
  readonly folder: string[];
  readonly framer: Framer;
  readonly manifest: Manifest;
  readonly journalFiles: StoredFile[];
  checkpointFile: StoredFile;
  /** After a failed sync the system may have dropped data that it still shows, so only a rewrite makes it safe. */
  isSuspect = false;
  /** Set while the current journal is synced aside. A flush waits for it, since only one sync may hear of a failure. */
  syncing: Promise<void> | undefined;
  /** Hears of failures that fail no call, since the data is safe all the same. */
  onFailure: (error: unknown) => void = () => {};
  private state: ManifestState;
  private isTidy = false;
  /** While the spare file is being filled or erased, writes to the current journal go on, and must leave it alone. */
  private isRewriting = false;

  private constructor(storage: Storage, folder: string[], framer: Framer, files: StoredFile[]) {
    this.storage = storage;
    this.folder = folder;
    this.framer = framer;
    this.manifest = new Manifest(files[0], framer);
    this.journalFiles = [files[1], files[2]];
    this.checkpointFile = files[3];
    this.state = this.manifest.state ?? this.guessState();
  }

  static async open(storage: Storage, folder: string[], framer: Framer): Promise<DatabaseFiles> {
    const files = await storage.open(folder, FILE_NAMES);
    try {
      return new DatabaseFiles(storage, folder, framer, files);
    } catch (error) {
      for (const file of files) file.close();
      throw error;
    }
  }

  get syncedLength(): number {
    return this.state.syncedLength;
  }

  /** A manifest is written before anything else, so data without one means that it was damaged or deleted. */
  get hasLostManifest(): boolean {
    return !this.manifest.state && [...this.journalFiles, this.checkpointFile].some((file) => file.size() > 0);
  }

  get byteLength(): number {
    return this.journalFiles[0].size() + this.journalFiles[1].size() + this.checkpointFile.size();
  }

  /** For a reader beside a writer: whether the journal that it opened has been replaced since. */
  get isOutdated(): boolean {
    return new Manifest(this.manifest.file, this.framer).state?.journalId !== this.manifest.state?.journalId;
  }

  checkManifest(): void {
    if (this.hasLostManifest) throw damaged(this.manifest.file, 'it is unreadable or missing');
  }

  /** The current journal, not yet read. */
  openJournal(): Journal {
    this.isTidy = false;
    const { journalFile, journalId, formatVersion } = this.state;
    return new Journal(this.journalFiles[journalFile], journalId, this.framer.forFormat(formatVersion));
  }

  /** To the current journal. If this throws, the journal is as it was. */
  append(journal: Journal, record: JournalRecord): Entry {
    this.tidy(journal);
    try {
      return journal.append(record);
    } catch (error) {
      this.rollBack(journal, journal.length);
      throw error;
    }
  }

  /** Takes back what was appended after `length`. */
  rollBack(journal: Journal, length: number): void {
    journal.length = length;
    this.isTidy = false;
    try {
      this.tidy(journal);
    } catch {
      // The next write or flush tries again.
    }
  }

  /** With `isClosing`, both slots get the synced length, so that no later damage can pass for a torn write. */
  flush(journal: Journal, isClosing = false): void {
    const hasGrown = journal.length !== this.state.syncedLength;
    if (!hasGrown && !this.manifest.state) return;
    this.tidy(journal);
    if (hasGrown) this.sync(journal);
    if (hasGrown || (isClosing && !this.manifest.areSlotsEqual))
      this.record({ ...this.state, syncedLength: journal.length }, isClosing ? 2 : 1);
  }

  /** Leaves little for the next sync of the current journal to do. Reads and writes go on meanwhile. */
  async syncAside({ file }: Journal): Promise<void> {
    const syncing = file.syncAside?.();
    this.syncing = syncing
      ?.catch(() => {
        this.isSuspect = true;
      })
      .then(() => {
        this.syncing = undefined;
      });
    await this.syncing;
    await syncing;
  }

  /** An empty journal in the spare file. Follow with `commit` or `abandon`. */
  beginRewrite(id = randomInteger(), formatVersion = FORMAT_VERSION): Journal {
    this.clearSpare();
    this.isRewriting = true;
    return new Journal(this.spareFile, id, this.framer.forFormat(formatVersion));
  }

  /**
   * A crash before the first slot is synced leaves the old journal current, and one after it the new journal. Both
   * are whole until the second slot is synced, and only then may `eraseOld` follow.
   */
  commit(journal: Journal): void {
    const { file, formatVersion, id: journalId, length: syncedLength } = journal;
    file.sync();
    this.record({ formatVersion, journalFile: 1 - this.state.journalFile, journalId, syncedLength }, 2);
    this.isSuspect = false;
  }

  /** Ends a rewrite that was committed. */
  async eraseOld(): Promise<void> {
    await this.erase([this.checkpointFile, this.spareFile]);
    this.isRewriting = false;
  }

  /** Replaces all with a journal and its checkpoint. In memory they are used where they lie. */
  async adopt(
    { formatVersion, journalId, journalBytes, checkpointBytes }: Contents,
    onCommit: () => void,
  ): Promise<void> {
    const { isVolatile } = this.storage;
    // An earlier copy of the same snapshot had the same journal id, so its checkpoint could pass for this one's.
    shorten(this.checkpointFile, 0);
    const journal = this.beginRewrite(journalId, formatVersion);
    journal.length = journalBytes.length;
    try {
      if (isVolatile) this.journalFiles[1 - this.state.journalFile] = new MemoryFile(journal.file.name, journalBytes);
      else journal.file.write(journalBytes, 0);
      this.commit(journal);
    } catch (error) {
      this.abandon();
      throw error;
    }
    onCommit();
    await this.eraseOld();
    try {
      if (isVolatile) this.checkpointFile = new MemoryFile(this.checkpointFile.name, checkpointBytes);
      else this.checkpointFile.write(checkpointBytes, 0);
    } catch (error) {
      this.onFailure(error);
      await this.dropCheckpoint();
    }
  }

  /** Frees the space of a checkpoint that could not be finished. */
  dropCheckpoint(): Promise<void> {
    return this.erase([this.checkpointFile]);
  }

  abandon(): void {
    this.isRewriting = false;
    try {
      this.clearSpare();
    } catch {
      this.isTidy = false;
    }
  }

  close(): void {
    for (const file of [this.manifest.file, ...this.journalFiles, this.checkpointFile]) file.close();
  }

  private get spareFile(): StoredFile {
    return this.journalFiles[1 - this.state.journalFile];
  }

  /** Clears away what a crash or a failure left. Opening does not, so that it works on a full disk. */
  private tidy(journal: Journal): void {
    if (this.isTidy && this.manifest.isSettled) return;
    this.clearSpare();
    if (journal.file.size() > journal.length) {
      journal.file.truncate(journal.length);
      this.sync(journal);
    }
    this.isTidy = true;
  }

  /** After a commit that failed or was cut off, a slot may name the spare file until it is written again. */
  private clearSpare(): void {
    if (!this.manifest.isSettled && !this.hasLostManifest) this.manifest.write(this.state, 2);
    if (!this.isRewriting) shorten(this.spareFile, 0);
  }

  /** Without a manifest the longer journal is the better guess: a rewrite only ever drops data. */
  private guessState(): ManifestState {
    const journalFile = this.journalFiles[1].size() > this.journalFiles[0].size() ? 1 : 0;
    const isOfFormat1 = new Journal(this.journalFiles[journalFile], 0, this.framer.forFormat(1)).hasRecords;
    const formatVersion = isOfFormat1 ? 1 : FORMAT_VERSION;
    return { formatVersion, journalFile, journalId: randomInteger(), syncedLength: 0 };
  }

  private sync(journal: Journal): void {
    try {
      journal.file.sync();
    } catch (error) {
      this.isSuspect = true;
      throw error;
    }
  }

  private record(state: ManifestState, slotCount: 1 | 2): void {
    this.manifest.write(state, slotCount);
    this.state = state;
  }

  /** What is left is harmless, and the next write tries again. */
  private async erase(files: StoredFile[]): Promise<void> {
    try {
      for (const file of files.filter((each) => each.size() > 0)) {
        await emptyInSteps(file);
        await (file.syncAside?.() ?? file.sync());
      }
    } catch (error) {
      this.onFailure(error);
      this.isTidy = false;
    }
  }
}

function shorten(file: StoredFile, size: number): void {
  if (file.size() <= size) return;
  file.truncate(size);
  file.sync();
}

export async function emptyInSteps(file: StoredFile): Promise<void> {
  for (let size = file.size(); size > 0; await pause()) {
    size = Math.max(0, size - ERASED_BYTES_PER_STEP);
    file.truncate(size);
  }
}
