import type { FieldType } from './types.js';

const MAX_BYTES = 256;

/**
 * For a small value that tends to come again and again, like the spec of a search box: the same bytes as last time
 * give the same object without decoding. Readers must not change it.
 */
export function remembered<T>(type: FieldType<T>): FieldType<T> {
  const lastBytes = new Uint8Array(MAX_BYTES);
  let lastSize = -1;
  let last: T;
  return {
    write: (writer, id, value) => type.write(writer, id, value),
    read(reader) {
      const { bytes, start, size } = reader;
      if (size > MAX_BYTES) return type.read(reader);
      let same = 0;
      while (same < size && bytes[start + same] === lastBytes[same]) same++;
      if (same === size && size === lastSize) return last;
      last = type.read(reader);
      lastSize = size;
      lastBytes.set(reader.readBytes());
      return last;
    },
  };
}
