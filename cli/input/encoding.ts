// Finds the encoding of a file.
import { isUtf8 } from 'node:buffer';
import { FileError } from '../errors.js';
import { headOf } from './bytes.js';
import { describeUnreadable } from './formats.js';
import type { ReadOptions } from './record.js';
import type { Source } from './sources.js';
import { type Text, textOf, utf8Chunks } from './text.js';

const HEAD_BYTES = 2048;
const DECLARED_CHARSET = /(?:<meta[^>]+charset|<\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)/i;

export async function openText(source: Source, options: ReadOptions): Promise<Text> {
  const head = headOf(source.bytes).subarray(0, HEAD_BYTES);
  const unreadable = describeUnreadable(head);
  if (unreadable) throw new FileError({ file: source.file, line: 1 }, unreadable);
  const named = markedEncoding(head) ?? options.encoding ?? unmarkedUtf16(head);
  if ((named ?? 'utf-8') === 'utf-8' && isAllUtf8(source)) return textOf(source, 'utf-8', true);
  const known = named ?? declaredEncoding(source, head);
  return textOf(source, known ?? (await import('./charset.js')).guessCharset(source, options));
}

export function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

function isAllUtf8(source: Source): boolean {
  for (const chunk of utf8Chunks(source)) if (!isUtf8(chunk)) return false;
  return true;
}

function markedEncoding(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 3);
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  return mark === 'efbbbf' ? 'utf-8' : undefined;
}

function unmarkedUtf16(head: Buffer): string | undefined {
  if (!head.includes(0)) return undefined;
  const zeros = [0, 1].map((parity) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length);
  if (Math.max(...zeros) <= head.length / 4) return undefined;
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
}

function declaredEncoding({ format }: Source, head: Buffer): string | undefined {
  const declared = format === 'html' && DECLARED_CHARSET.exec(head.toString('latin1'))?.[1];
  return declared && isEncoding(declared) && !/^utf/i.test(declared) ? declared : undefined;
}
