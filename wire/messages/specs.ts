import { defineParcel, type ParcelCodec } from '../parcel/codec.js';
import { remembered } from '../parcel/remembered.js';
import * as t from '../parcel/types.js';
import {
  AGGREGATIONS,
  type EmbeddingVector,
  type JoinSpec,
  METRICS,
  RANKING_STRATEGIES,
  type RankingStrategy,
  type SearchSpec,
  type SearchSuggestionSpec,
  type TextSearchSpec,
} from '../specs.js';

export const names = t.list(t.identifier);
export const pathsByType = t.record(t.list(t.string));

const Embedding: ParcelCodec<EmbeddingVector> = defineParcel({
  values: [1, t.float32Array, 'required'],
  modelSignature: [2, t.identifier, 'required'],
});

const namedStrategy = t.enumeration(RANKING_STRATEGIES);
const Expression = defineParcel({ expression: [1, t.string, 'required'] });

/** A named strategy is one word and an expression an object, so the size tells them apart. */
const rankingStrategy: t.FieldType<RankingStrategy> = {
  write(writer, id, value) {
    if (typeof value === 'object') Expression.write(writer, id, value);
    else namedStrategy.write(writer, id, value);
  },
  read: (reader) => (reader.size === 4 ? namedStrategy.read(reader) : Expression.read(reader)),
};

const order = t.enumeration(['descending', 'ascending']);
const SortKey = defineParcel({ path: [1, t.string, 'required'], order: [2, order] });
const Grouping = defineParcel({
  by: [1, t.list(t.enumeration(['package', 'namespace', 'schema'])), 'required'],
  limit: [2, t.int32, 'required'],
});

const JoinSpecParcel: ParcelCodec<JoinSpec> = defineParcel({
  nestedQuery: [1, t.string],
  nestedSearchSpec: [2, t.lazy(() => SearchSpecParcel)],
  childPropertyExpression: [3, t.string, 'required'],
  maxJoinedResultCount: [4, t.int32],
  aggregationScoringStrategy: [5, t.enumeration(AGGREGATIONS)],
});

const sharedFields = {
  filterSchemas: [2, names],
  filterNamespaces: [3, names],
  filterPackageNames: [4, names],
  filterDocumentIds: [5, names],
  filterProperties: [6, pathsByType],
  resultCountPerPage: [7, t.int32],
  offset: [8, t.int32],
  rankingStrategy: [9, rankingStrategy],
  informationalRankingExpressions: [10, t.list(t.string)],
  order: [11, order],
  sortBy: [12, t.list(SortKey)],
  propertyWeights: [13, t.record(t.record(t.float64))],
  projections: [14, pathsByType],
  snippetCount: [15, t.int32],
  snippetCountPerProperty: [16, t.int32],
  maxSnippetSize: [17, t.int32],
  resultGrouping: [18, Grouping],
  joinSpec: [19, JoinSpecParcel],
  embeddingParameters: [20, t.list(Embedding)],
  defaultEmbeddingSearchMetricType: [21, t.enumeration(METRICS)],
  searchStringParameters: [22, t.list(t.string)],
} as const;

export const SearchSpecParcel: ParcelCodec<SearchSpec> = defineParcel({
  termMatch: [1, t.enumeration(['prefix', 'exactOnly'])],
  ...sharedFields,
});

/** Several are kept, since one engine may serve several search boxes. 10,000 keys take about half a megabyte. */
const synonyms = remembered(t.record(t.list(t.string)), { count: 4, maxBytes: 8 << 20 });

export const TextSearchSpecParcel: ParcelCodec<TextSearchSpec> = defineParcel({
  ...sharedFields,
  match: [23, t.enumeration(['all', 'any', 'most'])],
  prefix: [24, t.enumeration(['last', 'all', 'none'])],
  typos: [25, t.enumeration([0, 1, 2, 'auto'])],
  synonyms: [26, synonyms],
  filter: [27, t.string],
  vector: [28, Embedding],
  infix: [29, t.boolean],
  operators: [30, t.boolean],
});

export const SuggestionSpecParcel: ParcelCodec<SearchSuggestionSpec> = defineParcel({
  maximumResultCount: [1, t.int32],
  rankingStrategy: [2, t.enumeration(['documentCount', 'termFrequency', 'none'])],
  filterNamespaces: [3, names],
  filterSchemas: [4, names],
  filterProperties: [5, pathsByType],
  filterDocumentIds: [6, t.record(names)],
  searchStringParameters: [7, t.list(t.string)],
});
