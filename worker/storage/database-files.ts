// The four files of one database, and the order in which they are written.
import { type Framer, PIECE_BYTES } from './frames.js';
import { type Entry, Journal } from './journal.js';
import { Manifest, type ManifestState } from './manifest.js';
import { MemoryFile } from './memory.js';
import type { JournalRecord } from './records.js';
import { damaged, type Storage, type StoredFile } from './storage.js';

const FILE_NAMES = ['manifest', 'journal-a', 'journal-b', 'index'];

export function randomJournalId(): number {
  return Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
}

export function copyFile(source: StoredFile, target: StoredFile, size = source.size()): void {
  for (let at = 0; at < size; at += PIECE_BYTES * 16) {
    target.write(source.read(at, Math.min(PIECE_BYTES * 16, size - at)), at);
  }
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
  private state: ManifestState;
  private isTidy = false;

  private constructor(storage: Storage, folder: string[], framer: Framer, files: StoredFile[]) {
    this.storage = storage;
    this.folder = folder;
    this.framer = framer;
    this.manifest = new Manifest(files[0], framer);
    this.journalFiles = [files[1], files[2]];
    this.checkpointFile = files[3];
    // Without a manifest the longer journal is the better guess: a rewrite only ever drops data.
    const journalFile = files[2].size() > files[1].size() ? 1 : 0;
    this.state = this.manifest.state ?? { journalFile, journalId: randomJournalId(), syncedLength: 0 };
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

  checkManifest(): void {
    if (this.hasLostManifest) throw damaged(this.manifest.file, 'it is unreadable or missing');
  }

  /** The current journal, not yet read. */
  openJournal(): Journal {
    this.isTidy = false;
    return new Journal(this.journalFiles[this.state.journalFile], this.state.journalId, this.framer);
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

  /** An empty journal in the spare file. Follow with `commit` or `abandon`. */
  beginRewrite(id = randomJournalId()): Journal {
    this.clearSpare();
    return new Journal(this.spareFile, id, this.framer);
  }

  /**
   * A crash before the first slot is synced leaves the old journal current, and one after it the new journal. Both
   * are whole until the second slot is synced, and only then is the old one erased.
   */
  commit(journal: Journal): void {
    journal.file.sync();
    this.record({ journalFile: 1 - this.state.journalFile, journalId: journal.id, syncedLength: journal.length }, 2);
    this.isSuspect = false;
    this.erase([this.checkpointFile, this.spareFile]);
  }

  /** Replaces all with a journal and its checkpoint. In memory they are used where they lie. */
  adopt(journalId: number, journalBytes: Uint8Array, checkpointBytes: Uint8Array): void {
    const { isVolatile } = this.storage;
    // An earlier copy of the same snapshot had the same journal id, so its checkpoint could pass for this one's.
    shorten(this.checkpointFile, 0);
    const journal = this.beginRewrite(journalId);
    journal.length = journalBytes.length;
    try {
      if (isVolatile) this.journalFiles[1 - this.state.journalFile] = new MemoryFile(journal.file.name, journalBytes);
      else journal.file.write(journalBytes, 0);
      this.commit(journal);
    } catch (error) {
      this.abandon();
      throw error;
    }
    try {
      if (isVolatile) this.checkpointFile = new MemoryFile(this.checkpointFile.name, checkpointBytes);
      else this.checkpointFile.write(checkpointBytes, 0);
    } catch {
      this.dropCheckpoint();
    }
  }

  /** Frees the space of a checkpoint that could not be finished. */
  dropCheckpoint(): void {
    this.erase([this.checkpointFile]);
  }

  abandon(): void {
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
    shorten(this.spareFile, 0);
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
  private erase(files: StoredFile[]): void {
    try {
      for (const file of files) shorten(file, 0);
    } catch {
      this.isTidy = false;
    }
  }
}

function shorten(file: StoredFile, size: number): void {
  if (file.size() <= size) return;
  file.truncate(size);
  file.sync();
}
