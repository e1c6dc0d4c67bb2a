// What leaves the engine: one response for each request, and change events.
import { AppSearchError, RESULT_CODES, toAppSearchError } from '../errors.js';
import { type Decoded, defineParcel } from '../parcel/codec.js';
import * as t from '../parcel/types.js';
import { SchemaParcel, VisibilityParcel } from './schema.js';

const strings = t.list(t.string);
const code = t.enumeration(RESULT_CODES);

const ErrorParcel = defineParcel({ code: [1, code, 'required'], message: [2, t.string, 'required'] });

/** One item of a batch that failed, by its place in the request. */
const FailureParcel = defineParcel({
  index: [1, t.int32, 'required'],
  code: [2, code, 'required'],
  message: [3, t.string, 'required'],
});

const SchemaChange = defineParcel({
  deletedTypes: [1, strings, 'required'],
  incompatibleTypes: [2, strings, 'required'],
});

const StoredSchema = defineParcel({
  version: [1, t.int32, 'required'],
  schemas: [2, t.list(SchemaParcel), 'required'],
  visibility: [3, t.record(VisibilityParcel), 'required'],
  /** Changes with every write. */
  revision: [4, t.string],
});

const StorageInfo = defineParcel({
  sizeBytes: [1, t.float64, 'required'],
  aliveDocumentsCount: [2, t.int32, 'required'],
  aliveNamespacesCount: [3, t.int32, 'required'],
});

/** Has one of the four kinds of value. */
const FacetValue = defineParcel({
  count: [1, t.int32, 'required'],
  string: [2, t.string],
  number: [3, t.float64],
  bigint: [4, t.int64],
  boolean: [5, t.boolean],
});

const LostDocument = defineParcel({ namespace: [1, t.string, 'required'], id: [2, t.string, 'required'] });
const Damage = defineParcel({
  file: [1, t.string, 'required'],
  offset: [2, t.float64, 'required'],
  byteLength: [3, t.float64, 'required'],
});
const Recovery = defineParcel({
  lostDocuments: [1, t.list(LostDocument), 'required'],
  damage: [2, t.list(Damage), 'required'],
  keptFiles: [3, strings, 'required'],
});

/** The id of the field that holds a page. The engine writes it by hand: see wire/page.ts. */
export const PAGE_FIELD = 2;
export const FAILURES_FIELD = 3;
export const FailuresParcel = t.list(FailureParcel);

export const COUNT_FIELD = 8;
export const FACET_SETS_FIELD = 13;
const Facets = t.record(t.list(FacetValue));
export const FacetSetsParcel = t.list(Facets);

const errorField = { error: [1, ErrorParcel] } as const;
/** Reads a response's error alone, and skips the rest. */
export const ResponseErrorParcel = defineParcel(errorField);

export const ResponseParcel = defineParcel({
  ...errorField,
  page: [PAGE_FIELD, t.bytes],
  failures: [FAILURES_FIELD, FailuresParcel],
  schemaChange: [4, SchemaChange],
  schema: [5, StoredSchema],
  /** Namespaces, or suggestions. */
  strings: [6, strings],
  storageInfo: [7, StorageInfo],
  /** Of matches; or, on opening, of the documents that were ever put. */
  count: [COUNT_FIELD, t.float64],
  facets: [9, Facets],
  snapshot: [10, t.bytes],
  recovery: [11, Recovery],
  /** Of a part of a put, when the part that it follows is not known to be stored. */
  isDeclined: [12, t.boolean],
  /** For each of the questions about facets that were asked together. */
  facetSets: [FACET_SETS_FIELD, FacetSetsParcel],
});

export type Response = Decoded<typeof ResponseParcel>;
export type Failure = Decoded<typeof FailureParcel>;
export type FacetCount = Decoded<typeof FacetValue>;
export type FacetCounts = Decoded<typeof Facets>;
export type RecoveryInfo = Decoded<typeof Recovery>;

export function errorResponse(cause: unknown): Uint8Array {
  const { code, message } = toAppSearchError(cause);
  return ResponseParcel.encode({ error: { code, message } });
}

/** Decodes a response, and throws the error that it carries. */
export function readResponse(parcel: Uint8Array): Response {
  const response = ResponseParcel.decode(parcel);
  if (response.error) throw new AppSearchError(response.error.code, response.error.message);
  return response;
}

/** Of work that no call waits for, told to one session. */
const UpkeepFailure = defineParcel({
  session: [1, t.int32, 'required'],
  code: [2, code, 'required'],
  message: [3, t.string, 'required'],
});

/** A change to documents has `namespace`, `schemaType` and `ids`; one to the schema has `schemaTypes`. */
export const EventParcel = defineParcel({
  packageName: [1, t.string, 'required'],
  database: [2, t.string, 'required'],
  namespace: [3, t.string],
  schemaType: [4, t.string],
  ids: [5, strings],
  schemaTypes: [6, strings],
  failure: [7, UpkeepFailure],
});

export type ChangeEvent = Decoded<typeof EventParcel>;
