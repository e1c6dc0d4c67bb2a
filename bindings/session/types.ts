import type { AppSearchError } from '../../wire/errors.js';
import type { AppSearchSchema, Visibility } from '../../wire/messages/schema.js';
import type { PathsByType, SearchSpec, SearchSuggestionSpec, TextSearchSpec } from '../../wire/specs.js';
import type { DocumentInit, GenericDocument } from '../documents/generic-document.js';
import type { BatchResult } from './batch-result.js';

/** The key of `await using`, for programs whose `lib` setting has it. */
type AsyncDisposeKey = SymbolConstructor extends { readonly asyncDispose: infer Key extends symbol } ? Key : never;
type Disposable = { [Key in AsyncDisposeKey]: () => Promise<void> };

/** A connection to one database. */
export interface AppSearchSession extends Disposable {
  /** Replaces the schema. An incompatible change needs `forceOverride` or migrators, and is all or nothing. */
  setSchema(request: SetSchemaRequest): Promise<SetSchemaResponse>;
  /** The schema as it was set. Before the first one, version 0 and no types. */
  getSchema(): Promise<StoredSchema>;
  /** The namespaces that hold documents. */
  getNamespaces(): Promise<Set<string>>;
  /**
   * Adds or replaces documents. Resolves once the batch is searchable and in the journal. The list is taken at once and
   * may be reused, but a document must not be changed until its put settles.
   */
  put(documents: Iterable<GenericDocument | DocumentInit>): Promise<BatchResult<void>>;
  /** An id that is absent fails with NOT_FOUND. */
  getByDocumentId(request: GetRequest): Promise<BatchResult<GenericDocument>>;
  /** `query` is in AppSearch's query language. Does no work until a page or a count is asked for. */
  search(query: string, spec?: SearchSpec): SearchResults;
  /**
   * `text` is whatever a person typed into a search box: no input is a syntax error. Blank text matches all,
   * punctuation alone nothing.
   */
  searchText(text: string, spec?: TextSearchSpec): SearchResults;
  /** Completes the last term of `query` from the words of the documents. */
  searchSuggestion(query: string, spec?: SearchSuggestionSpec): Promise<{ suggestedResult: string }[]>;
  /** Records that a person used a document, for the usage rankings. */
  reportUsage(request: UsageReport): Promise<void>;
  /** Also removes children that have `deletePropagation`. An id that is absent fails with NOT_FOUND. */
  remove(request: { namespace?: string; ids: string[] }): Promise<BatchResult<void>>;
  /** Removes all that `search` would find. */
  removeByQuery(query: string, spec?: SearchSpec): Promise<void>;
  /** The size of the database, and how much it holds. */
  getStorageInfo(): Promise<StorageInfo>;
  /** Resolves once every earlier write would survive a power cut. */
  requestFlush(): Promise<void>;
  /** Erases removed and expired documents from storage now. This also happens by itself, in time. */
  compact(): Promise<void>;
  /** Documents, schema and index in one checksummed buffer, for the `snapshot` option of `openSession`. */
  exportSnapshot(): Promise<Uint8Array>;
  /** Calls back after a change by any session on this database. Returns the function that stops it. */
  observe(listener: (change: Change) => void, spec?: ObserverSpec): () => void;
  /** Answers for the names of AppSearch's `Features` constants. */
  getFeatures(): Features;
  /** Flushes. Also `Symbol.asyncDispose`. */
  close(): Promise<void>;
  /** What `recover: true` could not save. Undefined if that option was not given. */
  readonly recoveryReport?: RecoveryReport;
}

/** Reads across databases: a package's own, and through a platform host those shared with it. */
export interface GlobalSearchSession
  extends Disposable,
    Pick<AppSearchSession, 'search' | 'searchText' | 'observe' | 'getFeatures' | 'close'> {
  /** A document that is hidden fails with NOT_FOUND, like one that is absent. */
  getByDocumentId(request: DatabaseAddress & GetRequest): Promise<BatchResult<GenericDocument>>;
  /** The types that this session may see. */
  getSchema(packageName: string, database: string): Promise<StoredSchema>;
  /** Feeds the two system rankings. Only a platform host's system keys may call it. */
  reportSystemUsage(request: DatabaseAddress & UsageReport): Promise<void>;
}

/** Names one database. */
export interface DatabaseAddress {
  packageName: string;
  database: string;
}

/** Documents to read by id. */
export interface GetRequest {
  namespace?: string;
  ids: string[];
  /** The properties to return. */
  projections?: PathsByType;
}

/** One use of a document. */
export interface UsageReport {
  namespace?: string;
  documentId: string;
  /** Default: now. */
  usageTimestampMillis?: number;
}

/** The schema of a database. */
export interface StoredSchema {
  version: number;
  schemas: AppSearchSchema[];
  visibility: Record<string, Visibility>;
}

/** How much a database holds. */
export interface StorageInfo {
  sizeBytes: number;
  aliveDocumentsCount: number;
  aliveNamespacesCount: number;
}

/** Tells which of AppSearch's optional features are there. */
export interface Features {
  isFeatureSupported(feature: string): boolean;
}

/** Narrows what an observer hears. */
export interface ObserverSpec {
  filterSchemas?: string[];
}

/** Documents of one namespace and type were put or removed, or types were added, changed or deleted. */
export type Change =
  | { kind: 'documents'; packageName: string; database: string; namespace: string; schemaType: string; ids: string[] }
  | { kind: 'schema'; packageName: string; database: string; schemaTypes: string[] };

/** What was lost when a damaged database was opened with `recover`. All three are empty if it was whole. */
export interface RecoveryReport {
  /** Documents known to be lost. */
  lostDocuments: { namespace: string; id: string }[];
  /** The parts of files that could not be read. Writes in them are lost, and may be missing from the list above. */
  damage: { file: string; offset: number; byteLength: number }[];
  /** Copies of the damaged files, which are yours to delete. */
  keptFiles: string[];
}

/** A whole schema, and what to do if stored documents do not fit it. */
export interface SetSchemaRequest {
  schemas: AppSearchSchema[];
  /** Default: 1. */
  version?: number;
  /** Accept an incompatible change and drop the documents that it breaks. */
  forceOverride?: boolean;
  /** By schema type. They run on the caller's thread. */
  migrators?: Record<string, Migrator>;
  /** By schema type. */
  visibility?: Record<string, Visibility>;
}

/** Rewrites the documents of one type when the schema's version changes. */
export interface Migrator {
  /** Asked only when the versions differ. Default: true. */
  shouldMigrate?(currentVersion: number, finalVersion: number): boolean;
  onUpgrade(currentVersion: number, finalVersion: number, document: GenericDocument): GenericDocument | DocumentInit;
  onDowngrade?(currentVersion: number, finalVersion: number, document: GenericDocument): GenericDocument | DocumentInit;
}

/** A migrator's result that did not fit the new schema. */
export interface MigrationFailure {
  namespace: string;
  documentId: string;
  schemaType: string;
  error: AppSearchError;
}

/** What a schema change did. */
export interface SetSchemaResponse {
  deletedTypes: Set<string>;
  incompatibleTypes: Set<string>;
  migratedTypes: Set<string>;
  migrationFailures: MigrationFailure[];
}

/** One value of a property, and the number of matching documents that have it. */
export interface Facet {
  value: string | number | bigint | boolean;
  count: number;
}

/**
 * The results of one search, a page at a time. Needs no closing: it holds nothing in the engine. The first page, the
 * count and facets that are asked for in one tick are answered by one pass.
 */
export interface SearchResults extends AsyncIterable<SearchResult> {
  /** An empty page is the end. */
  getNextPage(): Promise<SearchResult[]>;
  /** The exact number of matches, whatever the paging and grouping. */
  getCount(): Promise<number>;
  /** Over all matches, the most frequent values first. Without `limit`, all values. */
  getFacets(paths: string[], options?: { limit?: number }): Promise<Record<string, Facet[]>>;
  /** Ends the paging early. */
  close(): void;
}

/** One document that matched. */
export interface SearchResult {
  document: GenericDocument;
  packageName: string;
  databaseName: string;
  /** The value of the ranking strategy. */
  rankingSignal: number;
  /** One for each of `informationalRankingExpressions`. */
  informationalRankingSignals: number[];
  /** Empty unless `snippetCount` covers this result. */
  matchInfos: MatchInfo[];
  /** The best children, if the search has a `joinSpec`. */
  joinedResults: SearchResult[];
}

/** Where a word matched. Ranges count UTF-16 units in `fullText`, so `slice(start, end)` works. */
export interface MatchInfo {
  propertyPath: string;
  fullText: string;
  /** The whole word. */
  exactMatch: string;
  exactMatchRange: { start: number; end: number };
  /** The start of the word that the query covers. */
  submatch: string;
  submatchRange: { start: number; end: number };
  /** The words around it, up to `maxSnippetSize`. */
  snippet: string;
  snippetRange: { start: number; end: number };
  /** In `searchText` with `maxSnippetSize`: set on the match of each property whose snippet shows most of the text. */
  isBestPassage?: true;
}
