// Parses AppSearch's query language into a tree that still follows the text. docs/queries.md has the grammar.
import { type AppSearchError, invalidArgument, quote } from '../../wire/errors.js';
import { MAX_QUERY_DEPTH, MAX_QUERY_LENGTH, MAX_QUERY_TOKENS } from '../../wire/limits.js';

export type Comparator = '<' | '<=' | '==' | '>=' | '>';

/** `at` counts UTF-16 units from the start of the query. */
export type Syntax = { at: number } & (
  | { kind: 'text' | 'string'; value: string; hasStar: boolean }
  | { kind: 'call'; name: string; args: Syntax[] }
  | { kind: 'group' | 'not'; inner: Syntax }
  | { kind: 'and' | 'or'; parts: Syntax[] }
  | { kind: 'restrict'; path: string; inner: Syntax }
  | { kind: 'compare'; path: string; comparator: Comparator; inner: Syntax }
);

type TokenKind =
  'text' | 'name' | 'string' | 'AND' | 'OR' | 'NOT' | 'end' | Comparator | '-' | ':' | '*' | ',' | '.' | '(' | ')';

/** Shared by a query and the queries that it holds in strings. */
export class Budget {
  tokens = 0;
  depth = 0;
}

export function queryError(source: string, at: number, problem: string): AppSearchError {
  return invalidArgument(`In ${quote(source)} at position ${at}: ${problem}`);
}

const SPACE = /\s/;
const TEXT_END = /[\s:*,.()"<>\\]|==|!=|&&|\|\||$/g;
const STRING_END = /["\\]|$/g;
const PUNCTUATION = /<=|>=|==|!=|&&|\|\||[-:*,.()<>]/y;

/** What the parsers of queries and of expressions share: one token of look-ahead, and the limits. */
export abstract class Scanner<Kind extends string> {
  protected readonly source: string;
  protected readonly budget: Budget;
  /** The current token. */
  protected kind!: Kind | 'end';
  protected value = '';
  protected at = 0;
  /** Just past the current token. */
  protected position = 0;

  constructor(source: string, budget: Budget) {
    if (source.length > MAX_QUERY_LENGTH) {
      throw invalidArgument(`A query or expression has a limit of ${MAX_QUERY_LENGTH} characters`);
    }
    this.source = source;
    this.budget = budget;
  }

  /** Reads the token at `at`, which is neither white space nor the end. */
  protected abstract scan(): Kind;

  protected advance(): void {
    const { source } = this;
    let at = this.position;
    while (at < source.length && (source[at] === ' ' || (!isPlainLetter(source, at) && SPACE.test(source[at])))) at++;
    this.at = at;
    this.position = at;
    if (at < source.length && ++this.budget.tokens > MAX_QUERY_TOKENS) {
      throw this.error(`it has more than the limit of ${MAX_QUERY_TOKENS} tokens`);
    }
    this.kind = at < source.length ? this.scan() : 'end';
  }

  protected is(kind: Kind | 'end'): boolean {
    return this.kind === kind;
  }

  protected accept(kind: Kind): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  protected expect(kind: Kind, expected = `"${kind}"`): void {
    if (!this.accept(kind)) throw this.unexpected(expected);
  }

  protected nested<T>(parse: () => T): T {
    if (++this.budget.depth > MAX_QUERY_DEPTH) throw this.error(`it nests deeper than the limit of ${MAX_QUERY_DEPTH}`);
    const result = parse();
    this.budget.depth--;
    return result;
  }

  protected error(problem: string, at = this.at): AppSearchError {
    return queryError(this.source, at, problem);
  }

  protected unexpected(expected: string): AppSearchError {
    const found = this.kind === 'end' ? 'the end' : quote(this.source.slice(this.at, this.position));
    return this.error(`expected ${expected}, but found ${found}`);
  }

  /** Reads up to a match of `end`, which is global, taking a backslash to make the next character text. */
  protected scanUntil(end: RegExp, from: number): void {
    const { source } = this;
    this.value = '';
    for (let start = from, search = from; ; search = start + 1) {
      end.lastIndex = search;
      this.position = source.length > search ? (end.exec(source) as RegExpExecArray).index : source.length;
      this.value += source.slice(start, this.position);
      if (source[this.position] !== '\\') return;
      start = this.position + 1;
      if (start === source.length) throw this.error('expected a character after the backslash', this.position);
    }
  }

  protected scanString(): void {
    this.scanUntil(STRING_END, this.at + 1);
    if (this.position++ === this.source.length)
      throw this.error('expected a closing quote for the string that starts here');
  }
}

function isPlainLetter(source: string, at: number): boolean {
  const lower = source.charCodeAt(at) | 0x20;
  return lower >= 0x61 && lower <= 0x7a;
}

class QueryParser extends Scanner<TokenKind> {
  parse(): Syntax | undefined {
    this.advance();
    if (this.is('end')) return undefined;
    const query = this.and();
    if (!this.is('end')) throw this.unexpected('a term, an operator or the end');
    return query;
  }

  protected scan(): TokenKind {
    const { source, at } = this;
    let end = at;
    while (end < source.length && isPlainLetter(source, end)) end++;
    if (end === at) {
      if (source[at] === '"') {
        this.scanString();
        return 'string';
      }
      PUNCTUATION.lastIndex = at;
      const sign = PUNCTUATION.exec(source)?.[0];
      if (sign === '!=') throw this.error('"!=" is not supported; write NOT path == value');
      this.position = at + (sign?.length ?? 0);
      if (sign) return sign === '&&' ? 'AND' : sign === '||' ? 'OR' : (sign as TokenKind);
    }
    // Most terms are a run of letters, which needs no regular expression.
    if (end === source.length || source[end] === ' ') {
      this.value = source.slice(at, end);
      this.position = end;
    } else this.scanUntil(TEXT_END, at);
    const { value } = this;
    const isKeyword = (value === 'AND' || value === 'OR' || value === 'NOT') && this.position - at === value.length;
    if (isKeyword && source[at - 1] !== '.' && source[this.position] !== '.') return value;
    return source[this.position] === '(' ? 'name' : 'text';
  }

  private and(): Syntax {
    const parts = [this.or()];
    while (this.accept('AND') || this.startsTerm()) parts.push(this.or());
    return parts.length === 1 ? parts[0] : { kind: 'and', at: parts[0].at, parts };
  }

  private startsTerm(): boolean {
    const { kind } = this;
    return kind === 'text' || kind === 'string' || kind === 'name' || kind === '(' || kind === '-' || kind === 'NOT';
  }

  private or(): Syntax {
    const first = this.unary();
    if (!this.is('OR')) return first;
    const parts = [first];
    while (this.accept('OR')) parts.push(this.unary());
    return { kind: 'or', at: first.at, parts };
  }

  private unary(): Syntax {
    const { at } = this;
    return this.accept('NOT') || this.accept('-') ? { kind: 'not', at, inner: this.simple() } : this.simple();
  }

  private simple(): Syntax {
    const left = this.operand();
    const { kind } = this;
    if (kind !== ':' && kind !== '<' && kind !== '<=' && kind !== '==' && kind !== '>=' && kind !== '>') return left;
    if (left.kind !== 'text' || left.hasStar) throw this.error(`expected a property path before "${kind}"`, left.at);
    this.advance();
    const { at } = this;
    const inner: Syntax = this.accept('-') ? { kind: 'not', at, inner: this.operand() } : this.operand();
    const common = { at: left.at, path: left.value, inner };
    return kind === ':' ? { kind: 'restrict', ...common } : { kind: 'compare', comparator: kind, ...common };
  }

  private operand(): Syntax {
    const { kind, at } = this;
    let { value } = this;
    if (kind !== '(' && kind !== 'name' && kind !== 'string' && kind !== 'text') throw this.unexpected('a term');
    this.advance();
    if (kind === '(') {
      const inner = this.nested(() => this.and());
      this.expect(')');
      return { kind: 'group', at, inner };
    }
    if (kind === 'name') return { kind: 'call', at, name: value, args: this.nested(() => this.arguments()) };
    while (kind === 'text' && this.is('.')) {
      const afterDot = this.position;
      this.advance();
      value += `${this.at > afterDot ? '. ' : '.'}${this.value}`;
      this.expect('text', 'text after the dot');
    }
    return { kind, at, value, hasStar: this.accept('*') };
  }

  private arguments(): Syntax[] {
    this.expect('(');
    const args: Syntax[] = [];
    if (this.accept(')')) return args;
    do args.push(this.and());
    while (this.accept(','));
    this.expect(')', '"," or ")"');
    return args;
  }
}

/** Undefined for an empty query. */
export function parseQuery(source: string, budget: Budget): Syntax | undefined {
  return new QueryParser(source, budget).parse();
}
