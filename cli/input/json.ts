// JSON and JSON Lines, one record at a time.
import { FileError, quote } from '../errors.js';
import { JsonSplitter, type Piece } from './json-splitter.js';
import { exactValue } from './numbers.js';
import { isFields, Literal, MAX_RECORD_LENGTH, type Raw, type Reader, type ReadOptions, type Row } from './record.js';
import type { Source } from './sources.js';
import { countLineEnds, type Text } from './text.js';

/** Any number that a double may not hold has 16 digits or a long exponent. */
const LONG_NUMBER = /[\d.]{16}|\d[eE][+-]?\d{3}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const NUMBER_KEY = '\0number';

export async function jsonReader({ file, format }: Source, text: Text, options: ReadOptions): Promise<Reader> {
  if (format === 'jsonl' && options.records === undefined && (await startsWithWholeLine(text))) {
    return (advance) => readLines(file, text(advance));
  }
  return async function* (advance) {
    const splitter = new JsonSplitter(file, options.records);
    let last: Row | undefined;
    let count = 0;
    for await (const piece of text(advance)) {
      for (const record of splitter.split(piece)) {
        last = parseRecord(file, record);
        count++;
        yield last;
      }
    }
    splitter.finish();
    if (last && count === 1 && !splitter.hasArray && format === 'json') refuseWrapper(last);
  };
}

/** False for an array or an indented object that was saved under the name of JSON Lines. */
async function startsWithWholeLine(text: Text): Promise<boolean> {
  for await (const piece of text()) return !/^\s*(\[|\{\s*\n)/.test(piece);
  return true;
}

async function* readLines(file: string, text: AsyncIterable<string>): AsyncGenerator<Row> {
  let line = 1;
  let rest = '';
  for await (const piece of text) {
    const lines = piece.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const json of lines) {
      if (json.trim()) yield parseRecord(file, { line, json });
      line++;
    }
    if (rest.length > MAX_RECORD_LENGTH) throw new FileError({ file, line }, 'too long for one document');
  }
  if (rest.trim()) yield parseRecord(file, { line, json: rest });
}

function parseRecord(file: string, { line, json }: Piece): Row {
  try {
    const parsed: Raw = JSON.parse(json);
    if (!isFields(parsed)) return { file, line, problem: `expected a JSON object, but found ${quote(json.trim())}` };
    return { file, line, fields: LONG_NUMBER.test(json) ? parseExactly(json) : parsed };
  } catch (error) {
    const [cause, position = 0] = (error as Error).message.split(/(?: in JSON)? at position (\d+)/);
    return { file, line: line + countLineEnds(json.slice(0, Number(position))), problem: `not valid JSON: ${cause}` };
  }
}

/** `JSON.parse` rounds a number before a reviver sees it, so long ones travel as strings. */
function parseExactly(json: string) {
  const wrapped = json.replace(STRING_OR_NUMBER, (token) =>
    token[0] !== '"' && LONG_NUMBER.test(token) ? JSON.stringify({ [NUMBER_KEY]: token }) : token,
  );
  return JSON.parse(wrapped, (_, value) => {
    const token = value?.[NUMBER_KEY];
    return typeof token === 'string' ? new Literal(token, exactValue(token)) : value;
  });
}

/** `{ "items": [{…}, {…}] }` is more often a list of records than a record. */
function refuseWrapper(row: Row): void {
  if (!('fields' in row) || 'id' in row.fields) return;
  const list = Object.entries(row.fields).find(([, value]) => Array.isArray(value) && value.some(isFields));
  if (!list) return;
  const advice = `Give --records ${list[0]} to index its items, or --format jsonl to index the object as one document`;
  throw new FileError(row, `the file is one object, with a list under ${quote(list[0])}. ${advice}`);
}
