import { type AppSearchError, invalidArgument } from '../errors.js';
import {
  LONG_FORM,
  MAX_NESTING,
  numberAsFloat,
  numberAsLong,
  numberWords,
  OBJECT_ID,
  padded,
  wordAt,
} from './format.js';
import { readUtf8 } from './utf8.js';

export function malformed(reason: string): AppSearchError {
  return invalidArgument(`Malformed parcel: ${reason}`);
}

/**
 * Walks the SafeParcel fields between two offsets. Call `next()`, look at `id`, and read the value or move on:
 * fields that are not read are skipped. Damage is an INVALID_ARGUMENT error.
 */
export class ParcelReader {
  /** The whole buffer. */
  readonly bytes: Uint8Array;
  /** The current field's id. */
  id = 0;
  /** Where the current field's value starts in `bytes`. */
  start = 0;
  /** The length of the current field's value, without padding. */
  size = 0;
  private position: number;
  private readonly end: number;
  private readonly depth: number;

  constructor(bytes: Uint8Array, start = 0, end = bytes.length, depth = 0) {
    this.bytes = bytes;
    this.position = start;
    this.end = end;
    this.depth = depth;
  }

  /** Moves to the next field. Returns false after the last. */
  next(): boolean {
    let at = this.position;
    if (at >= this.end) return false;
    const header = this.headerWord(at);
    let size = header >>> 16;
    at += 4;
    if (size === LONG_FORM) {
      size = this.headerWord(at) >>> 0;
      at += 4;
    }
    this.id = header & 0xffff;
    this.start = at;
    this.size = size;
    this.position = at + padded(size);
    if (this.position > this.end) {
      throw malformed(`field ${this.id} at byte ${at} claims ${size} bytes, but only ${this.end - at} are left`);
    }
    return true;
  }

  /** A reader over the fields inside the current one. */
  fields(): ParcelReader {
    if (this.depth >= MAX_NESTING) throw malformed(`fields are nested more than ${MAX_NESTING} deep`);
    return new ParcelReader(this.bytes, this.start, this.start + this.size, this.depth + 1);
  }

  /** Moves to the next field, which must be an object, and returns a reader over its fields. */
  nextObject(): ParcelReader {
    if (!this.next() || this.id !== OBJECT_ID) throw malformed(`expected an object header at byte ${this.position}`);
    return this.fields();
  }

  /** The current field as a signed 32-bit integer. */
  readInt32(): number {
    this.expectSize(4);
    return wordAt(this.bytes, this.start);
  }

  /** The current field as a boolean. */
  readBoolean(): boolean {
    return this.readInt32() !== 0;
  }

  /** The current field as a signed 64-bit integer. */
  readInt64(): bigint {
    this.loadNumberWords();
    return numberAsLong[0];
  }

  /** The current field as a 64-bit float. */
  readFloat64(): number {
    this.loadNumberWords();
    return numberAsFloat[0];
  }

  /** The current field as text. */
  readString(): string {
    return readUtf8(this.bytes, this.start, this.size);
  }

  /** The current field's bytes, as a view of the parcel. */
  readBytes(): Uint8Array {
    return new Uint8Array(this.bytes.buffer, this.bytes.byteOffset + this.start, this.size);
  }

  /** Throws unless the current field is `size` bytes long. */
  expectSize(size: number): void {
    if (this.size !== size) throw malformed(`field ${this.id} has ${this.size} bytes where ${size} are expected`);
  }

  private headerWord(at: number): number {
    if (at + 4 > this.end) throw malformed(`a field header at byte ${at} is truncated`);
    return wordAt(this.bytes, at);
  }

  private loadNumberWords(): void {
    this.expectSize(8);
    numberWords[0] = wordAt(this.bytes, this.start);
    numberWords[1] = wordAt(this.bytes, this.start + 4);
  }
}
