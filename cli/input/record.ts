// What every format is read into.
import type { Place } from '../errors.js';

/** A value whose spelling is kept, in case its column turns out to be text. `value` is absent if no type holds it. */
export class Literal {
  readonly text: string;
  readonly value: number | bigint | boolean | undefined;

  constructor(text: string, value: Literal['value']) {
    this.text = text;
    this.value = value;
  }
}

export type Raw = string | number | bigint | boolean | null | Literal | Raw[] | Fields;
export interface Fields {
  [key: string]: Raw;
}

/** A record, or the reason why the one at this place cannot be read. */
export type Row = Place & ({ fields: Fields } | { problem: string });

/** Well past what a document may hold. It stops an unclosed quote or bracket from filling the memory. */
export const MAX_RECORD_LENGTH = 32 << 20;

export interface ReadOptions {
  encoding?: string;
  delimiter?: string;
  decimal?: 'point' | 'comma';
  header?: number;
  quotes: boolean;
  records?: string;
  /** Values that stand for no value, such as "n/a". */
  missing?: string[];
  /** Properties of the schema, which a header may spell in another way. */
  knownNames: string[];
  /** Hears of each guess about a file. */
  note(message: string): void;
}

/** Reads a file from its start each time, and reports the bytes that it has read. */
export type Reader = (advance: (bytes: number) => void) => AsyncIterable<Row>;

export function isFields(raw: Raw): raw is Fields {
  return typeof raw === 'object' && raw !== null && !Array.isArray(raw) && !(raw instanceof Literal);
}

/** Like `JSON.stringify`, but every number keeps all its digits. */
export function toJson(raw: Raw): string {
  if (raw instanceof Literal) return raw.text;
  if (typeof raw === 'bigint') return String(raw);
  if (Array.isArray(raw)) return `[${raw.map(toJson).join(',')}]`;
  if (!isFields(raw)) return JSON.stringify(raw);
  const members = Object.entries(raw).map(([key, value]) => `${JSON.stringify(key)}:${toJson(value)}`);
  return `{${members.join(',')}}`;
}

export function toText(raw: Raw): string {
  return typeof raw === 'string' ? raw : toJson(raw);
}
