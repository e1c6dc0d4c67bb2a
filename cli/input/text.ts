// The one place where bytes become text.
import { StringDecoder } from 'node:string_decoder';
import { FileError } from '../errors.js';
import { type Advance, MAX_RECORD_LENGTH } from './record.js';
import type { Source } from './sources.js';

export interface Text {
  encoding: string;
  /** With "\n" for every kind of line end, and no byte-order mark. */
  pieces(advance?: Advance): Generator<string>;
}

/** `isChecked` says that the bytes are known to be valid UTF-8. */
export function textOf(source: Source, encoding: string, isChecked = false): Text {
  const pieces = (advance?: Advance): Generator<string> =>
    withPlainLineEnds(isChecked ? decodeUtf8(source, advance) : decode(source, encoding, advance));
  return { encoding, pieces };
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) count++;
  return count;
}

/** The start of the text, up to the first piece that makes it `isEnough`. */
export function sampleOf(text: Text, isEnough: (sample: string) => boolean): { sample: string; isWhole: boolean } {
  let sample = '';
  for (const piece of text.pieces()) {
    if (piece && isEnough(sample)) return { sample, isWhole: false };
    sample += piece;
  }
  return { sample, isWhole: true };
}

/**
 * Feeds a parser that cannot pause. `parse` adds to `items`, returns the text that it could not finish, and gets that
 * again. If it throws, the items before the fault still come first.
 */
export function* parseInStretches<T>(
  pieces: Iterable<string>,
  parse: (text: string, isLast: boolean, items: T[]) => string,
  tooLong: () => Error,
): Generator<T[]> {
  let rest = '';
  let wantedLength = 0;
  let items: T[] = [];
  try {
    for (const piece of pieces) {
      rest += piece;
      if (rest.length < wantedLength) continue;
      rest = parse(rest, false, items);
      if (rest.length > MAX_RECORD_LENGTH) throw tooLong();
      // Trying a long record again with each piece would take quadratic time.
      wantedLength = Math.min(2 * rest.length, MAX_RECORD_LENGTH);
      yield items;
      items = [];
    }
    parse(rest, true, items);
  } catch (error) {
    yield items;
    throw error;
  }
  yield items;
}

/** Chunks that end between two characters of UTF-8. */
export function* utf8Chunks({ bytes }: Source): Generator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  let unread = bytes.size;
  for (const next of bytes.chunks()) {
    const chunk = rest.length > 0 ? Buffer.concat([rest, next]) : next;
    unread -= next.length;
    let end = chunk.length;
    if (unread > 0 && chunk[end - 1] >= 0x80) {
      do end--;
      while (end > chunk.length - 4 && chunk[end] < 0xc0);
    }
    rest = chunk.subarray(end);
    yield chunk.subarray(0, end);
  }
}

/** Several times as fast as `decode`, but it checks nothing. */
function* decodeUtf8({ bytes }: Source, advance?: Advance): Generator<string> {
  const decoder = new StringDecoder();
  let isFirst = true;
  for (const chunk of bytes.chunks()) {
    advance?.(chunk.length);
    yield decoder.write(isFirst && chunk.toString('hex', 0, 3) === 'efbbbf' ? chunk.subarray(3) : chunk);
    isFirst = false;
  }
}

function* decode({ bytes, file }: Source, encoding: string, advance?: Advance): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  let line = 1;
  const next = (chunk?: Buffer): string => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      const [valid] = new TextDecoder(encoding).decode(chunk).split(/(?<=[^\ufffd])\ufffd/, 1);
      const place = { file, line: line + countLineEnds(valid) };
      throw new FileError(place, `this is not valid ${encoding}. Name the file's encoding with --encoding`);
    }
  };
  for (const chunk of bytes.chunks()) {
    advance?.(chunk.length);
    const text = next(chunk);
    line += countLineEnds(text);
    yield text;
  }
  yield next();
}

function* withPlainLineEnds(pieces: Iterable<string>): Generator<string> {
  let endedInReturn = false;
  for (const piece of pieces) {
    const text = endedInReturn && piece[0] === '\n' ? piece.slice(1) : piece;
    endedInReturn = piece.endsWith('\r');
    yield text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
}
