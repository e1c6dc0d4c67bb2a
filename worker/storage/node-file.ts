import * as fs from 'node:fs';
import { isOutOfSpace } from '../../wire/node-errors.js';
import { fileError, type StoredFile } from './storage.js';

/** Most reads are of one document, and reuse this much. */
const READ_BUFFER_BYTES = 64 << 10;

/** Turns a failure of the file system into an error that names the file. */
export function attempt<T>(name: string, action: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    throw fileError(name, action, error, isOutOfSpace(error));
  }
}

export class NodeFile implements StoredFile {
  readonly name: string;
  private readonly descriptor: number;
  private buffer: Uint8Array | undefined;

  constructor(path: string, flags: number, mode?: number) {
    this.name = path;
    this.descriptor = attempt(path, 'open', () => fs.openSync(path, flags, mode));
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

  syncAside(): Promise<void> {
    return new Promise((resolve, reject) => {
      fs.fdatasync(this.descriptor, (error) =>
        error ? reject(fileError(this.name, 'sync', error, isOutOfSpace(error))) : resolve(),
      );
    });
  }

  close(): void {
    attempt(this.name, 'close', () => fs.closeSync(this.descriptor));
  }
}
