// Runs a prepared search on each of its databases.
import { Metric, NodeKind, Op } from '../core/abi.generated.js';
import type { DocSet } from '../core/doc-set.js';
import type { Highlighter } from '../core/highlighter.js';
import type { Children } from '../core/join.js';
import type { Plan, PlanNode, Program } from '../core/plan.js';
import type { Hits, Run } from '../core/run.js';
import { type Condition, combine, EVERYTHING } from '../query/condition.js';
import type { Instruction } from '../query/expression.js';
import { defaultMetricOf } from '../query/interpret.js';
import { type PreparedSearch, RANKINGS } from '../query/prepare.js';
import { interpretText } from '../query/text/typed-text.js';
import { FEEDBACK_DOCUMENTS, wantsFeedback, withHints } from './feedback.js';
import { Planner } from './planner.js';
import { planSortKeys } from './sorting.js';
import type { Hit, Source } from './source.js';

/** As a limit: every match. */
export const ALL = 0x7fffffff;

/** Reciprocal rank fusion: a document gets `1 / (RANK_OFFSET + rank)` from each ranking that it is in. */
const RANK_OFFSET = 60;
/** How many of the nearest documents join the matches of the text. */
const NEAREST_DOCUMENTS = 1000;

function allOf(conditions: Condition[]): Condition {
  return combine('and', conditions) ?? EVERYTHING;
}

function readsRelevance(program: Instruction[]): boolean {
  return program.some(({ op }) => op === Op.Relevance);
}

/** One database's hits. They last until its next request. */
export class Ranking {
  readonly hits: Hits;
  private readonly source: Source;
  private readonly informational: Float64Array[];

  constructor(source: Source, hits: Hits, informational: Program[]) {
    this.source = source;
    this.hits = hits;
    this.informational = informational.map((program) => hits.evaluate(program));
  }

  hit(place: number): Hit {
    const { source, hits } = this;
    const informational = this.informational.length ? this.informational.map((signals) => signals[place]) : undefined;
    return { source, doc: hits.docAt(place), signal: hits.signalAt(place), informational, children: undefined };
  }

  all(): Hit[] {
    const all: Hit[] = [];
    for (let place = 0; place < this.hits.count; place++) all.push(this.hit(place));
    return all;
  }
}

/** A search within one request. What ranks a database's hits also highlights them. */
export class Execution {
  readonly search: PreparedSearch;
  private readonly parts: SourceSearch[] = [];

  constructor(search: PreparedSearch) {
    this.search = search;
  }

  on(source: Source): SourceSearch {
    for (const part of this.parts) if (part.source === source) return part;
    const part = new SourceSearch(this.search, source);
    this.parts.push(part);
    return part;
  }
}

/** A search on one database. */
export class SourceSearch {
  readonly source: Source;
  /** Set by a join whose children affect the ranking. */
  children: Children | undefined = undefined;
  private readonly search: PreparedSearch;
  private ranked: { plan: Plan; program: Program; informational: Program[] } | undefined = undefined;
  /** The last one that matched the search's words. */
  private run: Run | undefined = undefined;
  /** The last one over all documents. It may have selected its matches already. */
  private counted: Run | undefined = undefined;

  constructor(search: PreparedSearch, source: Source) {
    this.search = search;
    this.source = source;
  }

  /** Not to be changed. */
  selectAll(): DocSet {
    if (!this.counted) {
      const planner = this.newPlanner();
      this.counted = planner.builder.finish(this.root(planner, false)).start();
    }
    return this.counted.selectAll();
  }

  /** The best `limit` matches. Without `isSorted` they come in any order. With `among` they must be in that set. */
  rank(limit: number, isSorted = true, among?: DocSet): Ranking {
    const { source, children } = this;
    const { order, sortBy, vector } = this.search.spec;
    this.ranked ??= this.planRanking();
    const { plan, program, informational } = this.ranked;
    const run = plan.start(among);
    if (!vector) this.run = run;
    if (!among) this.counted = run;
    const sortKeys = sortBy?.length ? planSortKeys(source.index, sortBy) : undefined;
    const isAscending = order === 'ascending';
    const hits = run.rank({ program, isAscending, sortKeys, children }, Math.min(limit, ALL), isSorted);
    return new Ranking(source, hits, informational);
  }

  /** For some results of this search, from this request or an earlier one. */
  highlighter(docs: number[]): Highlighter {
    const results = this.source.index.core.newSet();
    for (const doc of docs) results.add(doc);
    if (!this.run) {
      const planner = this.newPlanner();
      this.run = planner.builder.finish(planner.node(allOf(this.conditions()))).start(results);
    }
    return this.run.highlighter(results, this.search.spec.maxSnippetSize ?? 0);
  }

  private newPlanner(): Planner {
    return new Planner(this.source, this.search.spec, this.search.text !== undefined);
  }

  private planRanking(): NonNullable<SourceSearch['ranked']> {
    const planner = this.newPlanner();
    const { ranking, informational: expressions } = this.search;
    const root = this.root(planner, readsRelevance(ranking) || expressions.some(readsRelevance));
    const program = planner.program(ranking);
    const informational = expressions.map((instructions) => planner.program(instructions));
    return { plan: planner.builder.finish(root), program, informational };
  }

  /** As this database understands them. Typed words come first. */
  private conditions(): Condition[] {
    const { text, spec, condition } = this.search;
    if (text === undefined) return [condition];
    const typed = interpretText(text, spec, this.source.index);
    return condition === EVERYTHING ? typed : [...typed, condition];
  }

  private withFeedback(conditions: Condition[], planner: Planner): Condition[] {
    const [text, ...rest] = conditions;
    if (text?.kind !== 'text' || !wantsFeedback(text)) return conditions;
    const first = this.newPlanner();
    const root = first.node(allOf(conditions));
    const order = {
      program: first.program(RANKINGS.relevanceScore),
      isAscending: false,
      sortKeys: undefined,
      children: undefined,
    };
    const hits = first.builder.finish(root).start().rank(order, FEEDBACK_DOCUMENTS, true);
    const best = Array.from({ length: hits.count }, (_, place) => hits.docAt(place));
    return [withHints(text, best, this.source.index, planner), ...rest];
  }

  private root(planner: Planner, isScored: boolean): PlanNode {
    if (!this.search.spec.vector) {
      const conditions = this.conditions();
      return planner.node(allOf(isScored && this.search.text ? this.withFeedback(conditions, planner) : conditions));
    }
    const { builder } = planner;
    const { scores, matches } = this.fuse();
    builder.setGivenScores(scores);
    // The filter has been applied, but an expression may ask what it matched.
    return builder.parent(NodeKind.And, [builder.set(matches), planner.node(this.search.condition)]);
  }

  /** Ranks by the text and by the vector, and adds up the reciprocal ranks. */
  private fuse(): { scores: Float64Array; matches: DocSet } {
    const { search, source } = this;
    const { vector, ...rest } = search.spec;
    const embeddingParameters = [...(rest.embeddingParameters ?? []), ...(vector ? [vector] : [])];
    const spec = { ...rest, embeddingParameters, sortBy: undefined, order: undefined };
    const similarity = { parameter: embeddingParameters.length - 1, metric: defaultMetricOf(spec) };
    const near: Condition = { kind: 'semantic', ...similarity, low: -Infinity, high: Infinity, paths: undefined };
    const closeness: Instruction[] =
      similarity.metric === Metric.Euclidean ? [{ op: Op.Min }, { op: Op.Negate }] : [{ op: Op.Max }];

    const byText: PreparedSearch = { ...search, spec, ranking: RANKINGS.relevanceScore, informational: [] };
    const byVector: PreparedSearch = {
      ...byText,
      text: undefined,
      condition: { kind: 'and', parts: [search.condition, near] },
      ranking: [{ op: Op.SemanticScores, similarity }, ...closeness],
    };
    const rankings = [new SourceSearch(byVector, source).rank(NEAREST_DOCUMENTS)];
    // Blank text matches everything in no meaningful order, which would only blur the vector's.
    if (search.text?.trim()) rankings.push(new SourceSearch(byText, source).rank(ALL));

    const { core } = source.index;
    const scores = new Float64Array(core.documents.count);
    const matches = core.newSet();
    for (const { hits } of rankings) {
      for (let place = 0; place < hits.count; place++) {
        scores[hits.docAt(place)] += 1 / (RANK_OFFSET + place + 1);
        matches.add(hits.docAt(place));
      }
    }
    return { scores, matches };
  }
}
