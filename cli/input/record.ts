// What every format is read into.
import type { Place } from '../errors.js';
import type { Format } from './formats.js';

/** A value whose spelling is kept, in case its column turns out to be text. `value` is absent if no type holds it. */
export class Literal {
  readonly text: string;
  readonly value: number | bigint | boolean | undefined;

  constructor(text: string, value: Literal['value']) {
    this.text = text;
    this.value = value;
  }
}

/** "true" or "false", in any case. */
export function readBoolean(text: string): Literal | undefined {
  return /^(true|false)$/i.test(text) ? new Literal(text, text.length === 4) : undefined;
}

export type Raw = string | number | bigint | boolean | null | Literal | Raw[] | Fields;

/** Metadata that is taken out of a record leaves `undefined` behind, since `delete` would make the object slow. */
export interface Fields {
  [key: string]: Raw | undefined;
}

/** Why the record at this place cannot be read, and what is known about its id. */
export interface Problem extends Place {
  problem: string;
  possibleIds?: string[];
  mayHaveAnyId?: boolean;
}

/** `key` is the name under which the record stood in an object. */
export type Row = (Place & { fields: Fields; key?: string }) | Problem;

/** Well past what a document may hold. It stops an unclosed quote or bracket from filling the memory. */
export const MAX_RECORD_LENGTH = 32 << 20;

export interface ReadOptions {
  format?: Format;
  /** The field that holds the ids. False numbers the records, even if they have an `id`. */
  id?: string | false;
  encoding?: string;
  /** A CSS selector for what to take from a web page. */
  content?: string;
  delimiter?: string;
  decimal?: 'point' | 'comma';
  header?: number;
  quotes?: boolean;
  records?: string;
  sheet?: string;
  /** Columns that are text, whatever they look like. */
  text?: string[];
  /** Values that stand for no value, such as "n/a". */
  missing?: string[];
  /** Properties of the schema, which a header may spell in another way. */
  knownNames: string[];
  /** Hears of each guess about a file. */
  note(message: string): void;
}

/** Hears how many more bytes of a file have been read. */
export type Advance = (bytes: number) => void;

/**
 * Reads a file from its start each time. It is synchronous so that one `put` can take all the input, and gives rows in
 * batches, since a generator's step costs about as much as a cell.
 */
export type Reader = (advance: Advance) => Iterable<Row[]>;

export function isFields(raw: Raw | undefined): raw is Fields {
  return typeof raw === 'object' && raw !== null && !Array.isArray(raw) && !(raw instanceof Literal);
}

/** Like `JSON.stringify`, but every number keeps all its digits. */
export function toJson(raw: Raw): string {
  if (raw instanceof Literal) return raw.text;
  if (typeof raw === 'bigint') return String(raw);
  if (Array.isArray(raw)) return `[${raw.map(toJson).join(',')}]`;
  if (!isFields(raw)) return JSON.stringify(raw);
  const members = Object.entries(raw).map(([key, value]) => `${JSON.stringify(key)}:${toJson(value ?? null)}`);
  return `{${members.join(',')}}`;
}

export function toText(raw: Raw): string {
  return typeof raw === 'string' ? raw : toJson(raw);
}
