// The index as a file: one frame that describes it, then the core's image. It only saves time: whatever is wrong with
// it, the journal can be replayed instead.
import builtInStemmers from 'fondant:stemmers';
import { AppSearchError } from '../../wire/errors.js';
import { defineParcel } from '../../wire/parcel/codec.js';
import * as t from '../../wire/parcel/types.js';
import type { ImageStream } from '../core/core.js';
import { pause } from '../pacer.js';
import { Schema } from '../schema/schema.js';
import { FORMAT_VERSION, type Framer, PIECE_BYTES } from '../storage/frames.js';
import type { Journal } from '../storage/journal.js';
import { DefinitionParcel, ReceiptParcel } from '../storage/records.js';
import type { StoredFile } from '../storage/storage.js';
import { languageOf, loadLanguages } from '../text/languages.js';
import { ColumnParcel } from './columns.js';
import { type IndexSettings, SearchIndex } from './search-index.js';

/** Raise it with any change to the image, the tokenizer, or words' parts and spellings. Older checkpoints are then rebuilt. */
const INDEX_VERSION = 5;

/** About a millisecond. */
const KEYS_PER_STEP = 16 << 10;

const CheckpointParcel = defineParcel({
  formatVersion: [1, t.int32, 'required'],
  indexVersion: [2, t.int32, 'required'],
  journalId: [3, t.float64, 'required'],
  journalLength: [4, t.float64, 'required'],
  schema: [5, DefinitionParcel, 'required'],
  nextSequence: [6, t.float64, 'required'],
  recordCount: [7, t.float64, 'required'],
  bodyBytes: [8, t.float64, 'required'],
  columns: [10, t.list(ColumnParcel), 'required'],
  receipts: [11, t.list(ReceiptParcel), 'required'],
  stemmers: [12, t.string],
});

/** Changes with the code that stems the schema's languages, which must be loaded. */
function stemmersOf({ languages }: Schema): string {
  return languages.map((id) => `${id}:${builtInStemmers}${languageOf(id).fingerprint ?? ''}`).join();
}

/**
 * Saves the index as it is at the call, into an empty file, while reads and writes go on. A journal on disk must be
 * synced first, so that no checkpoint is ahead of it.
 */
export async function saveCheckpoint(index: SearchIndex, file: StoredFile, framer: Framer): Promise<void> {
  const { core, journal, nextSequence, recordCount, bodyBytes } = index;
  const description = {
    formatVersion: FORMAT_VERSION,
    indexVersion: INDEX_VERSION,
    journalId: journal.id,
    journalLength: journal.length,
    schema: index.schema.definition,
    nextSequence,
    recordCount,
    bodyBytes,
    columns: index.columns.all,
    receipts: index.receipts.all,
    stemmers: stemmersOf(index.schema),
  };
  // A failure is held back until the core has returned, which leaves it sound.
  let failure: unknown;
  let offset = 0;
  const write = (bytes: Uint8Array): void => {
    try {
      if (!failure) file.write(bytes, offset);
      offset += bytes.length;
    } catch (error) {
      failure = error;
    }
  };
  // The image has hundreds of tiny pieces, and each write is a system call.
  const pending = new Uint8Array(PIECE_BYTES);
  let pendingLength = 0;
  const gather: ImageStream = (bytes) => {
    if (pendingLength + bytes.length > PIECE_BYTES) {
      write(pending.subarray(0, pendingLength));
      pendingLength = 0;
    }
    if (bytes.length > PIECE_BYTES) return write(bytes);
    pending.set(bytes, pendingLength);
    pendingLength += bytes.length;
  };
  const frame = framer.encode(CheckpointParcel, description, 0);
  gather(frame);
  for (const _ of core.transferImage(false, framer.checksum(frame, 0), gather)) {
    if (failure) break;
    await pause();
    checkSound(index);
  }
  write(pending.subarray(0, pendingLength));
  if (failure) throw failure;
}

/** Another request may break a core during a pause. Nothing may be read from it after that. */
export function checkSound({ isBroken }: SearchIndex): void {
  if (isBroken) throw new AppSearchError('ABORTED', 'The index failed while it was being copied; try again');
}

/** Undefined unless the file holds a sound checkpoint of this journal. Its `checkpointedLength` is what it covers. */
export async function loadCheckpoint(
  file: StoredFile,
  journal: Journal,
  framer: Framer,
  settings: IndexSettings,
): Promise<SearchIndex | undefined> {
  try {
    const frame = framer.read(CheckpointParcel, file, 0, file.size());
    // Nothing else reads this file meanwhile, so the frame's bytes last until the image is read.
    if (frame?.value.indexVersion !== INDEX_VERSION || frame.value.journalId !== journal.id) return undefined;
    const { columns, receipts, journalLength, nextSequence, recordCount, bodyBytes } = frame.value;
    if (journalLength > journal.file.size()) return undefined;
    const schema = new Schema(frame.value.schema);
    await loadLanguages(schema.languages);
    if (frame.value.stemmers !== stemmersOf(schema)) return undefined;
    const index = await SearchIndex.create(journal, settings);
    for (const column of columns) index.columns.register(column);
    for (const receipt of receipts) index.receipts.add(receipt);

    let offset = frame.bytes.length;
    const read: ImageStream = (target) => {
      for (let done = 0; done < target.length; ) {
        const length = Math.min(target.length - done, PIECE_BYTES - (offset % PIECE_BYTES));
        target.set(file.read(offset, length), done);
        offset += length;
        done += length;
      }
    };
    // In memory it comes from a snapshot, which was checked as a whole, or from another instance.
    const steps = index.core.transferImage(true, framer.checksum(frame.bytes, 0), read, settings.checksBodies);
    for (const _ of steps) await pause();
    while (index.core.documents.prepareKeys(KEYS_PER_STEP)) await pause();
    index.setSchema(schema);
    Object.assign(index, { nextSequence, recordCount, bodyBytes, checkpointedLength: journalLength });
    return index;
  } catch (error) {
    // The journal needs the same languages.
    if (error instanceof AppSearchError && error.code === 'UNAVAILABLE') throw error;
    return undefined;
  }
}
