// Compiles a ranking expression to instructions for the core's stack machine, checking types as it parses.
import { quote } from '../../wire/errors.js';
import { Metric, Op } from '../core/abi.generated.js';
import { Budget, Scanner } from './syntax.js';

export interface Instruction {
  op: Op;
  constant?: number;
  /** For `SemanticScores`. */
  similarity?: { parameter: number; metric: Metric };
  /** For `ColumnValues`. */
  property?: { schemaType: string; path: string };
}

/** What the search around an expression provides. An expression inside a query has none of it. */
export interface ExpressionScope {
  hasJoin: boolean;
  defaultMetric: Metric;
  similarities: { parameter: number; metric: Metric }[];
}

/** As queries and expressions name them. */
export const METRICS_BY_NAME = new Map([
  ['COSINE', Metric.Cosine],
  ['DOT_PRODUCT', Metric.DotProduct],
  ['EUCLIDEAN', Metric.Euclidean],
]);

/** A parsed part. A number or a list has emitted its instructions; the other types are used up by their call. */
interface Part {
  type: 'number' | 'list' | 'string' | 'vector' | 'this';
  at: number;
  /** Of a number that does not depend on the document, or the index of a vector. */
  constant?: number;
  text?: string;
}

type TokenKind = 'number' | 'name' | 'string' | '+' | '-' | '*' | '/' | '(' | ')' | ',' | '.';

const TOKEN = /(\d+\.?\d*(?:e[-+]?\d+)?|\.\d+(?:e[-+]?\d+)?)|([a-z_]\w*)|[-+*/(),.]/iy;

/** With how to work each out for constants, to refuse those that are not finite. */
const MATH = new Map<string, [Op, (x: number, y: number) => number]>([
  ['+', [Op.Add, (x, y) => x + y]],
  ['-', [Op.Subtract, (x, y) => x - y]],
  ['*', [Op.Multiply, (x, y) => x * y]],
  ['/', [Op.Divide, (x, y) => x / y]],
  ['pow/2', [Op.Pow, (x, y) => x ** y]],
  ['log/2', [Op.LogBase, (base, x) => Math.log(x) / Math.log(base)]],
  ['-/1', [Op.Negate, (x) => -x]],
  ['log/1', [Op.Log, Math.log]],
  ['sqrt/1', [Op.Sqrt, Math.sqrt]],
  ['abs/1', [Op.Abs, Math.abs]],
  ['sin/1', [Op.Sin, Math.sin]],
  ['cos/1', [Op.Cos, Math.cos]],
  ['tan/1', [Op.Tan, Math.tan]],
]);

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const REDUCERS = new Map<string, [Op, (values: number[]) => number]>([
  ['max', [Op.Max, (values) => Math.max(...values)]],
  ['min', [Op.Min, (values) => Math.min(...values)]],
  ['sum', [Op.Sum, sum]],
  ['avg', [Op.Avg, (values) => sum(values) / values.length]],
  ['len', [Op.Len, (values) => values.length]],
]);

/** The other functions: the types that each takes, the type that it gives, and its instructions. */
const FUNCTIONS = new Map<string, [takes: string[], gives: Part['type'], ...ops: Op[]]>([
  ['maxOrDefault', [['list, number'], 'number', Op.OrDefault, Op.Max]],
  ['minOrDefault', [['list, number'], 'number', Op.OrDefault, Op.Min]],
  ['filterByRange', [['list, number, number'], 'list', Op.FilterByRange]],
  ['documentScore', [['this'], 'number', Op.DocumentScore]],
  ['creationTimestamp', [['this'], 'number', Op.CreationTime]],
  ['relevanceScore', [['this'], 'number', Op.Relevance]],
  ['usageCount', [['this, number'], 'number', Op.UsageCount]],
  ['usageLastUsedTimestamp', [['this, number'], 'number', Op.LastUsed]],
  ['propertyWeights', [['this'], 'list', Op.PropertyWeights]],
  ['childrenRankingSignals', [['this'], 'list', Op.ChildSignals]],
  ['matchedSemanticScores', [['this, vector', 'this, vector, string'], 'list', Op.SemanticScores]],
  ['getScorableProperty', [['string, string'], 'list', Op.ColumnValues]],
  ['getEmbeddingParameter', [['number'], 'vector']],
]);

class ExpressionParser extends Scanner<TokenKind> {
  private readonly program: Instruction[] = [];
  private readonly scope: ExpressionScope | undefined;

  constructor(source: string, scope: ExpressionScope | undefined) {
    super(source, new Budget());
    this.scope = scope;
  }

  parse(): Instruction[] {
    this.advance();
    this.number(this.sum());
    if (!this.is('end')) throw this.unexpected('an operator or the end');
    return this.program;
  }

  protected scan(): TokenKind {
    if (this.source[this.at] === '"') {
      this.scanString();
      return 'string';
    }
    TOKEN.lastIndex = this.at;
    const match = TOKEN.exec(this.source);
    if (!match)
      throw this.error(`expected a number, a function or one of + - * /, but found ${quote(this.source[this.at])}`);
    this.value = match[0];
    this.position = TOKEN.lastIndex;
    return match[1] ? 'number' : match[2] ? 'name' : (match[0] as TokenKind);
  }

  private sum(): Part {
    let left = this.product();
    for (let sign = this.value; this.accept('+') || this.accept('-'); sign = this.value) {
      left = this.math(sign, left.at, [left, this.product()]);
    }
    return left;
  }

  private product(): Part {
    let left = this.unary();
    for (let sign = this.value; this.accept('*') || this.accept('/'); sign = this.value) {
      left = this.math(sign, left.at, [left, this.unary()]);
    }
    return left;
  }

  private unary(): Part {
    const { at } = this;
    return this.accept('-') ? this.math('-/1', at, [this.primary()]) : this.primary();
  }

  private primary(): Part {
    const { at, value } = this;
    if (this.accept('string')) return { type: 'string', at, text: value };
    if (this.accept('number')) {
      this.program.push({ op: Op.Constant, constant: Number(value) });
      return this.constant(at, Number(value));
    }
    if (this.accept('(')) {
      const inner = this.nested(() => this.sum());
      this.expect(')');
      return inner;
    }
    this.expect('name', 'a number, a function or "("');
    if (value !== 'this') return this.call(value, at, []);
    const self: Part = { type: 'this', at };
    if (!this.accept('.')) return self;
    const name = this.value;
    this.expect('name', 'a function');
    return this.call(name, at, [self]);
  }

  private call(name: string, at: number, args: Part[]): Part {
    const programLength = this.program.length;
    this.expect('(');
    if (!this.accept(')')) {
      do args.push(this.nested(() => this.sum()));
      while (this.accept(','));
      this.expect(')', '"," or ")"');
    }
    // A vector's index is not a value on the stack: the instruction that uses the vector names it.
    if (name === 'getEmbeddingParameter') this.program.length = programLength;
    if (MATH.has(`${name}/${args.length}`)) return this.math(`${name}/${args.length}`, at, args);
    if (MATH.has(`${name}/1`) || MATH.has(`${name}/2`))
      throw this.error(`${name} cannot take ${args.length} arguments`, at);
    return REDUCERS.has(name) ? this.reduce(name, at, args) : this.builtIn(name, at, args);
  }

  private math(key: string, at: number, args: Part[]): Part {
    const [op, compute] = MATH.get(key) as [Op, (...values: number[]) => number];
    this.program.push({ op });
    const constants = this.constantsOf(args);
    return constants ? this.constant(at, compute(...constants)) : { type: 'number', at };
  }

  private reduce(name: string, at: number, args: Part[]): Part {
    const [op, compute] = REDUCERS.get(name) as [Op, (values: number[]) => number];
    if (args.length === 0) throw this.error(`${name} takes one list, or one or more numbers`, at);
    const isList = args.length === 1 && args[0].type === 'list';
    if (!isList) this.program.push({ op: Op.Constant, constant: args.length });
    this.program.push({ op });
    const constants = isList ? undefined : this.constantsOf(args);
    return constants ? this.constant(at, compute(constants)) : { type: 'number', at };
  }

  private builtIn(name: string, at: number, args: Part[]): Part {
    const known = FUNCTIONS.get(name);
    if (!known) throw this.error(`${quote(name)} is not a function`, at);
    const [takes, type, ...ops] = known;
    const given = args.map((arg) => arg.type).join(', ');
    if (!takes.includes(given)) throw this.error(`${name} takes (${takes.join(') or (')}), not (${given})`, at);
    if (type === 'vector') {
      const { constant } = args[0];
      if (constant === undefined) throw this.error('expected a constant index', args[0].at);
      return { type, at, constant };
    }
    for (const op of ops) this.program.push(this.instruction(op, name, at, args));
    return { type, at };
  }

  private instruction(op: Op, name: string, at: number, args: Part[]): Instruction {
    const { scope } = this;
    if (!scope && op >= Op.Relevance && op <= Op.SemanticScores)
      throw this.error(`${name} cannot be used inside a query`, at);
    if (op === Op.ChildSignals && !scope?.hasJoin) throw this.error(`${name} needs a joinSpec`, at);
    if (op === Op.ColumnValues) return { op, property: { schemaType: args[0].text ?? '', path: args[1].text ?? '' } };
    if (op !== Op.SemanticScores) return { op };
    const metric = args[2] ? METRICS_BY_NAME.get(args[2].text ?? '') : scope?.defaultMetric;
    const similarity = scope?.similarities.find(
      (used) => used.parameter === args[1].constant && used.metric === metric,
    );
    if (!similarity) throw this.error('the query has no semanticSearch with this vector and metric', at);
    return { op, similarity };
  }

  /** Checks that all are numbers, and returns their values if all are constant. */
  private constantsOf(args: Part[]): number[] | undefined {
    const constants = args.map((arg) => this.number(arg).constant);
    return constants.every((constant) => constant !== undefined) ? constants : undefined;
  }

  private constant(at: number, constant: number): Part {
    if (!Number.isFinite(constant)) throw this.error(`this part is always ${constant}, and must be finite`, at);
    return { type: 'number', at, constant };
  }

  private number(part: Part): Part {
    if (part.type === 'number') return part;
    throw this.error(`expected a number, but found ${part.type === 'this' ? '"this"' : `a ${part.type}`}`, part.at);
  }
}

export function compileExpression(source: string, scope?: ExpressionScope): Instruction[] {
  return new ExpressionParser(source, scope).parse();
}
