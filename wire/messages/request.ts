// The one message that enters the engine. It names a database and carries exactly one operation. Requests do not
// depend on earlier ones, so any of them can be sent again to a new owner of the files.
import { type Decoded, defineParcel } from '../parcel/codec.js';
import { remembered } from '../parcel/remembered.js';
import * as t from '../parcel/types.js';
import { SchemaParcel, VisibilityParcel } from './schema.js';
import { names, pathsByType, SearchSpecParcel, SuggestionSpecParcel, TextSearchSpecParcel } from './specs.js';

const Nothing = defineParcel({});

const Open = defineParcel({
  snapshot: [1, t.bytes],
  recover: [2, t.boolean],
  maxMemoryBytes: [3, t.float64],
});

/** The second half of a migration. It is refused if the database changed after its documents were read. */
const Migration = defineParcel({
  token: [1, t.string, 'required'],
  batchCount: [2, t.int32, 'required'],
  revision: [3, t.string, 'required'],
  types: [4, names, 'required'],
});

const SetSchema = defineParcel({
  schemas: [1, t.list(SchemaParcel), 'required'],
  version: [2, t.int32],
  forceOverride: [3, t.boolean],
  visibility: [4, t.record(VisibilityParcel)],
  migration: [5, Migration],
  /** Report what would break, and change nothing. */
  dryRun: [6, t.boolean],
});

const Stage = defineParcel({ token: [1, t.string, 'required'], batch: [2, t.bytes, 'required'] });

const Put = defineParcel({
  batch: [1, t.bytes, 'required'],
  /** A long `put` is sent in parts. Reads do not wait for them, and upkeep waits for the last. */
  part: [2, t.enumeration(['more', 'last'])],
  partNumber: [3, t.float64],
  /** The part is declined unless the one with this number is the last that its session stored. */
  follows: [4, t.float64],
});

const Get = defineParcel({
  namespace: [1, t.identifier],
  ids: [2, names, 'required'],
  projections: [3, pathsByType],
});

const Remove = defineParcel({ namespace: [1, t.identifier], ids: [2, names, 'required'] });

const Usage = defineParcel({
  namespace: [1, t.identifier],
  documentId: [2, t.identifier, 'required'],
  usageTimestampMillis: [3, t.float64],
});

const Facets = defineParcel({ paths: [1, t.list(t.string), 'required'], limit: [2, t.int32] });

/** A database whose documents a cursor names, and how far it had been written when the search began. */
export const Source = defineParcel({
  packageName: [1, t.string, 'required'],
  database: [2, t.string, 'required'],
  nextSequence: [3, t.float64, 'required'],
});

/** Where a search goes on. wire/cursor.ts describes `rows`. */
const Continuation = defineParcel({
  sources: [1, t.list(Source), 'required'],
  rows: [2, t.float64Array, 'required'],
  /** How many results and children have been returned, since only the first few get snippets. */
  resultsSoFar: [3, t.int32],
  childrenSoFar: [4, t.int32],
  /** How many rows `rankAfter` gives at most. Default: all. */
  limit: [5, t.int32],
});

const Together = defineParcel({
  page: [1, t.boolean, 'required'],
  count: [2, t.boolean, 'required'],
  facets: [3, t.list(Facets), 'required'],
});

/** Either `query` and `spec`, or `text` and `textSpec`. Unless a further field asks for something else, the first page. */
const Search = defineParcel({
  query: [1, t.string],
  spec: [2, remembered(SearchSpecParcel)],
  text: [3, t.string],
  textSpec: [4, remembered(TextSearchSpecParcel)],
  count: [5, t.boolean],
  facets: [6, Facets],
  /** Rank on, without these rows, which earlier steps returned or skipped. */
  rankAfter: [7, Continuation],
  /** Return the documents of these rows. */
  fetch: [8, Continuation],
  /** Several answers from one pass. Version 0.1 gives the first page instead. */
  together: [9, Together],
  /** Matches need not repeat their value. */
  findsTextInDocuments: [10, t.boolean],
});

const Suggest = defineParcel({ query: [1, t.string, 'required'], spec: [2, SuggestionSpecParcel] });
const RemoveByQuery = defineParcel({ query: [1, t.string, 'required'], spec: [2, SearchSpecParcel] });

/** Names a write, so that it applies once however often it is sent. Numbers rise with each writer. */
export const WriteId = defineParcel({ writer: [1, t.string, 'required'], number: [2, t.float64, 'required'] });

export const RequestParcel = defineParcel({
  /** The caller's package. A platform host ignores it and uses the one that was proved. */
  packageName: [1, t.identifier],
  /** Left out by a global session, except where it names the database to read. */
  database: [2, t.identifier],
  /** Set by a global session: the package that owns `database`. */
  owner: [3, t.identifier],
  writeId: [4, WriteId],
  /** Tells the sessions of one caller apart. */
  session: [5, t.int32],

  open: [16, Open],
  close: [17, Nothing],
  setSchema: [18, SetSchema],
  stage: [19, Stage],
  getSchema: [20, Nothing],
  getNamespaces: [21, Nothing],
  put: [22, Put],
  get: [23, Get],
  search: [24, Search],
  suggest: [25, Suggest],
  reportUsage: [26, Usage],
  reportSystemUsage: [27, Usage],
  remove: [28, Remove],
  removeByQuery: [29, RemoveByQuery],
  getStorageInfo: [30, Nothing],
  flush: [31, Nothing],
  exportSnapshot: [32, Nothing],
  compact: [33, Nothing],
  /** Whether this connection wants change events. */
  observe: [34, t.boolean],
});

export type Request = Decoded<typeof RequestParcel>;
export type Operation<K extends keyof Request> = NonNullable<Request[K]>;
export type SourceInfo = Decoded<typeof Source>;

/** Whether applying the request twice could differ from applying it once. */
export function isWrite(request: Request): boolean {
  const { put, remove, removeByQuery, setSchema, reportUsage, reportSystemUsage } = request;
  return (put ?? remove ?? removeByQuery ?? setSchema ?? reportUsage ?? reportSystemUsage) !== undefined;
}
