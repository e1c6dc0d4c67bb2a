// Storage in the browser's origin private file system. Its synchronous handles exist only in dedicated workers.
import { AppSearchError, messageOf, quote } from '../../wire/errors.js';
import { fileError, type Storage, type StoredFile } from './storage.js';

/** TypeScript declares this only among the worker typings, which cannot be loaded beside the page's. */
interface SyncAccessHandle {
  getSize(): number;
  read(buffer: Uint8Array, options: { at: number }): number;
  write(buffer: Uint8Array, options: { at: number }): number;
  truncate(size: number): void;
  flush(): void;
  close(): void;
}
type WorkerFileHandle = FileSystemFileHandle & { createSyncAccessHandle(): Promise<SyncAccessHandle> };

/** Most reads are of one document, and reuse this much. */
const READ_BUFFER_BYTES = 64 << 10;
/** A worker that was ended in the middle of its work keeps its handles for about two seconds. */
const BUSY_WAIT_MS = 10_000;
const MAX_RETRY_DELAY_MS = 100;
/** Empty. Its handle keeps a new owner waiting until the old one has really stopped. */
const OWNER_FILE = 'lock';

const nameOf = (error: unknown): string | undefined => (error as DOMException | undefined)?.name;
export const isMissing = (error: unknown): boolean => nameOf(error) === 'NotFoundError';
/** WebKit reports a busy file as an invalid state. */
const isBusy = (error: unknown): boolean =>
  nameOf(error) === 'NoModificationAllowedError' || nameOf(error) === 'InvalidStateError';

/** WebKit also reports an ordinary failure to read or write as an invalid state, so that error alone says nothing. */
function isClosed(handle: SyncAccessHandle): boolean {
  try {
    handle.getSize();
    return false;
  } catch (error) {
    return nameOf(error) === 'InvalidStateError';
  }
}

function failure(name: string, action: string, error: unknown): AppSearchError {
  return fileError(name, action, error, nameOf(error) === 'QuotaExceededError');
}

class OpfsFile implements StoredFile {
  readonly name: string;
  private readonly handle: SyncAccessHandle;
  private readonly term: AbortController;
  private buffer: Uint8Array | undefined;

  constructor(name: string, handle: SyncAccessHandle, term: AbortController) {
    this.name = name;
    this.handle = handle;
    this.term = term;
  }

  size(): number {
    return this.attempt('read', () => this.handle.getSize());
  }

  read(offset: number, length: number): Uint8Array {
    return this.attempt('read', () => {
      this.buffer ??= new Uint8Array(READ_BUFFER_BYTES);
      const bytes = length <= READ_BUFFER_BYTES ? this.buffer.subarray(0, length) : new Uint8Array(length);
      if (this.handle.read(bytes, { at: offset }) !== length) throw new Error('it ends too early');
      return bytes;
    });
  }

  write(bytes: Uint8Array, offset: number): void {
    const count = this.attempt('write', () => this.handle.write(bytes, { at: offset }));
    // Past the quota Firefox returns a short count, and Chromium's private windows an error code as the count.
    if (count !== bytes.length) throw fileError(this.name, 'write', "the site's storage quota is used up", true);
  }

  truncate(size: number): void {
    this.attempt('truncate', () => this.handle.truncate(size));
  }

  sync(): void {
    this.attempt('sync', () => this.handle.flush());
  }

  close(): void {
    try {
      this.handle.close();
    } catch (error) {
      if (!isClosed(this.handle)) throw failure(this.name, 'close', error);
    }
  }

  private attempt<T>(action: string, run: () => T): T {
    try {
      this.term.signal.throwIfAborted();
      return run();
    } catch (error) {
      if (isClosed(this.handle)) this.term.abort();
      throw failure(this.name, action, error);
    }
  }
}

function closeAll(files: StoredFile[]): void {
  for (const file of files) file.close();
}

async function openHandle(directory: FileSystemDirectoryHandle, name: string): Promise<SyncAccessHandle> {
  const file = (await directory.getFileHandle(name, { create: true })) as WorkerFileHandle;
  for (let waited = 0, delay = 2; ; waited += delay, delay = Math.min(delay * 2, MAX_RETRY_DELAY_MS)) {
    try {
      return await file.createSyncAccessHandle();
    } catch (error) {
      if (!isBusy(error) || waited >= BUSY_WAIT_MS) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, delay));
  }
}

export async function originRoot(): Promise<FileSystemDirectoryHandle> {
  try {
    const root = await navigator.storage.getDirectory();
    if ('createSyncAccessHandle' in FileSystemFileHandle.prototype) return root;
    throw new Error('its files have no synchronous access');
  } catch (cause) {
    const problem = `The browser refuses the origin private file system (OPFS) that \`path\` needs: ${messageOf(cause)}`;
    const advice = 'Private windows and blocked site data can cause this. Leave `path` out to work in memory';
    throw new AppSearchError('UNAVAILABLE', `${problem}. ${advice}`, { cause });
  }
}

export async function enterFolder(
  root: FileSystemDirectoryHandle,
  names: string[],
  create: boolean,
): Promise<FileSystemDirectoryHandle> {
  let directory = root;
  for (const name of names) directory = await directory.getDirectoryHandle(name, { create });
  return directory;
}

export async function listFolders(root: FileSystemDirectoryHandle, folder: string[]): Promise<string[]> {
  const names: string[] = [];
  try {
    for await (const entry of (await enterFolder(root, folder, false)).values()) {
      if (entry.kind === 'directory') names.push(entry.name);
    }
  } catch (error) {
    if (!isMissing(error)) throw failure(quote(folder.join('/')), 'list', error);
  }
  return names;
}

/**
 * Owns the folder `path`, which is canonical, until it is closed. If the browser closes one of its files, this aborts
 * `term` and touches no file again, since another owner may have them.
 */
export async function openOpfsStorage(path: string, term: AbortController): Promise<Storage> {
  const root = await originRoot();
  const base = path.split('/').filter(Boolean);
  const pathOf = (...names: string[]): string => quote([...base, ...names].join('/'));

  async function open(folder: string[], names: string[]): Promise<StoredFile[]> {
    const directory = await enterFolder(root, [...base, ...folder], true).catch((error) => {
      throw failure(pathOf(...folder), 'create', error);
    });
    const outcomes = await Promise.allSettled(
      names.map(async (name) => new OpfsFile(pathOf(...folder, name), await openHandle(directory, name), term)),
    );
    const files = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
    for (const [index, outcome] of outcomes.entries()) {
      if (outcome.status === 'fulfilled') continue;
      closeAll(files);
      const name = pathOf(...folder, names[index]);
      if (!isBusy(outcome.reason)) throw failure(name, 'open', outcome.reason);
      throw new AppSearchError('UNAVAILABLE', `${name} is held open by another tab or worker that does not let go`);
    }
    return files;
  }

  const [ownership] = await open([], [OWNER_FILE]);

  /** New handles would work although the ownership is lost, so its own handle is tried before and after. */
  async function asOwner<T>(run: () => Promise<T>, undo?: (result: T) => void): Promise<T> {
    ownership.size();
    const outcome = run();
    await outcome.catch(() => {});
    try {
      ownership.size();
    } catch (error) {
      await outcome.then(undo, () => {});
      throw error;
    }
    return outcome;
  }

  return {
    isVolatile: false,
    list: (folder) => asOwner(() => listFolders(root, [...base, ...folder])),
    open: (folder, names) => asOwner(() => open(folder, names), closeAll),
    close: async () => ownership.close(),
  };
}
