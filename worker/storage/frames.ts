// The unit of every stored file: a checksum field followed by a parcel field. docs/storage-format.md has the layout.
import { AppSearchError } from '../../wire/errors.js';
import { defineParcel, type ParcelCodec } from '../../wire/parcel/codec.js';
import { LONG_FORM, wordAt } from '../../wire/parcel/format.js';
import { ParcelReader } from '../../wire/parcel/reader.js';
import * as t from '../../wire/parcel/types.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import type { Core } from '../core/core.js';
import type { StoredFile } from './storage.js';

/** Raise it when an older release could misread the files. Later releases must keep reading every earlier one. */
export const FORMAT_VERSION = 2;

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

/**
 * Starts a manifest slot and a snapshot, and has format 1's checksum in every format. A release that could not read it
 * would take newer files for damaged ones, and offer to recover them. Format 1 requires the second field.
 */
const VersionParcel = defineParcel({ formatVersion: [1, t.int32, 'required'], unused: [2, t.float64] });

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
  readonly formatVersion: number;
  private readonly core: Core;
  private writer = new ParcelWriter();

  constructor(core: Core, formatVersion = FORMAT_VERSION) {
    this.core = core;
    this.formatVersion = formatVersion;
  }

  forFormat(formatVersion: number): Framer {
    return formatVersion === this.formatVersion ? this : new Framer(this.core, formatVersion);
  }

  checksum(bytes: Uint8Array, seed: number): number {
    const { core, formatVersion } = this;
    let sum = seed | 0;
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const piece = bytes.subarray(at, at + PIECE_BYTES);
      sum = formatVersion === 1 ? core.checksumOfFormat1(piece, sum) : core.checksum(piece, sum);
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

  /** The version's frame and then the value's. In format 1 they are one frame. */
  encodeVersioned<T>(codec: ParcelCodec<T>, value: T, offset: number): Uint8Array {
    const { formatVersion } = this;
    if (formatVersion === 1) return this.encode(codec, value, offset);
    const version = this.forFormat(1).encode(VersionParcel, { formatVersion, unused: 0 }, offset);
    return Uint8Array.of(...version, ...this.encode(codec, value, offset + version.length));
  }

  /** Reads what `encodeVersioned` of this or an earlier format made, and refuses a later one. */
  readVersioned<T>(codec: ParcelCodec<T>, file: StoredFile, offset: number): { value: T; end: number } | undefined {
    const version = this.forFormat(1).read(VersionParcel, file, offset, file.size());
    if (!version) return undefined;
    const { formatVersion } = version.value;
    refuseNewer(formatVersion, file.name);
    const start = formatVersion === 1 ? offset : offset + version.bytes.length;
    const frame = this.forFormat(formatVersion).read(codec, file, start, file.size());
    return frame && { value: frame.value, end: start + frame.bytes.length };
  }
}
