// As much of WebAssembly's binary format as the build needs.

const HEADER_BYTES = 8;
const EXPORT_SECTION = 7;

const varint = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >> 7)]);

function readerAt(bytes, at) {
  return {
    at,
    varint() {
      const byte = bytes[this.at++];
      return byte < 0x80 ? byte : (byte & 0x7f) | (this.varint() << 7);
    },
  };
}

/** Each section's `id`, and the offsets of its `start`, its `body` and its `end`. */
export function sectionsOf(bytes) {
  const sections = [];
  for (const reader = readerAt(bytes, HEADER_BYTES); reader.at < bytes.length; reader.at = sections.at(-1).end) {
    const [start, id, size] = [reader.at, reader.varint(), reader.varint()];
    sections.push({ id, start, body: reader.at, end: reader.at + size });
  }
  return sections;
}

/** An export that `newNames` lacks keeps its name. */
export function renameExports(bytes, newNames) {
  const { start, body, end } = sectionsOf(bytes).find(({ id }) => id === EXPORT_SECTION);
  const reader = readerAt(bytes, body);
  const section = varint(reader.varint());
  while (reader.at < end) {
    const length = reader.varint();
    const old = bytes.toString('utf8', reader.at, reader.at + length);
    reader.at += length;
    const name = Buffer.from(Object.hasOwn(newNames, old) ? newNames[old] : old);
    const [kind, index] = [reader.varint(), reader.varint()];
    section.push(...varint(name.length), ...name, kind, ...varint(index));
  }
  const renamed = Buffer.from([EXPORT_SECTION, ...varint(section.length), ...section]);
  return Buffer.concat([bytes.subarray(0, start), renamed, bytes.subarray(end)]);
}
