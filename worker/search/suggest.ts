import type { SearchSpec, SearchSuggestionSpec } from '../../wire/specs.js';
import { type Condition, combine, EVERYTHING, type Restrict, unitsOf } from '../query/condition.js';
import { Interpreter, narrow } from '../query/interpret.js';
import { checkRange } from '../query/prepare.js';
import { queryError } from '../query/syntax.js';
import { TokenKind } from '../text/analyzer.js';
import { Planner } from './planner.js';
import type { Source } from './source.js';

const DEFAULT_SUGGESTIONS = 10;

/** The last term of a query, and what narrows its completions. */
interface Completion {
  /** The query up to the term, as typed. */
  before: string;
  isQuoted: boolean;
  prefix: string;
  paths: Restrict;
  condition: Condition;
}

export function suggest(source: Source, query: string, suggestionSpec: SearchSuggestionSpec = {}): string[] {
  const { maximumResultCount = DEFAULT_SUGGESTIONS, rankingStrategy, filterDocumentIds, ...filters } = suggestionSpec;
  checkRange('maximumResultCount', maximumResultCount, 1, Infinity);
  const spec: SearchSpec = { ...filters, termMatch: 'exactOnly' };
  const completion = findCompletion(source, query, spec);
  if (!completion) return [];

  const planner = new Planner(source, spec, false);
  if (filterDocumentIds) planner.filterByIdsOfNamespaces(filterDocumentIds);
  const matches = planner.builder.finish(planner.node(completion.condition)).start().selectAll();
  const fields = planner.allowedFields(completion.paths);
  const best = matches.completions(completion.prefix, fields, rankingStrategy === 'termFrequency', maximumResultCount);
  const { before, isQuoted } = completion;
  return best.map((term) => before + (isQuoted ? `"${term.replace(/["\\]/g, '\\$&')}"` : term));
}

function findCompletion({ index }: Source, query: string, spec: SearchSpec): Completion | undefined {
  const { analyzer } = index.core;
  // A query that stops where a term should start has nothing to complete yet.
  if (query !== query.trimEnd() || query.endsWith(':')) return undefined;
  const interpreter = new Interpreter(analyzer, spec);
  interpreter.weight = 0;
  let node = interpreter.parse(query);
  if (!node || query.endsWith(')')) return undefined;

  const narrowing: (Condition | undefined)[] = [];
  let paths: Restrict;
  while (node.kind === 'and' || node.kind === 'or' || node.kind === 'restrict') {
    if (node.kind === 'restrict') paths = narrow(paths, [node.path]);
    const earlier =
      node.kind === 'restrict' ? [] : node.parts.slice(0, -1).map((part) => interpreter.meaning(part, paths));
    if (node.kind === 'and') narrowing.push(...earlier);
    node = node.kind === 'restrict' ? node.inner : node.parts[node.parts.length - 1];
  }
  if (node.kind === 'not') throw queryError(query, node.at, 'a negated term cannot be completed');
  if (node.kind !== 'text' && node.kind !== 'string') return undefined;

  const conditionOf = (): Condition => combine('and', narrowing) ?? EVERYTHING;
  if (node.kind === 'string') {
    return node.value
      ? { before: query.slice(0, node.at), isQuoted: true, prefix: node.value, paths, condition: conditionOf() }
      : undefined;
  }
  const typed = query.slice(node.at);
  const tokens = analyzer.tokens(typed);
  const unit = unitsOf(tokens).at(-1);
  if (!unit || !/^\*?$/.test(typed.slice(unit.end))) return undefined;
  // A run of characters is indexed in pairs, so its last character is completed to one.
  const last = unit.kind === TokenKind.Character ? tokens[tokens.length - 1] : unit;
  const earlier = typed.slice(0, last === unit ? unit.start : unit.end);
  narrowing.push(interpreter.meaning({ ...node, value: earlier, hasStar: false }, paths));
  return {
    before: query.slice(0, node.at + last.start),
    isQuoted: false,
    prefix: last.term,
    paths,
    condition: conditionOf(),
  };
}
