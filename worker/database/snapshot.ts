// A snapshot is a header, then a journal, then its checkpoint.
import { AppSearchError } from '../../wire/errors.js';
import { defineParcel } from '../../wire/parcel/codec.js';
import * as t from '../../wire/parcel/types.js';
import { saveCheckpoint } from '../index/checkpoint.js';
import type { SearchIndex } from '../index/search-index.js';
import { pause } from '../pacer.js';
import { type Contents, copyFile } from '../storage/database-files.js';
import { FORMAT_VERSION, type Framer, PIECE_BYTES } from '../storage/frames.js';
import { MemoryFile } from '../storage/memory.js';
import type { StoredFile } from '../storage/storage.js';

const HeaderParcel = defineParcel({
  formatVersion: [1, t.int32, 'required'],
  journalId: [2, t.float64],
  journalLength: [3, t.float64],
  checkpointLength: [4, t.float64],
  /** Of all that follows the header. */
  checksum: [5, t.int32],
});

/** Of the index as it is at the call. Its journal must be of the current format, and must not be replaced meanwhile. */
export async function writeSnapshot(index: SearchIndex, framer: Framer): Promise<Uint8Array> {
  const { journal } = index;
  const journalLength = journal.length;
  const checkpoint = new MemoryFile('checkpoint');
  await saveCheckpoint(index, checkpoint, framer);
  const header = {
    formatVersion: FORMAT_VERSION,
    journalId: journal.id,
    journalLength,
    checkpointLength: checkpoint.size(),
    checksum: 0,
  };
  const headerLength = framer.encodeVersioned(HeaderParcel, header, 0).length;
  const snapshot = new Uint8Array(headerLength + journalLength + checkpoint.size());
  const part = (start: number): StoredFile => new MemoryFile('snapshot', snapshot.subarray(start));
  await copyFile(journal.file, part(headerLength), journalLength);
  await copyFile(checkpoint, part(headerLength + journalLength));
  for (let at = headerLength; at < snapshot.length; at += PIECE_BYTES) {
    header.checksum = framer.checksum(snapshot.subarray(at, at + PIECE_BYTES), header.checksum);
    await pause();
  }
  snapshot.set(framer.encodeVersioned(HeaderParcel, header, 0));
  return snapshot;
}

export function readSnapshot(bytes: Uint8Array, framer: Framer): Contents {
  const refuse = (reason: string): Error => new AppSearchError('IO_ERROR', `The snapshot is damaged: ${reason}`);
  const header = framer.readVersioned(HeaderParcel, new MemoryFile('The snapshot', bytes), 0);
  if (!header) throw refuse('it does not start like one from exportSnapshot()');
  const { formatVersion, journalId = 0, journalLength = 0, checkpointLength = 0, checksum } = header.value;
  const expected = header.end + journalLength + checkpointLength;
  if (bytes.length !== expected) throw refuse(`it has ${bytes.length} bytes where ${expected} are expected`);
  const contents = bytes.subarray(header.end);
  if (framer.forFormat(formatVersion).checksum(contents, 0) !== checksum) throw refuse('its checksum does not match');
  const [journalBytes, checkpointBytes] = [contents.subarray(0, journalLength), contents.subarray(journalLength)];
  return { formatVersion, journalId, journalBytes, checkpointBytes };
}
