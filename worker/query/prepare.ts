// Checks a search and works out all that does not depend on a database. Every error in a search comes from here, so
// none can depend on, or reveal, what is stored.
import { invalidArgument, quote } from '../../wire/errors.js';
import { MAX_INFORMATIONAL_EXPRESSIONS, MAX_PAGE_SIZE, MAX_SORT_KEYS } from '../../wire/limits.js';
import type { JoinSpec, RankingStrategy, SearchSpec, TextSearchSpec } from '../../wire/specs.js';
import { Op } from '../core/abi.generated.js';
import type { Analyzer } from '../text/analyzer.js';
import { type Condition, EVERYTHING } from './condition.js';
import { compileExpression, type Instruction } from './expression.js';
import { Interpreter } from './interpret.js';

export interface PreparedSearch {
  spec: SearchSpec & TextSearchSpec;
  /** For `searchText`, its `filter`. */
  condition: Condition;
  /** What was typed. Its meaning depends on the languages of each database. */
  text: string | undefined;
  ranking: Instruction[];
  informational: Instruction[][];
  join: { path: string; maxCount: number; children: PreparedSearch; affectsSignals: boolean } | undefined;
}

const DEFAULT_JOINED_RESULTS = 10;

const constant = (value: number): Instruction => ({ op: Op.Constant, constant: value });
const usage = (op: Op, type: number): Instruction[] => [constant(type), { op }];
const overChildren = (op: Op): Instruction[] => [{ op: Op.ChildSignals }, constant(0), { op: Op.OrDefault }, { op }];

export const RANKINGS: Record<Exclude<RankingStrategy, object | 'joinAggregateScore'>, Instruction[]> = {
  none: [constant(0)],
  documentScore: [{ op: Op.DocumentScore }],
  creationTimestamp: [{ op: Op.CreationTime }],
  relevanceScore: [{ op: Op.Relevance }],
  usageCount: usage(Op.UsageCount, 1),
  usageLastUsedTimestamp: usage(Op.LastUsed, 1),
  systemUsageCount: usage(Op.UsageCount, 2),
  systemUsageLastUsedTimestamp: usage(Op.LastUsed, 2),
};

const AGGREGATES: Record<NonNullable<JoinSpec['aggregationScoringStrategy']>, Instruction[]> = {
  outerResultRankingSignal: RANKINGS.none,
  resultCount: [{ op: Op.ChildSignals }, { op: Op.Len }],
  minRankingSignal: overChildren(Op.Min),
  avgRankingSignal: overChildren(Op.Avg),
  maxRankingSignal: overChildren(Op.Max),
  sumRankingSignal: overChildren(Op.Sum),
};

export function prepareQuery(analyzer: Analyzer, query: string, spec: SearchSpec = {}): PreparedSearch {
  const interpreter = new Interpreter(analyzer, spec);
  return prepare(analyzer, interpreter, interpreter.query(query), undefined, spec);
}

export function prepareText(analyzer: Analyzer, text: string, spec: TextSearchSpec = {}): PreparedSearch {
  // A filter is exact unless it says otherwise: `tag:red` should not let "reddish" through.
  const interpreter = new Interpreter(analyzer, spec.filter ? { ...spec, termMatch: 'exactOnly' } : spec);
  interpreter.weight = 0;
  return prepare(analyzer, interpreter, spec.filter ? interpreter.query(spec.filter) : EVERYTHING, text, spec);
}

function prepare(
  analyzer: Analyzer,
  interpreter: Interpreter,
  condition: Condition,
  text: string | undefined,
  spec: SearchSpec,
): PreparedSearch {
  checkLimits(spec);
  const { joinSpec, informationalRankingExpressions } = spec;
  const compile = (expression: string): Instruction[] => {
    const { defaultMetric, similarities } = interpreter;
    return compileExpression(expression, { hasJoin: joinSpec !== undefined, defaultMetric, similarities });
  };
  const aggregation = joinSpec?.aggregationScoringStrategy ?? 'outerResultRankingSignal';
  const isAggregated = aggregation !== 'outerResultRankingSignal';
  const strategy = spec.rankingStrategy ?? (isAggregated ? 'joinAggregateScore' : 'relevanceScore');
  if (strategy === 'joinAggregateScore' ? !joinSpec : isAggregated) {
    throw invalidArgument(
      joinSpec
        ? `The aggregation "${aggregation}" needs the rankingStrategy "joinAggregateScore"`
        : 'The rankingStrategy "joinAggregateScore" needs a joinSpec',
    );
  }
  if (spec.propertyWeights) checkWeights(spec.propertyWeights, strategy);
  const ranking =
    typeof strategy === 'object'
      ? compile(strategy.expression)
      : strategy === 'joinAggregateScore'
        ? AGGREGATES[aggregation]
        : RANKINGS[strategy];
  const informational = informationalRankingExpressions?.map(compile) ?? [];
  return {
    spec,
    condition,
    text,
    ranking,
    informational,
    join: joinSpec && prepareJoin(analyzer, joinSpec, [ranking, ...informational]),
  };
}

function prepareJoin(analyzer: Analyzer, joinSpec: JoinSpec, programs: Instruction[][]): PreparedSearch['join'] {
  const { childPropertyExpression, nestedQuery = '', nestedSearchSpec, maxJoinedResultCount } = joinSpec;
  if (nestedSearchSpec?.joinSpec) throw invalidArgument('A nestedSearchSpec cannot have a joinSpec of its own');
  checkRange('maxJoinedResultCount', maxJoinedResultCount, 0, Infinity);
  const children = prepareQuery(analyzer, nestedQuery, nestedSearchSpec);
  const affectsSignals = programs.flat().some(({ op }) => op === Op.ChildSignals);
  return {
    path: childPropertyExpression,
    maxCount: maxJoinedResultCount ?? DEFAULT_JOINED_RESULTS,
    children,
    affectsSignals,
  };
}

export function checkRange(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (value >= least && value <= most)) return;
  throw invalidArgument(
    `${name} must be ${most === Infinity ? `${least} or more` : `from ${least} to ${most}`}, not ${value}`,
  );
}

function checkLimits(spec: SearchSpec & TextSearchSpec): void {
  checkRange('resultCountPerPage', spec.resultCountPerPage, 0, MAX_PAGE_SIZE);
  checkRange('snippetCount', spec.snippetCount, 0, MAX_PAGE_SIZE);
  checkRange('snippetCountPerProperty', spec.snippetCountPerProperty, 0, MAX_PAGE_SIZE);
  checkRange('maxSnippetSize', spec.maxSnippetSize, 0, MAX_PAGE_SIZE);
  checkRange('offset', spec.offset, 0, Infinity);
  checkRange('resultGrouping.limit', spec.resultGrouping?.limit, 1, Infinity);
  checkRange('The length of resultGrouping.by', spec.resultGrouping?.by.length, 1, Infinity);
  checkRange('The length of sortBy', spec.sortBy?.length, 0, MAX_SORT_KEYS);
  const expressionCount = spec.informationalRankingExpressions?.length;
  checkRange('The length of informationalRankingExpressions', expressionCount, 0, MAX_INFORMATIONAL_EXPRESSIONS);
  if (spec.vector?.values.length === 0 || spec.embeddingParameters?.some(({ values }) => values.length === 0)) {
    throw invalidArgument('A vector to search with must have at least one value');
  }
}

function checkWeights(weights: Record<string, Record<string, number>>, strategy: RankingStrategy): void {
  for (const [type, byPath] of Object.entries(weights)) {
    for (const [path, weight] of Object.entries(byPath)) {
      if (!(weight > 0 && weight < Infinity)) {
        throw invalidArgument(
          `The weight of ${quote(path)} in ${quote(type)} must be finite and above 0, not ${weight}`,
        );
      }
      if (typeof strategy === 'string' && strategy !== 'relevanceScore') {
        throw invalidArgument('propertyWeights need the rankingStrategy "relevanceScore" or an expression');
      }
    }
  }
}
