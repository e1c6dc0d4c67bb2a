// Gives a parsed query its meaning: terms are tokenized, restricts pushed down to the leaves, and calls checked.
import { quote } from '../../wire/errors.js';
import { MAX_QUERY_DEPTH, MAX_QUERY_LENGTH, MAX_QUERY_TERMS } from '../../wire/limits.js';
import type { SearchSpec } from '../../wire/specs.js';
import { Metric, PatternKind } from '../core/abi.generated.js';
import { type Analyzer, TokenKind } from '../text/analyzer.js';
import {
  AS_TYPED,
  anyOf,
  type Condition,
  combine,
  EVERYTHING,
  form,
  NOTHING,
  pattern,
  phrase,
  type Restrict,
  unitsOf,
  type Word,
  word,
} from './condition.js';
import { compileExpression, METRICS_BY_NAME } from './expression.js';
import { Budget, parseQuery, queryError, type Syntax } from './syntax.js';

type Call = Extract<Syntax, { kind: 'call' }>;

const NUMBER = /^\d+(\.\d+)?(e[-+]?\d+)?$/i;

const METRICS = { cosine: Metric.Cosine, dotProduct: Metric.DotProduct, euclidean: Metric.Euclidean };

export function defaultMetricOf(spec: SearchSpec): Metric {
  return METRICS[spec.defaultEmbeddingSearchMetricType ?? 'cosine'];
}

export class Interpreter {
  /** The pairs of embedding parameter and metric that the query searches with. */
  readonly similarities: { parameter: number; metric: Metric }[] = [];
  /** Zero inside a negation or a filter. */
  weight = 1;
  private readonly analyzer: Analyzer;
  private readonly spec: SearchSpec;
  private readonly budget = new Budget();
  private source = '';
  private termCount = 0;
  private parameterLength = 0;

  constructor(analyzer: Analyzer, spec: SearchSpec) {
    this.analyzer = analyzer;
    this.spec = spec;
  }

  get defaultMetric(): Metric {
    return defaultMetricOf(this.spec);
  }

  /** A word of punctuation alone says nothing, and a query that says nothing matches nothing. */
  query(source: string, paths?: Restrict): Condition {
    const outer = this.source;
    const syntax = this.parse(source);
    const condition = syntax ? (this.meaning(syntax, paths) ?? NOTHING) : EVERYTHING;
    this.source = outer;
    return condition;
  }

  parse(source: string): Syntax | undefined {
    this.source = source;
    return parseQuery(source, this.budget);
  }

  meaning(node: Syntax, paths: Restrict): Condition | undefined {
    switch (node.kind) {
      case 'text':
        return this.words(node, node.value, node.hasStar, paths);
      case 'string':
        return node.value === '' ? NOTHING : this.word(node, node.value, node.hasStar || this.isPrefixMode, 0, paths);
      case 'group':
        return this.meaning(node.inner, paths);
      case 'and':
      case 'or':
        return combine(
          node.kind,
          node.parts.map((part) => this.meaning(part, paths)),
        );
      case 'not': {
        const { weight } = this;
        this.weight = 0;
        const inner = this.meaning(node.inner, paths);
        this.weight = weight;
        return inner && { kind: 'not', inner };
      }
      case 'restrict':
        return this.meaning(node.inner, narrow(paths, [node.path]));
      case 'compare':
        return {
          kind: 'compare',
          path: node.path,
          comparator: node.comparator,
          literal: this.literal(node.inner),
          paths,
        };
      case 'call':
        return this.call(node, paths);
    }
  }

  private get isPrefixMode(): boolean {
    return this.spec.termMatch !== 'exactOnly';
  }

  private words(node: Syntax, text: string, hasStar: boolean, paths: Restrict): Condition | undefined {
    const units = unitsOf(this.analyzer.tokens(text));
    const parts = units.map(({ kind, term, pieces }, index) => {
      const isPrefix = this.isPrefixMode || (hasStar && index === units.length - 1);
      // AppSearch drops the sign of C#, so here it finds every C.
      if (term.endsWith('#')) return this.word(node, pieces[0].term, isPrefix, 0, paths);
      if (kind !== TokenKind.Character) return this.word(node, term, isPrefix, 0, paths);
      return phrase(pieces.map((piece) => this.word(node, piece.term, false, piece.position, paths)));
    });
    return combine('and', parts);
  }

  private word(node: Syntax, text: string, isPrefix: boolean, position: number, paths: Restrict): Word {
    if (++this.termCount > MAX_QUERY_TERMS)
      throw this.error(node, `it has more than the limit of ${MAX_QUERY_TERMS} terms`);
    const terms = anyOf([pattern(text, isPrefix ? PatternKind.Prefix : PatternKind.Whole)]);
    return word([form(AS_TYPED, terms)], this.weight, position, paths);
  }

  private call(call: Call, paths: Restrict): Condition | undefined {
    switch (call.name) {
      case 'search': {
        const [query, list] = this.arguments(call, 1, 2);
        const inner = list ? narrow(paths, this.list(list)) : paths;
        if (++this.budget.depth > MAX_QUERY_DEPTH) throw this.error(call, `it nests deeper than ${MAX_QUERY_DEPTH}`);
        const condition = this.query(this.string(query), inner);
        this.budget.depth--;
        return condition;
      }
      case 'propertyDefined':
      case 'hasProperty':
        return {
          kind: call.name === 'hasProperty' ? 'present' : 'defined',
          path: this.string(this.arguments(call, 1, 1)[0]),
        };
      case 'getSearchStringParameter': {
        const texts = this.spec.searchStringParameters ?? [];
        const text = texts[this.index(call, texts.length, 'searchStringParameters')];
        this.parameterLength += text.length;
        if (this.parameterLength <= MAX_QUERY_LENGTH) return this.words(call, text, false, paths);
        throw this.error(call, `its parameters add up to more than the limit of ${MAX_QUERY_LENGTH} characters`);
      }
      case 'semanticSearch':
        return this.semanticSearch(call, paths);
      case 'matchScoreExpression': {
        const [expression, low, high] = this.arguments(call, 2, 3);
        return {
          kind: 'scoreRange',
          program: compileExpression(this.string(expression)),
          ...this.bounds(call, low, high),
        };
      }
      case 'createList':
      case 'getEmbeddingParameter':
        throw this.error(call, `${call.name} is only an argument of another function`);
      default:
        throw this.error(call, `${quote(call.name)} is not a function; put a space before "(" to search for the word`);
    }
  }

  private semanticSearch(call: Call, paths: Restrict): Condition {
    const [vector, low, high, metricName] = this.arguments(call, 1, 4);
    if (vector.kind !== 'call' || vector.name !== 'getEmbeddingParameter') {
      throw this.error(vector, 'expected getEmbeddingParameter(index)');
    }
    const parameter = this.index(vector, this.spec.embeddingParameters?.length ?? 0, 'embeddingParameters');
    const metric = metricName ? METRICS_BY_NAME.get(this.string(metricName)) : this.defaultMetric;
    if (metric === undefined)
      throw this.error(metricName, `expected one of the metrics ${[...METRICS_BY_NAME.keys()].join(', ')}`);
    this.similarities.push({ parameter, metric });
    return { kind: 'semantic', parameter, metric, ...this.bounds(call, low, high), paths };
  }

  private arguments(call: Call, least: number, most: number): Syntax[] {
    const { name, args } = call;
    if (args.length >= least && args.length <= most) return args;
    const count = least === most ? `${least}` : most === Infinity ? `${least} or more` : `${least} to ${most}`;
    throw this.error(call, `${name} takes ${count} argument${most > 1 ? 's' : ''}, not ${args.length}`);
  }

  private string(node: Syntax): string {
    if (node.kind !== 'string' || node.hasStar) throw this.error(node, 'expected a string in double quotes');
    return node.value;
  }

  private list(node: Syntax): string[] {
    if (node.kind !== 'call' || node.name !== 'createList') throw this.error(node, 'expected createList("path", …)');
    return this.arguments(node, 1, Infinity).map((path) => this.string(path));
  }

  /** A number as written, since a long may have more digits than a float. */
  private literal(node: Syntax): string {
    const digits = node.kind === 'not' ? node.inner : node;
    if (digits.kind !== 'text' || digits.hasStar || !NUMBER.test(digits.value))
      throw this.error(node, 'expected a number');
    return node.kind === 'not' ? `-${digits.value}` : digits.value;
  }

  private index(call: Call, count: number, option: string): number {
    const index = Number(this.literal(this.arguments(call, 1, 1)[0]));
    if (Number.isInteger(index) && index >= 0 && index < count) return index;
    throw this.error(call, `there is no parameter ${index}: ${option} has ${count}`);
  }

  private bounds(call: Call, from: Syntax | undefined, to: Syntax | undefined): { low: number; high: number } {
    const low = from ? Number(this.literal(from)) : -Infinity;
    const high = to ? Number(this.literal(to)) : Infinity;
    if (low > high) throw this.error(call, `the lower bound ${low} is above the upper bound ${high}`);
    return { low, high };
  }

  private error(node: Syntax, problem: string): Error {
    return queryError(this.source, node.at, problem);
  }
}

/** Restricts inside each other intersect. */
export function narrow(outer: Restrict, paths: string[]): string[] {
  return outer ? paths.filter((path) => outer.includes(path)) : paths;
}
