// The unit of every stored file: a checksum field followed by a parcel field. docs/storage-format.md has the layout.
import { AppSearchError } from '../../wire/errors.js';
import type { ParcelCodec } from '../../wire/parcel/codec.js';
import { LONG_FORM, wordAt } from '../../wire/parcel/format.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import type { Core } from '../core/core.js';
import type { StoredFile } from './storage.js';

/** Raise it when an older release could misread the files. Later releases must keep reading every earlier one. */
export const FORMAT_VERSION = 1;

const CHECKSUM_FIELD = 1;
const CONTENT_FIELD = 2;
/** The first word of every frame. */
export const FRAME_MARK = (4 << 16) | CHECKSUM_FIELD;
const CHECKSUM_BYTES = 8;
/** The checksum and the longer form of the content's header. */
const HEADER_BYTES = 16;
/** Persisted: checksums are chained over pieces of this size. */
export const PIECE_BYTES = 64 << 10;
const KEPT_WRITER_BYTES = 1 << 20;

export interface Frame<T> {
  /** Its bytes are views of `bytes`. */
  value: T;
  bytes: Uint8Array;
}

export function refuseNewer(version: number, name: string): void {
  if (version <= FORMAT_VERSION) return;
  const versions = `format version ${version}, and this release reads up to ${FORMAT_VERSION}`;
  throw new AppSearchError('IO_ERROR', `${name} is from a newer release of fondant-search: it has ${versions}`);
}

/** Encodes and checks frames. A checksum is seeded with its frame's offset, so a frame is valid in one place only. */
export class Framer {
  private readonly core: Core;
  private writer = new ParcelWriter();

  constructor(core: Core) {
    this.core = core;
  }

  checksum(bytes: Uint8Array, seed: number): number {
    let sum = seed | 0;
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const piece = bytes.subarray(at, at + PIECE_BYTES);
      sum = this.core.exports.checksum(this.core.putInput(piece), piece.length, sum);
    }
    return sum;
  }

  /** The result lasts until the next call. */
  encode<T>(codec: ParcelCodec<T>, value: T, offset: number): Uint8Array {
    if (this.writer.length > KEPT_WRITER_BYTES) this.writer = new ParcelWriter();
    const { writer } = this;
    writer.length = 0;
    writer.writeInt32(CHECKSUM_FIELD, 0);
    codec.write(writer, CONTENT_FIELD, value);
    const frame = writer.view();
    const sum = this.checksum(frame.subarray(CHECKSUM_BYTES), offset);
    for (let i = 0; i < 4; i++) frame[4 + i] = sum >>> (i * 8);
    return frame;
  }

  decode<T>(codec: ParcelCodec<T>, frame: Uint8Array): T {
    const reader = new ParcelReader(frame, CHECKSUM_BYTES);
    reader.next();
    return codec.read(reader);
  }

  /** The frame at `offset`, if a whole and undamaged one lies before `end`. It lasts until the file's next call. */
  read<T>(codec: ParcelCodec<T>, file: StoredFile, offset: number, end: number): Frame<T> | undefined {
    if (offset + HEADER_BYTES > end) return undefined;
    const header = file.read(offset, HEADER_BYTES);
    const content = wordAt(header, CHECKSUM_BYTES);
    if (wordAt(header, 0) !== FRAME_MARK || (content & 0xffff) !== CONTENT_FIELD) return undefined;
    const size = content >>> 16;
    const length = size === LONG_FORM ? HEADER_BYTES + (wordAt(header, 12) >>> 0) : HEADER_BYTES - 4 + size;
    if (offset + length > end) return undefined;
    const bytes = file.read(offset, length);
    if (this.checksum(bytes.subarray(CHECKSUM_BYTES), offset) !== wordAt(bytes, 4)) return undefined;
    return { value: this.decode(codec, bytes), bytes };
  }
}
