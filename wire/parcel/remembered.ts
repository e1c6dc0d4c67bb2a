// Spares the codec's work on a value that tends to come again and again. The bytes are those of the plain type.
import { ParcelReader } from './reader.js';
import type { FieldType } from './types.js';

interface Capacity {
  /** How many different values are kept. */
  count: number;
  /** A value whose encoding is longer is decoded each time. */
  maxBytes: number;
}

/** For the spec of a search box. */
const ONE_SMALL_VALUE: Capacity = { count: 1, maxBytes: 256 };
/** Below this length, making views of 32-bit words costs more than they save. */
const LONG_TO_COMPARE = 512;

/** Each settled value, with its bytes once it has been written. */
const encodings = new WeakMap<object, Uint8Array | undefined>();

/** Promises that `value` never changes and is written as one type only, so that `remembered` encodes it once. */
export function settle(value: object): void {
  encodings.set(value, undefined);
}

/** The same bytes as recently give the same object without decoding. Readers must not change it. */
export function remembered<T extends object>(type: FieldType<T>, { count, maxBytes } = ONE_SMALL_VALUE): FieldType<T> {
  /** The latest first. */
  const recent: { bytes: Uint8Array; value: T }[] = [];
  return {
    write(writer, id, value) {
      const bytes = encodings.get(value);
      if (bytes) return writer.writeBytes(id, bytes);
      const start = writer.length;
      type.write(writer, id, value);
      if (!encodings.has(value)) return;
      const field = new ParcelReader(writer.view(), start);
      field.next();
      encodings.set(value, field.readBytes().slice());
    },
    read(reader) {
      if (reader.size > maxBytes) return type.read(reader);
      let at = 0;
      while (at < recent.length && !holds(reader, recent[at].bytes)) at++;
      if (at === recent.length) {
        recent.unshift({ value: type.read(reader), bytes: reader.readBytes().slice() });
        if (recent.length > count) recent.pop();
      } else if (at > 0) recent.unshift(...recent.splice(at, 1));
      return recent[0].value;
    },
  };
}

/** Whether the reader's current field consists of `expected`, which starts its buffer. */
function holds({ bytes, start, size }: ParcelReader, expected: Uint8Array): boolean {
  if (size !== expected.length) return false;
  let same = 0;
  const byteOffset = bytes.byteOffset + start;
  if (size >= LONG_TO_COMPARE && byteOffset % 4 === 0) {
    const wordCount = size >>> 2;
    const words = new Int32Array(bytes.buffer, byteOffset, wordCount);
    same = 4 * commonLength(words, new Int32Array(expected.buffer, 0, wordCount));
  }
  while (same < size && bytes[start + same] === expected[same]) same++;
  return same === size;
}

function commonLength(a: Int32Array, b: Int32Array): number {
  const { length } = a;
  for (let i = 0; i < length; i++) if (a[i] !== b[i]) return i;
  return length;
}
