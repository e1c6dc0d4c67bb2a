import * as fs from 'node:fs';
import { join } from 'node:path';
import { lockDirectory } from './node-lock.js';
import { fileError, type Storage, type StoredFile } from './storage.js';

/** Most reads are of one document, and reuse this much. */
const READ_BUFFER_BYTES = 64 << 10;

/** Turns a failure of the file system into an error that names the file. */
export function attempt<T>(name: string, action: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw fileError(name, action, error, code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG');
  }
}

class NodeFile implements StoredFile {
  readonly name: string;
  private readonly descriptor: number;
  private buffer: Uint8Array | undefined;

  constructor(path: string, mode: number) {
    this.name = path;
    this.descriptor = attempt(path, 'open', () => fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_CREAT, mode));
  }

  size(): number {
    return attempt(this.name, 'read', () => fs.fstatSync(this.descriptor).size);
  }

  read(offset: number, length: number): Uint8Array {
    return attempt(this.name, 'read', () => {
      this.buffer ??= new Uint8Array(READ_BUFFER_BYTES);
      const bytes = length <= READ_BUFFER_BYTES ? this.buffer.subarray(0, length) : new Uint8Array(length);
      for (let done = 0; done < length; ) {
        const count = fs.readSync(this.descriptor, bytes, done, length - done, offset + done);
        if (count === 0) throw new Error('it ends too early');
        done += count;
      }
      return bytes;
    });
  }

  write(bytes: Uint8Array, offset: number): void {
    attempt(this.name, 'write', () => {
      for (let done = 0; done < bytes.length; ) {
        done += fs.writeSync(this.descriptor, bytes, done, bytes.length - done, offset + done);
      }
    });
  }

  truncate(size: number): void {
    attempt(this.name, 'truncate', () => fs.ftruncateSync(this.descriptor, size));
  }

  sync(): void {
    attempt(this.name, 'sync', () => fs.fdatasyncSync(this.descriptor));
  }

  close(): void {
    attempt(this.name, 'close', () => fs.closeSync(this.descriptor));
  }
}

/** Syncing a file does not sync its name. Windows has no way to, and needs none. */
export function syncDirectory(path: string): void {
  if (process.platform === 'win32') return;
  attempt(path, 'sync', () => {
    const descriptor = fs.openSync(path, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Owns `root`, which exists, until it is closed. With `isPrivate`, no other user can read what it creates. */
export async function openNodeStorage(root: string, isPrivate = false): Promise<Storage> {
  const directoryMode = isPrivate ? 0o700 : 0o777;
  const unlock = await lockDirectory(root, directoryMode);
  return {
    isVolatile: false,
    async list(folder) {
      const path = join(root, ...folder);
      if (!fs.existsSync(path)) return [];
      const entries = attempt(path, 'list', () => fs.readdirSync(path, { withFileTypes: true }));
      return entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
    },
    async open(folder, names) {
      const path = join(root, ...folder);
      attempt(path, 'create', () => fs.mkdirSync(path, { recursive: true, mode: directoryMode }));
      const files: StoredFile[] = [];
      try {
        for (const name of names) files.push(new NodeFile(join(path, name), directoryMode & 0o666));
        // Files that are all empty are new, or were left by a creation that did not finish.
        if (files.every((file) => file.size() === 0)) {
          for (let depth = folder.length; depth >= 0; depth--) syncDirectory(join(root, ...folder.slice(0, depth)));
        }
      } catch (error) {
        for (const file of files) file.close();
        throw error;
      }
      return files;
    },
    close: unlock,
  };
}
