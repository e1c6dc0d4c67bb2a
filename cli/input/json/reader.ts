// JSON and JSON Lines, one record at a time.
import { CommandError, FileError, quote } from '../../errors.js';
import { exactValue } from '../numbers.js';
import { type Fields, isFields, Literal, type Raw, type Reader, type ReadOptions, type Row } from '../record.js';
import type { Source } from '../sources.js';
import { countLineEnds, parseInStretches, sampleOf, type Text } from '../text.js';
import { findRecords, recordPaths } from './shape.js';
import { jsonValues, MissingPath } from './values.js';

/** Written out, since V8 then skips through text ten times as fast as with {16}. */
const SIXTEEN_DIGITS = new RegExp('[\\d.]'.repeat(16));
const LONG_EXPONENT = /\d[eE][+-]?\d\d\d/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const NUMBER_KEY = '\0number';

export function jsonReader(source: Source, text: Text, options: ReadOptions): Reader {
  const { file, format } = source;
  const { records } = options;
  if (format === 'jsonl' && records === undefined && startsWithWholeLine(text)) {
    const suspects: boolean[] = [];
    return (advance) => readLines(file, text.pieces(advance), suspects);
  }
  const path = records?.replace(/^\.$/, '') ?? (format === 'json' ? findRecords(source, text, options) : undefined);
  return function* (advance) {
    try {
      for (const values of jsonValues(file, text.pieces(advance), path)) {
        yield values.map(({ line, json, key }) => parseRecord(file, line, json, mayLoseDigits(json), key));
      }
    } catch (error) {
      if (!(error instanceof MissingPath)) throw error;
      const paths = recordPaths(text).slice(0, 5);
      const advice = paths.length > 0 ? `; there are records under ${paths.join(', ')}` : '';
      throw new CommandError(`${file}: found no array or object under ${quote(path ?? '')} for --records${advice}`);
    }
  };
}

/** False for an array or an indented object that was saved under the name of JSON Lines. */
function startsWithWholeLine(text: Text): boolean {
  return !/^\s*(\[|\{\s*\n)/.test(sampleOf(text, Boolean).sample);
}

/** `suspects` keeps for the next pass whether each stretch may lose digits. */
function readLines(file: string, pieces: Iterable<string>, suspects: boolean[]): Iterable<Row[]> {
  let line = 1;
  let stretch = 0;
  function parse(text: string, isLast: boolean, rows: Row[]): string {
    const lines = text.split('\n');
    const rest = isLast ? '' : (lines.pop() as string);
    suspects[stretch] ??= mayLoseDigits(text);
    const isSuspect = suspects[stretch++];
    for (const json of lines) {
      if (json[0] === '{' || json.trim()) rows.push(parseRecord(file, line, json, isSuspect && mayLoseDigits(json)));
      line++;
    }
    return rest;
  }
  return parseInStretches(pieces, parse, () => new FileError({ file, line }, 'too long for one document'));
}

/** Any number that a double may not hold has 16 digits or a long exponent. */
function mayLoseDigits(json: string): boolean {
  return SIXTEEN_DIGITS.test(json) || LONG_EXPONENT.test(json);
}

function parseRecord(file: string, line: number, json: string, isSuspect: boolean, key?: string): Row {
  try {
    const parsed: Raw = JSON.parse(json);
    if (!isFields(parsed)) return { file, line, problem: `expected a JSON object, but found ${quote(json.trim())}` };
    return { file, line, fields: (isSuspect && parseExactly(json)) || parsed, key };
  } catch (error) {
    const [cause, position = 0] = (error as Error).message.split(/(?: in JSON)? at position (\d+)/);
    return { file, line: line + countLineEnds(json.slice(0, Number(position))), problem: `not valid JSON: ${cause}` };
  }
}

/** `JSON.parse` rounds a number before a reviver sees it, so long ones travel as strings. Undefined if there is none. */
function parseExactly(json: string): Fields | undefined {
  const wrapped = json.replace(STRING_OR_NUMBER, (token) => {
    const isAtRisk = token[0] !== '"' && mayLoseDigits(token) && !isExact(token);
    return isAtRisk ? JSON.stringify({ [NUMBER_KEY]: token }) : token;
  });
  if (wrapped.length === json.length) return undefined;
  return JSON.parse(wrapped, (_, value) => {
    const token = value?.[NUMBER_KEY];
    return typeof token === 'string' ? new Literal(token, exactValue(token)) : value;
  });
}

function isExact(token: string): boolean {
  const value = Number(token);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && String(value) === token;
}
