// What the engine needs from a disk. Memory, Node's files and the browser's OPFS implement it, and so do tests.
import { AppSearchError, invalidArgument, messageOf, quote } from '../../wire/errors.js';
import { MAX_NAME_BYTES } from '../../wire/limits.js';
import { toUtf8 } from '../../wire/parcel/utf8.js';

/** Failures are IO_ERROR or OUT_OF_SPACE, and name the file. After one, the bytes being written may be anything. */
export interface StoredFile {
  /** For messages. */
  readonly name: string;
  size(): number;
  /** Exactly `length` bytes. They may be a view that lasts only until the next call on this file. */
  read(offset: number, length: number): Uint8Array;
  /** Copies all of `bytes` into the file, which may leave a gap of zeros before them. */
  write(bytes: Uint8Array, offset: number): void;
  /** Only ever shortens. */
  truncate(size: number): void;
  /** Returns once earlier writes would survive a power cut. */
  sync(): void;
  close(): void;
}

export interface Storage {
  /** Whether nothing outlives the engine, so that checkpoints and the checking of bodies are pointless. */
  readonly isVolatile: boolean;
  /** The names of the folders inside one. None if it does not exist. */
  list(folder: string[]): Promise<string[]>;
  /** Opens files of one folder. What is missing is created, empty and durably. */
  open(folder: string[], names: string[]): Promise<StoredFile[]>;
  /** Gives up the ownership. The engine has closed its files. */
  close(): Promise<void>;
}

export function fileError(name: string, action: string, cause: unknown, isFull = false): AppSearchError {
  return new AppSearchError(isFull ? 'OUT_OF_SPACE' : 'IO_ERROR', `Cannot ${action} ${name}: ${messageOf(cause)}`, {
    cause,
  });
}

export function damaged(file: StoredFile, detail: string): AppSearchError {
  const advice = 'Nothing was changed; open it with `recover: true` to save what can be saved';
  return new AppSearchError('IO_ERROR', `${file.name} is damaged: ${detail}. ${advice}`);
}

export function checkName(what: 'packageName' | 'database', name: string): void {
  // These two characters end the name in a qualified id.
  const separator = what === 'database' ? '/' : '$';
  if (name.includes(separator)) throw invalidArgument(`The ${what} ${quote(name)} must not contain "${separator}"`);
  if (toUtf8(name).length > MAX_NAME_BYTES) {
    throw invalidArgument(`The ${what} ${quote(name)} is longer than the limit of ${MAX_NAME_BYTES} bytes`);
  }
}

/** A name that is safe and distinct on every file system, also those that ignore case. */
export function folderName(kind: 'package' | 'database', name: string): string {
  const escapeByte = (byte: number): string => `%${byte.toString(16).padStart(2, '0')}`;
  return `${kind}-${name.replace(/[^a-z0-9_-]/gu, (character) => Array.from(toUtf8(character), escapeByte).join(''))}`;
}

/** The names of the packages or databases among some folders. */
export function namesOfFolders(kind: 'package' | 'database', folders: string[]): string[] {
  return folders.flatMap((folder) => {
    try {
      const name = decodeURIComponent(folder.slice(kind.length + 1));
      return folderName(kind, name) === folder ? [name] : [];
    } catch {
      return [];
    }
  });
}
