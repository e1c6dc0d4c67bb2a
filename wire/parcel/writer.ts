import { LONG_FORM, numberAsFloat, numberAsLong, numberWords, OBJECT_ID, padded } from './format.js';
import { writeUtf8 } from './utf8.js';

/** So that the few fields after one very large value do not double the buffer. */
const HEADROOM_BYTES = 1024;

/** Writes SafeParcel fields into a buffer that grows as needed. Field ids run from 1 to 65535. */
export class ParcelWriter {
  private bytes: Uint8Array;
  private words: Int32Array;
  /** The number of bytes written. Set it back to an earlier value to drop what followed. */
  length = 0;

  constructor(capacity = 256) {
    this.bytes = new Uint8Array(padded(capacity));
    this.words = new Int32Array(this.bytes.buffer);
  }

  /** Writes a signed 32-bit integer. */
  writeInt32(id: number, value: number): void {
    this.reserve(8);
    const word = this.length >>> 2;
    this.words[word] = (4 << 16) | id;
    this.words[word + 1] = value;
    this.length += 8;
  }

  /** Writes a boolean as a 32-bit 0 or 1. */
  writeBoolean(id: number, value: boolean): void {
    this.writeInt32(id, value ? 1 : 0);
  }

  /** Writes a signed 64-bit integer. */
  writeInt64(id: number, value: bigint): void {
    numberAsLong[0] = value;
    this.writeNumberWords(id);
  }

  /** Writes a 64-bit float. */
  writeFloat64(id: number, value: number): void {
    numberAsFloat[0] = value;
    this.writeNumberWords(id);
  }

  /** Writes text as UTF-8. */
  writeString(id: number, value: string): void {
    this.reserve(value.length * 3 + 12);
    const mark = this.length;
    this.length += 4 + writeUtf8(value, this.bytes, mark + 4);
    this.endField(id, mark);
  }

  /** Writes bytes, or the part of them from `start` to `end`. */
  writeBytes(id: number, value: Uint8Array, start = 0, end = value.length): void {
    const size = end - start;
    this.reserve(size + 12);
    const { bytes, words } = this;
    words[this.length >>> 2] = (Math.min(size, LONG_FORM) << 16) | id;
    this.length += 4;
    if (size >= LONG_FORM) {
      words[this.length >>> 2] = size;
      this.length += 4;
    }
    const at = this.length;
    words[(at + size) >>> 2] = 0;
    if (size > 48) bytes.set(value.subarray(start, end), at);
    else for (let i = 0; i < size; i++) bytes[at + i] = value[start + i];
    this.length += padded(size);
  }

  /** Starts a field that holds other fields. Pass the result to `endField`. */
  beginField(): number {
    this.reserve(4);
    this.length += 4;
    return this.length - 4;
  }

  /** Ends the field that `beginField` started, and gives it its id. */
  endField(id: number, mark: number): void {
    this.reserve(8);
    const size = this.length - mark - 4;
    if (size >= LONG_FORM) {
      this.bytes.copyWithin(mark + 8, mark + 4, this.length);
      this.words[(mark >>> 2) + 1] = size;
      this.length += 4;
    }
    this.words[mark >>> 2] = (Math.min(size, LONG_FORM) << 16) | id;
    while (this.length & 3) this.bytes[this.length++] = 0;
  }

  /** Starts an object, or with `id` another long-form field. Pass the result to `endObject`. */
  beginObject(id = OBJECT_ID): number {
    this.reserve(8);
    this.words[this.length >>> 2] = (LONG_FORM << 16) | id;
    this.length += 8;
    return this.length;
  }

  /** Ends the object that `beginObject` started. */
  endObject(mark: number): void {
    this.words[(mark >>> 2) - 1] = this.length - mark;
  }

  /** What was written, without a copy. Valid until the next write. */
  view(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Returns a copy of what was written, in a buffer of its own, and empties the writer. */
  finish(): Uint8Array {
    const written = this.bytes.slice(0, this.length);
    this.length = 0;
    return written;
  }

  private writeNumberWords(id: number): void {
    this.reserve(12);
    const word = this.length >>> 2;
    this.words[word] = (8 << 16) | id;
    this.words[word + 1] = numberWords[0];
    this.words[word + 2] = numberWords[1];
    this.length += 12;
  }

  private reserve(byteCount: number): void {
    if (this.length + byteCount > this.bytes.length) this.grow(byteCount);
  }

  private grow(byteCount: number): void {
    const bytes = new Uint8Array(padded(Math.max(this.length + byteCount + HEADROOM_BYTES, this.bytes.length * 2)));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.words = new Int32Array(bytes.buffer);
  }
}

const SPARE_BYTES = 16 << 10;
let spare: ParcelWriter | undefined;

/** Builds one object with a recycled writer, so that a small message allocates only its result. */
export function buildObject(writeFields: (writer: ParcelWriter) => void): Uint8Array {
  const writer = spare ?? new ParcelWriter(SPARE_BYTES);
  spare = undefined;
  const mark = writer.beginObject();
  writeFields(writer);
  writer.endObject(mark);
  // A large message keeps the writer's buffer, which spares it a copy.
  if (writer.length > SPARE_BYTES * 64) return writer.view();
  spare = writer;
  return writer.finish();
}
