// The four files of one database, and the order in which they are written.
import { type Framer, PIECE_BYTES } from './frames.js';
import { Journal } from './journal.js';
import { Manifest, type ManifestState } from './manifest.js';
import { MemoryFile } from './memory.js';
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

export class Store {
  readonly storage: Storage;
  readonly folder: string[];
  readonly framer: Framer;
  readonly manifest: Manifest;
  readonly journalFiles: StoredFile[];
  checkpointFile: StoredFile;
  /** After a failed sync the system may have dropped data that it still shows, so only a rewrite makes it safe. */
  isSuspect = false;
  private state: ManifestState;
  /** Whether both slots have the latest synced length, which tells damage at the very end from a torn write. */
  private isSealed = true;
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

  static async open(storage: Storage, folder: string[], framer: Framer): Promise<Store> {
    const files = await storage.open(folder, FILE_NAMES);
    try {
      return new Store(storage, folder, framer, files);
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

  /** Clears away what a crash or a failure left. Opening does not, so that it works on a full disk. */
  prepareToWrite(journal: Journal): void {
    if (!this.manifest.isSettled) this.manifest.write(this.state, 2);
    if (this.isTidy) return;
    shorten(journal.file, journal.length);
    shorten(this.spareFile, 0);
    this.isTidy = true;
  }

  /** With `isClosing`, also makes sure that no later damage can pass for a torn write. */
  flush(journal: Journal, isClosing = false): void {
    const hasGrown = journal.length !== this.state.syncedLength;
    if (!hasGrown && (this.isSealed || !isClosing)) return;
    this.prepareToWrite(journal);
    try {
      if (hasGrown) journal.file.sync();
    } catch (error) {
      this.isSuspect = true;
      throw error;
    }
    this.record({ ...this.state, syncedLength: journal.length }, isClosing ? 2 : 1);
  }

  /** An empty journal in the spare file. Follow with `commit` or `abandon`. */
  beginRewrite(id = randomJournalId()): Journal {
    if (!this.manifest.isSettled && !this.hasLostManifest) this.manifest.write(this.state, 2);
    shorten(this.spareFile, 0);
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
    // If the commit itself failed, a slot may name the new journal until `prepareToWrite` has put that right.
    if (this.manifest.isSettled) this.erase([this.spareFile]);
    else this.isTidy = false;
  }

  close(): void {
    for (const file of [this.manifest.file, ...this.journalFiles, this.checkpointFile]) file.close();
  }

  private get spareFile(): StoredFile {
    return this.journalFiles[1 - this.state.journalFile];
  }

  private record(state: ManifestState, slotCount: 1 | 2): void {
    this.manifest.write(state, slotCount);
    this.state = state;
    this.isSealed = slotCount === 2;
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
