// What callers say about a search. These types are public; wire/messages/specs.ts encodes them.

/** A vector, and the name of the model that made it. Only vectors of one model and length are compared. */
export interface EmbeddingVector {
  values: Float32Array | number[];
  modelSignature: string;
}

/** Property paths by schema type; the type "*" stands for all others. */
export type PathsByType = Record<string, string[]>;

export const DEFAULT_PAGE_SIZE = 10;

/** In wire order. */
export const RANKING_STRATEGIES = [
  'none',
  'documentScore',
  'creationTimestamp',
  'relevanceScore',
  'usageCount',
  'usageLastUsedTimestamp',
  'systemUsageCount',
  'systemUsageLastUsedTimestamp',
  'joinAggregateScore',
] as const;

/** What results are ordered by: a named signal, or an expression over signals. */
export type RankingStrategy = (typeof RANKING_STRATEGIES)[number] | { expression: string };

/** In the order of AppSearch's constants. */
export const AGGREGATIONS = [
  'outerResultRankingSignal',
  'resultCount',
  'minRankingSignal',
  'avgRankingSignal',
  'maxRankingSignal',
  'sumRankingSignal',
] as const;

/** In wire order. */
export const METRICS = ['cosine', 'dotProduct', 'euclidean'] as const;

/** Filters, ranking and presentation of a search. */
export interface SearchSpec {
  /** Whether every term also matches longer words in `prefixes` properties. Default: "prefix". */
  termMatch?: 'prefix' | 'exactOnly';
  /** Only these types and their subtypes. */
  filterSchemas?: string[];
  filterNamespaces?: string[];
  filterPackageNames?: string[];
  filterDocumentIds?: string[];
  /** Only these properties can match. */
  filterProperties?: PathsByType;
  /** Default: 10. */
  resultCountPerPage?: number;
  /** Results to skip before the first page. */
  offset?: number;
  /**
   * Default: "relevanceScore", or "joinAggregateScore" where the join names an aggregation. In descending order the
   * document put last wins a tie; ascending reverses that as well.
   */
  rankingStrategy?: RankingStrategy;
  /** Evaluated for each result, without affecting the order. */
  informationalRankingExpressions?: string[];
  /** Default: "descending". */
  order?: 'descending' | 'ascending';
  /** Order by property values first (ascending by default, missing values last); the ranking breaks ties. */
  sortBy?: { path: string; order?: 'ascending' | 'descending' }[];
  /** By schema type, then property path. Default: 1. */
  propertyWeights?: Record<string, Record<string, number>>;
  /** The properties to return. `{ '*': [] }` returns ids and metadata alone, and is the fastest. */
  projections?: PathsByType;
  /** How many results get `matchInfos`. Default: 0. */
  snippetCount?: number;
  /** Default: 10000. */
  snippetCountPerProperty?: number;
  /** In code points. Default: 0, which leaves `snippet` empty. */
  maxSnippetSize?: number;
  /** Keeps the first `limit` results of each group. */
  resultGrouping?: { by: ('package' | 'namespace' | 'schema')[]; limit: number };
  joinSpec?: JoinSpec;
  /** What `getEmbeddingParameter(i)` refers to. */
  embeddingParameters?: EmbeddingVector[];
  /** Default: "cosine". */
  defaultEmbeddingSearchMetricType?: (typeof METRICS)[number];
  /** What `getSearchStringParameter(i)` refers to. */
  searchStringParameters?: string[];
}

/** Words in double quotes are a phrase. A value that is the whole text comes first, then one that starts with it. */
export interface TextSearchSpec extends Omit<SearchSpec, 'termMatch'> {
  /**
   * How many of the words a document needs. "most": all of them if any document has them all, else as many as any
   * document has. Default: "all".
   */
  match?: 'all' | 'any' | 'most';
  /** Which words also match as a prefix. Default: "last". */
  prefix?: 'last' | 'all' | 'none';
  /** A word also matches inside longer ones, below every other kind of match. Default: false. */
  infix?: boolean;
  /**
   * Edits allowed in a word. "auto": a swap of two neighbours in a word of four letters, one edit from five letters,
   * two from nine, and none in a word with a digit. Default: 0.
   */
  typos?: 0 | 1 | 2 | 'auto';
  /** Reads `-word`, `-"a phrase"`, `path:word`, `*part` and a lone `*`. Default: false, so "rm -rf" is two words. */
  operators?: boolean;
  /**
   * A word or several, and what they also find. A key also applies through its stem, a prefix or a typo. Each search
   * looks for changes to the object, unless it and its arrays are frozen, which is faster for thousands of keys.
   */
  synonyms?: Record<string, string[]>;
  /** A condition in the query language that narrows the results and adds nothing to the score. */
  filter?: string;
  /** Also search by meaning, and fuse the two rankings. */
  vector?: EmbeddingVector;
}

/** Attaches to each result the documents that name it as their parent. */
export interface JoinSpec {
  /** The path of the children's joinable property. */
  childPropertyExpression: string;
  /** Chooses the children. Default: "". */
  nestedQuery?: string;
  /** Filters, ranks, projects and snippets the children. */
  nestedSearchSpec?: SearchSpec;
  /** Limits the children returned, not those scored. Default: 10. */
  maxJoinedResultCount?: number;
  /** How the children's signals become the parent's. Default: "outerResultRankingSignal". */
  aggregationScoringStrategy?: (typeof AGGREGATIONS)[number];
}

/** Limits and order of completions. */
export interface SearchSuggestionSpec {
  /** Default: 10. */
  maximumResultCount?: number;
  /** Default: "documentCount". */
  rankingStrategy?: 'documentCount' | 'termFrequency' | 'none';
  filterNamespaces?: string[];
  filterSchemas?: string[];
  filterProperties?: PathsByType;
  /** By namespace. */
  filterDocumentIds?: Record<string, string[]>;
  searchStringParameters?: string[];
}
