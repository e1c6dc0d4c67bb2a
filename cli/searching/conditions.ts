// Checks the properties that a query names, and takes over the conditions that the query language lacks.
import type { GenericDocument, PropertyConfig } from '../../bindings/index.js';
import { quote, UsageError } from '../errors.js';
import { isIndexed, isOverflowing } from '../schema/reserved.js';
import { compareDates, readBound } from './dates.js';
import { isNumeric, type Plain, type Properties } from './properties.js';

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
    parts.push(query.slice(done, index), (await translate(path, operator, value, properties)) ?? written);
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

/** Undefined if the engine takes the condition as it is written. */
async function translate(
  name: string,
  operator: string,
  written: string,
  properties: Properties,
): Promise<string | Test | undefined> {
  const path = withoutEscapes(name);
  const configs = properties.checkPlain(path);
  if (operator in MISTAKEN) throw new UsageError(`There is no operator ${operator}; write ${MISTAKEN[operator]}`);
  if (operator === '!=') return undefined;
  const value = withoutEscapes(written.replace(/^"(.*)"$/s, '$1'));
  const isEquality = /^[:=]+$/.test(operator);
  const fits = (order: number): boolean =>
    order === 0 ? isEquality || operator.length === 2 : operator[0] === (order < 0 ? '<' : '>');
  const texts = configs.filter(({ type }) => type === 'string');
  const numbers = configs.filter(isNumeric);

  if (properties.isId(path) && isEquality && value) return { path, holds: (id) => id === value };
  if (numbers.length > 0 && NUMBER.test(value) && (operator !== ':' || texts.length === 0)) {
    if (numbers.some(isIndexed))
      return /^[:=]$/.test(operator) || value !== written
        ? `${name} ${isEquality ? '==' : operator} ${value}`
        : undefined;
    return { path, holds: (own) => fits(Number(own) - Number(value)) };
  }
  if (configs.some(({ type }) => type === 'boolean') && isEquality && /^(true|false|yes|no|1|0)$/i.test(value)) {
    return { path, holds: (own) => String(own) === String(/^[ty1]/i.test(value)) };
  }
  if (texts.length === 0) {
    const example =
      numbers.length > 0
        ? `a number, so write a condition such as ${path} < 2.5`
        : `a boolean, so write ${path}:true or ${path}:false`;
    throw new UsageError(`Cannot use ${quote(`${path} ${operator} ${value}`.trim())}: ${path} is ${example}`);
  }

  const bound = readBound(value);
  const read = (operator !== ':' || bound?.includes('-')) && (await properties.dateReader(path));
  if (read && bound) {
    const holds = (own: Plain): boolean => {
      const date = read(String(own));
      return date !== undefined && fits(compareDates(date, bound));
    };
    return { path, holds };
  }
  if (read) throw new UsageError(`${path} holds dates, and ${quote(value)} is none; write one such as 2024-01-31`);
  if (operator === ':') return wordsIn(name, written, texts);
  if (isEquality)
    throw new UsageError(`${path} is text, so write ${path}:${written || 'word'} in place of ${operator}`);
  const advice = 'Give it a numeric type with index --schema, or with --missing if a value such as n/a made it text';
  throw new UsageError(`${path} is text, so it cannot be compared with ${operator}. ${advice}`);
}

/** In quotes, the engine looks for one term with those capitals and spaces, which only a verbatim property has. */
function wordsIn(name: string, written: string, configs: PropertyConfig[]): string | undefined {
  if (!configs.some(isIndexed)) {
    const advice = configs.some(isOverflowing)
      ? `search for its words without "${name}:"`
      : 'index --schema can change that';
    throw new UsageError(`${name} is not indexed under its name; ${advice}`);
  }
  const isPlain = configs.every((config) => config.type === 'string' && (config.tokenizer ?? 'plain') === 'plain');
  const quoted = /^"(.*\S.*)"$/s.exec(written)?.[1];
  if (!isPlain || quoted === undefined) return undefined;
  // In lower case, AND and OR are words.
  return `${name}:(${escaped(withoutEscapes(quoted).trim().toLowerCase())})`;
}

export function escaped(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N}\s_]/gu, '\\$&');
}

function withoutEscapes(text: string): string {
  return text.replace(/\\(.)/gs, '$1');
}
