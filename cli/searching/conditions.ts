// Checks the properties that a query names, and takes over the conditions that the query language lacks.
import type { GenericDocument, PropertyConfig } from '../../bindings/index.js';
import { quote, UsageError } from '../errors.js';
import { isIndexed, isOverflowing } from '../schema/reserved.js';
import { compareDates, readBound } from './dates.js';
import { isNumeric, type Plain, type Properties } from './properties.js';

type Condition = Record<'path' | 'operator' | 'value' | 'writtenPath' | 'writtenValue', string>;

/** A condition that the command tries on each document. */
interface Test {
  path: string;
  holds(value: Plain): boolean;
}

/** A query for the documents that `keeps` accepts. */
export interface Branch {
  query: string;
  /** Those that `keeps` reads. */
  paths: string[];
  keeps?(document: GenericDocument): boolean;
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const NAME = String.raw`(?:[^\s:*,()"<>=!&|\\]|\\.)+`;
const VALUE = String.raw`${STRING}\*?|(?:[^\s()"&|\\]|\\.)*`;
const OPERATOR = '<>|=<|=>|[<>=!]=|[<>=:]';
/** Strings and plain words are matched too, so that no condition is seen inside them. */
const TOKEN = new RegExp(
  String.raw`(?:hasProperty|propertyDefined)\(\s*"(?<argument>[^"\\]*)"|${STRING}|(?!-)(?<path>${NAME})(?:\s*(?<operator>${OPERATOR})\s*(?<value>${VALUE}))?`,
  'g',
);
const NUMBER = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i;
const MISTAKEN: Record<string, string> = { '=<': '<=', '=>': '>=', '<>': 'NOT with ==' };
const ALWAYS = 'search("")';
const NEVER = '""';
/** Each doubles the number of branches. */
const MAX_TESTS = 10;

/** One branch for each way in which the tests can turn out, so that the engine still works out AND, OR and NOT. */
export async function toBranches(query: string, properties: Properties): Promise<Branch[]> {
  const parts: (string | Test)[] = [];
  let done = 0;
  for (const { 0: written, index, groups = {} } of query.matchAll(TOKEN)) {
    const { argument, path, operator, value } = groups;
    if (argument !== undefined) properties.check(argument);
    // To the query language, = is a letter.
    if (!operator || (operator === '=' && !properties.resembles(path))) continue;
    const condition = { path: plain(path), operator, value: plain(value), writtenPath: path, writtenValue: value };
    parts.push(query.slice(done, index), (await translate(condition, properties)) ?? written);
    done = index + written.length;
  }
  parts.push(query.slice(done));
  const tests = parts.filter((part) => typeof part !== 'string');
  if (tests.length > MAX_TESTS) throw new UsageError(`A query can test ${MAX_TESTS} dates, booleans and ids at most`);
  return Array.from({ length: 2 ** tests.length }, (_, outcomes): Branch => {
    const isMet = (test: Test): boolean => Boolean(outcomes & (1 << tests.indexOf(test)));
    const keeps = (document: GenericDocument): boolean =>
      tests.every((test) => properties.valuesAt(document, test.path).some(test.holds) === isMet(test));
    return {
      query: parts.map((part) => (typeof part === 'string' ? part : isMet(part) ? ALWAYS : NEVER)).join(''),
      paths: tests.map(({ path }) => path),
      keeps: tests.length > 0 ? keeps : undefined,
    };
  });
}

/** A word has only a `path`, and a string has nothing. */
export function tokensOf(query: string): Record<'path' | 'operator' | 'value', string>[] {
  return [...query.matchAll(TOKEN)].map(({ groups: { path = '', operator = '', value = '' } = {} }) => ({
    path,
    operator,
    value,
  }));
}

/** The condition in the query language, or as a test. Undefined if the engine takes it as it is written. */
async function translate(condition: Condition, properties: Properties): Promise<string | Test | undefined> {
  const { path, operator, value } = condition;
  const configs = properties.checkPlain(path);
  if (operator in MISTAKEN) throw new UsageError(`There is no operator ${operator}; write ${MISTAKEN[operator]}`);
  // The engine says what to write in its place.
  if (operator === '!=') return undefined;
  const texts = configs.filter(({ type }) => type === 'string');
  const numbers = configs.filter(isNumeric);

  if (properties.isId(path) && isEquality(operator) && value) return { path, holds: (id) => id === value };
  if (numbers.length > 0 && NUMBER.test(value) && (operator !== ':' || texts.length === 0)) {
    if (numbers.some(isIndexed)) return `${condition.writtenPath} ${isEquality(operator) ? '==' : operator} ${value}`;
    return { path, holds: (own) => satisfies(operator, Number(own) - Number(value)) };
  }
  if (
    configs.some(({ type }) => type === 'boolean') &&
    isEquality(operator) &&
    /^(true|false|yes|no|1|0)$/i.test(value)
  ) {
    return { path, holds: (own) => String(own) === String(/^[ty1]/i.test(value)) };
  }
  if (texts.length > 0) return (await dateTest(condition, properties)) ?? onText(condition, texts);
  const [kind, example] = numbers.length > 0 ? ['number', `${path} < 2.5`] : ['boolean', `${path}:true`];
  throw new UsageError(`${path} is a ${kind}, and ${quote(value)} does not fit; write a condition such as ${example}`);
}

async function dateTest({ path, operator, value }: Condition, properties: Properties): Promise<Test | undefined> {
  const bound = readBound(value);
  const read = (operator !== ':' || bound?.includes('-')) && (await properties.dateReader(path));
  if (!read) return undefined;
  if (!bound) throw new UsageError(`${path} holds dates, and ${quote(value)} is none; write one such as 2024-01-31`);
  const holds = (own: Plain): boolean => {
    const date = read(String(own));
    return date !== undefined && satisfies(operator, compareDates(date, bound));
  };
  return { path, holds };
}

function isEquality(operator: string): boolean {
  return /^[:=]+$/.test(operator);
}

/** `order` is below 0 if the document's value is less than that of the condition. */
function satisfies(operator: string, order: number): boolean {
  return order === 0 ? /[:=]/.test(operator) : operator[0] === (order < 0 ? '<' : '>');
}

function onText(condition: Condition, configs: PropertyConfig[]): string | undefined {
  const { path, operator, value, writtenPath, writtenValue } = condition;
  if (!isEquality(operator)) {
    const advice = 'Give it a numeric type with index --schema, or with --missing if a value such as n/a made it text';
    throw new UsageError(`${path} is text, so it cannot be compared with ${operator}. ${advice}`);
  }
  if (operator !== ':') throw new UsageError(`${path} is text, so write ${path}:${writtenValue || 'word'}`);
  if (!configs.some(isIndexed)) {
    const advice = configs.some(isOverflowing) ? 'search for its words alone' : 'index --schema can change that';
    throw new UsageError(`${path} is not indexed under its name; ${advice}`);
  }
  // In quotes, the engine looks for one term with those capitals and spaces, which only a verbatim property has.
  const isPlain = configs.every((config) => config.type === 'string' && (config.tokenizer ?? 'plain') === 'plain');
  if (!isPlain || !/^".*\S.*"$/s.test(writtenValue)) return undefined;
  // In lower case, AND and OR are words.
  return `${writtenPath}:(${escaped(value.toLowerCase())})`;
}

export function escaped(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N}\s_]/gu, '\\$&');
}

/** Without its quotes and backslashes. */
function plain(written: string): string {
  return written.replace(/^"(.*)"$/s, '$1').replace(/\\(.)/gs, '$1');
}
