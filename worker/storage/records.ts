// What the journal holds. Persisted: ids are never reused, and a field's meaning never changes.
import { WriteId } from '../../wire/messages/request.js';
import { SchemaParcel, VisibilityParcel } from '../../wire/messages/schema.js';
import { type Decoded, defineParcel } from '../../wire/parcel/codec.js';
import * as t from '../../wire/parcel/types.js';

export const DefinitionParcel = defineParcel({
  version: [1, t.int32, 'required'],
  schemas: [2, t.list(SchemaParcel), 'required'],
  visibility: [3, t.record(VisibilityParcel), 'required'],
});

/** The answer that a write got, kept in case the write is sent again. */
export const ReceiptParcel = defineParcel({ id: [1, WriteId, 'required'], response: [2, t.bytes, 'required'] });

const Put = defineParcel({
  batch: [1, t.bytes, 'required'],
  /** Of the first document; the others follow on, unless `sequences` lists them all. */
  sequence: [2, t.float64, 'required'],
  sequences: [3, t.float64Array],
  /** If it is set, `batch` is a compressed block that expands to this many bytes. */
  plainLength: [4, t.int32],
});

const Key = defineParcel({ namespace: [1, t.string, 'required'], id: [2, t.string, 'required'] });

/** All four usage values as they now are, not what was added. */
const Usage = defineParcel({ key: [1, Key, 'required'], values: [2, t.float64Array, 'required'] });

/** The parts that are present apply in the order of their ids. */
export const RecordParcel = defineParcel({
  /** Only in a journal's first record. */
  formatVersion: [1, t.int32],
  /** What had expired by then is gone before the record applies. */
  time: [2, t.float64],
  /** Leaves the numbers and the indexing of earlier types as they are. */
  schema: [3, DefinitionParcel],
  nextSequence: [4, t.float64],
  put: [5, Put],
  remove: [6, t.list(Key)],
  usage: [7, t.list(Usage)],
  receipts: [8, t.list(ReceiptParcel)],
});

export type JournalRecord = Decoded<typeof RecordParcel>;
export type Receipt = Decoded<typeof ReceiptParcel>;
export type DocumentKey = Decoded<typeof Key>;
