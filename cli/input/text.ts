// The one place where bytes become text.
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { at, FileError } from '../errors.js';
import type { ReadOptions } from './record.js';
import type { Source } from './sources.js';

/** The text of a file in pieces, with "\n" for every kind of line end and no byte-order mark. */
export type Text = (advance?: (bytes: number) => void) => AsyncGenerator<string>;

/** Data that was copied from a README or a chat comes between two of these lines. */
export const CODE_FENCE = /^```\w*$/;

const HEAD_BYTES = 2048;
const DECLARED_CHARSET = /<meta[^>]+charset\s*=\s*["']?([\w-]+)/i;
/** Western text has its accents one or two at a time, and never uses the five gaps of Windows-1252. */
const NOT_WESTERN = /[\x80-\x9f\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]/;

export async function openText(source: Source, options: ReadOptions): Promise<Text> {
  const head = Buffer.concat(await createReadStream(source.path, { end: HEAD_BYTES - 1 }).toArray());
  const encoding = markedEncoding(head) ?? options.encoding ?? (await detectEncoding(source, head, options));
  return (advance) => decode(source, encoding, advance);
}

export function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) count++;
  return count;
}

async function* decode({ path, file }: Source, encoding: string, advance?: (bytes: number) => void) {
  const decoder = new TextDecoder(encoding, { fatal: true });
  let line = 1;
  let endedInReturn = false;
  const next = (bytes?: Buffer): string => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      const [valid] = new TextDecoder(encoding).decode(bytes).split(/(?<=[^\ufffd])\ufffd/, 1);
      const place = { file, line: line + countLineEnds(valid) };
      throw new FileError(place, `this is not valid ${encoding}. Name the file's encoding with --encoding`);
    }
  };
  for await (const bytes of createReadStream(path)) {
    advance?.(bytes.length);
    const decoded = next(bytes);
    const text = decoded.slice(endedInReturn && decoded[0] === '\n' ? 1 : 0).replace(/\r\n?/g, '\n');
    endedInReturn = decoded.endsWith('\r');
    line += countLineEnds(text);
    yield text;
  }
  yield next();
}

function markedEncoding(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 3);
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  return mark === 'efbbbf' ? 'utf-8' : undefined;
}

async function detectEncoding(source: Source, head: Buffer, { note }: ReadOptions): Promise<string> {
  const zeros = [0, 1].map((parity) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length);
  if (Math.max(...zeros) > head.length / 4) return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';

  const { firstInvalid, hasValid, isWestern } = await surveyBytes(source.path);
  if (firstInvalid === undefined) return 'utf-8';
  const declared = source.format === 'html' && DECLARED_CHARSET.exec(head.toString('latin1'))?.[1];
  if (declared && isEncoding(declared) && !/^utf/i.test(declared)) return declared;

  const place = { file: source.file, line: firstInvalid };
  if (!isWestern) {
    const advice = 'Name the encoding, as in --encoding windows-1251 or --encoding shift_jis';
    throw new FileError(place, `this is not UTF-8, and does not look like Windows-1252. ${advice}`);
  }
  if (hasValid) {
    const advice = 'Correct the line, or name the encoding of the whole file with --encoding';
    throw new FileError(place, `this is not UTF-8, though other parts of the file are. ${advice}`);
  }
  note(at(place, 'this is not UTF-8, so the file was read as Windows-1252 (--encoding names another)'));
  return 'windows-1252';
}

/** Looks at each run of bytes beyond ASCII. `firstInvalid` is a line. */
async function surveyBytes(path: string): Promise<{ firstInvalid?: number; hasValid: boolean; isWestern: boolean }> {
  let firstInvalid: number | undefined;
  let hasValid = false;
  let isWestern = true;
  let line = 1;
  const survey = (bytes: string): void => {
    if (isUtf8(Buffer.from(bytes, 'latin1'))) hasValid ||= /[\x80-\xff]/.test(bytes);
    else {
      for (const { 0: run, index } of bytes.matchAll(/[\x80-\xff]+/g)) {
        if (isUtf8(Buffer.from(run, 'latin1'))) hasValid = true;
        else {
          firstInvalid ??= line + countLineEnds(bytes.slice(0, index));
          isWestern &&= !NOT_WESTERN.test(run);
        }
      }
    }
    line += countLineEnds(bytes);
  };
  let rest = '';
  for await (const chunk of createReadStream(path, 'latin1')) {
    // A run that reaches the end of the chunk may go on in the next one.
    let end = chunk.length;
    while (end > 0 && chunk.charCodeAt(end - 1) >= 0x80) end--;
    if (end > 0) survey(rest + chunk.slice(0, end));
    rest = end > 0 ? chunk.slice(end) : rest + chunk;
  }
  survey(rest);
  return { firstInvalid, hasValid, isWestern };
}
