// What the engine needs from a disk. Memory, Node's files and the browser's OPFS implement it, and so do tests.
import { AppSearchError, messageOf } from '../../wire/errors.js';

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
  /** Like `sync`, on another thread, where the system has one to offer. The file stays open until it settles. */
  syncAside?(): Promise<void>;
  close(): void;
}

export interface Storage {
  /** Whether nothing outlives the engine, so that checkpoints and the checking of bodies are pointless. */
  readonly isVolatile: boolean;
  /** Whether the files belong to somebody else, who may be writing them. */
  readonly isReadOnly?: boolean;
  /** The names of the folders inside one. None if it does not exist. */
  list(folder: string[]): Promise<string[]>;
  /** Opens files of one folder. What is missing is created, empty and durably, or if `isReadOnly` reads as empty. */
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

export function outdated(name: string): AppSearchError {
  const advice = 'Open a new session to read it as it is now';
  return new AppSearchError('ABORTED', `A writer has rewritten ${name} under this read-only session. ${advice}`);
}
