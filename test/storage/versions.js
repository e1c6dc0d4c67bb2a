import { Core, Framer } from '../../build/internals.js';

/** The offsets of docs/storage-format.md: a frame's checksum, its content, and the first field's value in that. */
const CHECKSUM_AT = 4;
const CONTENT_AT = 8;
const VERSION_AT = 28;

/** A manifest or a snapshot as a later release might write it: its first frame has another version, and is sound. */
export async function withFormatVersion(bytes, version) {
  const copy = Buffer.from(bytes);
  copy.writeInt32LE(version, VERSION_AT);
  const content = copy.subarray(CONTENT_AT, CONTENT_AT + 8 + copy.readUInt32LE(CONTENT_AT + 4));
  copy.writeInt32LE(new Framer(await Core.create(), 1).checksum(content, 0), CHECKSUM_AT);
  return copy;
}

/** Of a manifest or a snapshot, whether its content has the long header or the short one. */
export function formatVersionOf(bytes) {
  const buffer = Buffer.from(bytes);
  return buffer.readInt32LE(buffer.readUInt16LE(CONTENT_AT + 2) === 0xffff ? VERSION_AT : VERSION_AT - 4);
}
