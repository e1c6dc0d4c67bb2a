// Finds the text of each record in a stream of JSON. The scanner forgives mistakes, so a bad record fails alone.
import { createScanner, type JSONScanner } from 'jsonc-parser';
import { FileError, quote } from '../../errors.js';
import { countLineEnds, parseInStretches } from '../text.js';

export interface JsonValue {
  line: number;
  json: string;
  key?: string;
}

/** An array or object around the records. */
interface Container {
  isArray: boolean;
  /** The keys that lead to it, joined by dots. Arrays add nothing. */
  path: string;
  holdsRecords: boolean;
  /** Of the member that is being read. */
  key?: string;
}

/** The members of what stands at `path`. Without one, the objects at the top, or in an array at the top. */
export function* jsonValues(file: string, pieces: Iterable<string>, path: string | undefined): Generator<JsonValue[]> {
  const open: Container[] = [];
  let line = 1;
  let isFound = path === undefined;
  const fail = (problem: string): Error => new FileError({ file, line }, problem);

  function parse(text: string, isLast: boolean, values: JsonValue[]): string {
    const scanner = createScanner(text, true);
    for (let done = 0; ; done = scanner.getPosition()) {
      scanner.scan();
      const start = scanner.getTokenOffset();
      const sign = text[start];
      const parent = open.at(-1);
      const isKey = parent?.isArray === false && parent.key === undefined;
      const isValue = sign !== undefined && !isKey && !',:]}'.includes(sign);
      const isRecord = isValue && (parent ? parent.holdsRecords : path === undefined && sign === '{');
      const isClosed = !isRecord || skipValue(scanner, text);
      if (!isLast && scanner.getPosition() >= text.length) return text.slice(done);
      line += countLineEnds(text.slice(done, start));
      if (sign === undefined) return '';

      if (isRecord) {
        const json = text.slice(start, scanner.getPosition());
        if (!isClosed) throw fail('the file ends inside the object that starts here, or a string in it is not closed');
        values.push({ line, json, key: parent?.key });
        line += countLineEnds(json);
      } else if (sign === '[' || sign === '{') {
        const own = [parent?.path, parent?.key].filter(Boolean).join('.');
        const isWanted = own === (path ?? '');
        isFound ||= isWanted;
        open.push({ isArray: sign === '[', path: own, holdsRecords: isWanted });
      } else if (!parent) {
        if (sign !== ',') throw fail(`expected a JSON object, but found ${quote(text.slice(start).split('\n', 1)[0])}`);
      } else if (sign === ']' || sign === '}') open.pop();
      else if (sign === ',') parent.key = undefined;
      else if (isKey) parent.key = scanner.getTokenValue();
      else if (parent.holdsRecords && parent.isArray) throw fail(`expected a JSON object, but found ${quote(sign)}`);
    }
  }

  const advice = 'If it wraps the records, give --records KEY';
  yield* parseInStretches(pieces, parse, () => fail(`this object is too large for one document. ${advice}`));
  const unclosed = open.at(-1);
  if (unclosed) throw fail(`the file ends before the ${unclosed.isArray ? '"]" of its array' : '"}" of its object'}`);
  if (!isFound) throw new MissingPath();
}

export class MissingPath extends Error {}

/** Moves to the last token of the value that starts at the current one. False if the text ends first. */
function skipValue(scanner: JSONScanner, text: string): boolean {
  for (let depth = 0; ; scanner.scan()) {
    const sign = text[scanner.getTokenOffset()];
    if (sign === '{' || sign === '[') depth++;
    else if (sign === '}' || sign === ']') depth--;
    if (depth === 0 || sign === undefined) return depth === 0;
  }
}
