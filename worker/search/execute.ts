// Runs a prepared search on one database.
import { METRICS } from '../../wire/specs.js';
import { type Address, HIT_BYTES, NodeKind, Op } from '../core/exports.js';
import { type Condition, EVERYTHING } from '../query/condition.js';
import type { Instruction } from '../query/expression.js';
import { type PreparedSearch, RANKINGS } from '../query/prepare.js';
import { interpretText } from '../query/typed-text.js';
import { Planner } from './planner.js';
import { planSortKeys } from './sorting.js';
import type { Hit, Source } from './source.js';

/** As a limit: every match. */
export const ALL = 0x7fffffff;

/** Reciprocal rank fusion: a document gets `1 / (RANK_OFFSET + rank)` from each ranking that it is in. */
const RANK_OFFSET = 60;
/** How many of the nearest documents join the matches of the text. */
const NEAREST_DOCUMENTS = 1000;

/** Hits that lie in the core's scratch memory until its next request. */
export class Ranking {
  readonly source: Source;
  readonly count: number;
  readonly address: Address;
  private readonly informational: Address[];

  constructor(source: Source, collector: Address, informational: Address[] = []) {
    const { exports } = source.index.core;
    this.source = source;
    this.count = exports.hitCount(collector);
    this.address = exports.hitsOf(collector) >>> 0;
    this.informational = informational;
  }

  hit(place: number): Hit {
    const { source } = this;
    const { floats, words } = source.index.core;
    const at = this.address + place * HIT_BYTES;
    const informational = this.informational.length
      ? this.informational.map((signals) => floats[(signals >>> 3) + place])
      : undefined;
    return { source, doc: words[(at >>> 2) + 2], signal: floats[at >>> 3], informational, children: undefined };
  }

  hits(): Hit[] {
    const hits: Hit[] = [];
    for (let place = 0; place < this.count; place++) hits.push(this.hit(place));
    return hits;
  }
}

/** The whole condition of a search, as this database understands it. */
export function conditionOf({ text, spec, condition }: PreparedSearch, { index }: Source): Condition {
  if (text === undefined) return condition;
  const words = interpretText(text, spec, index);
  return condition === EVERYTHING ? words : { kind: 'and', parts: [words, condition] };
}

/** The set of all matches, in scratch memory. */
export function selectMatches(search: PreparedSearch, source: Source): Address {
  return source.index.core.exports.selectAll(plan(search, source).root);
}

/** The best `limit` matches. Without `isSorted` they come in any order. `among` is a set that they must be in. */
export function rankMatches(
  search: PreparedSearch,
  source: Source,
  limit: number,
  isSorted = true,
  among?: Address,
): Ranking {
  const { exports } = source.index.core;
  const { order, sortBy } = search.spec;
  const { planner, root } = plan(search, source);
  if (among) exports.filterBySet(among);
  const ranking = planner.program(search.ranking);
  const programs = search.informational.map((instructions) => planner.program(instructions));
  const sortKeys = sortBy?.length ? planSortKeys(source.index, sortBy) : 0;
  const collector = exports.rank(root, ranking, order === 'ascending', sortKeys, Math.min(limit, ALL), isSorted);
  return new Ranking(
    source,
    collector,
    programs.map((program) => exports.evaluateForHits(collector, program)),
  );
}

function plan(search: PreparedSearch, source: Source): { planner: Planner; root: Address } {
  const fused = search.spec.vector && fuse(search, source);
  const planner = new Planner(source, search.spec, search.text !== undefined);
  if (!fused) return { planner, root: planner.node(conditionOf(search, source)) };
  const { core } = source.index;
  const root = core.exports.newNode(NodeKind.And);
  core.exports.setGivenScores(core.put(fused.scores));
  core.exports.addChild(root, core.exports.setNode(fused.matches));
  // The filter has been applied, but an expression may ask what it matched.
  core.exports.addChild(root, planner.node(search.condition));
  return { planner, root };
}

/** Ranks by the text and by the vector, and adds up the reciprocal ranks. */
function fuse(search: PreparedSearch, source: Source): { scores: Float64Array; matches: Address } {
  const { exports } = source.index.core;
  const { vector, ...rest } = search.spec;
  const embeddingParameters = [...(rest.embeddingParameters ?? []), ...(vector ? [vector] : [])];
  const spec = { ...rest, embeddingParameters, sortBy: undefined, order: undefined };
  const metricName = spec.defaultEmbeddingSearchMetricType ?? 'cosine';
  const similarity = { parameter: embeddingParameters.length - 1, metric: METRICS.indexOf(metricName) };
  const near: Condition = { kind: 'semantic', ...similarity, low: -Infinity, high: Infinity, paths: undefined };
  const closeness: Instruction[] = metricName === 'euclidean' ? [{ op: Op.Min }, { op: Op.Negate }] : [{ op: Op.Max }];

  const byText: PreparedSearch = { ...search, spec, ranking: RANKINGS.relevanceScore, informational: [] };
  const byVector: PreparedSearch = {
    ...byText,
    text: undefined,
    condition: { kind: 'and', parts: [search.condition, near] },
    ranking: [{ op: Op.SemanticScores, similarity }, ...closeness],
  };
  const rankings = [rankMatches(byVector, source, NEAREST_DOCUMENTS)];
  // Blank text matches everything in no meaningful order, which would only blur the vector's.
  if (search.text?.trim()) rankings.push(rankMatches(byText, source, ALL));

  const scores = new Float64Array(exports.docCount());
  const matches = exports.newBits();
  for (const ranking of rankings) {
    for (let place = 0; place < ranking.count; place++) {
      const { doc } = ranking.hit(place);
      scores[doc] += 1 / (RANK_OFFSET + place + 1);
      exports.addDocument(matches, doc);
    }
  }
  return { scores, matches };
}
