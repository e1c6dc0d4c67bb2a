import { describe, invalidArgument, quote } from '../wire/errors.js';
import { isPlainRecord, setOwn } from '../wire/parcel/types.js';

/** `any` is for values that are checked where they are used. */
type OptionType = 'string' | 'boolean' | 'number' | 'strings' | 'function' | 'any';

/** Deeper than any valid argument. A value that contains itself is left for its codec to refuse. */
const MAX_COPIED_DEPTH = 8;

/** Checks options that stay on this thread. Those that travel are checked by their codec. */
export function checkOptions(options: unknown, known: Record<string, OptionType>): void {
  if (!isPlainRecord(options)) throw invalidArgument(`Options must be an object, not ${describe(options)}`);
  for (const key of Object.keys(options)) {
    const value = options[key];
    if (!Object.hasOwn(known, key)) {
      throw invalidArgument(`${quote(key)} is not a known option; those are ${Object.keys(known).join(', ')}`);
    }
    const type = known[key];
    if (value === undefined || type === 'any') continue;
    const isStrings = Array.isArray(value) && value.every((item) => typeof item === 'string');
    if (type === 'strings' ? !isStrings : typeof value !== type) {
      const expected = type === 'strings' ? 'an array of strings' : `a ${type}`;
      throw invalidArgument(`${key} must be ${expected}, not ${describe(value)}`);
    }
  }
}

export function requireString(key: string, value: unknown): string {
  if (typeof value !== 'string') throw invalidArgument(`${key} must be a string, not ${describe(value)}`);
  return value;
}

/** For an argument that is read later than its call is made, when the caller may have changed it. */
export function copyArgument<T>(value: T, depth = 0): T {
  if (typeof value !== 'object' || value === null || depth > MAX_COPIED_DEPTH) return value;
  if (Array.isArray(value)) return value.map((item) => copyArgument(item, depth + 1)) as T;
  if (!isPlainRecord(value)) return ArrayBuffer.isView(value) && 'slice' in value ? copyOfNumbers(value) : value;
  const copy: Record<string, unknown> = {};
  for (const key in value) setOwn(copy, key, copyArgument(value[key], depth + 1));
  return copy as T;
}

/** The `slice` of a Node `Buffer` would share its memory. */
function copyOfNumbers<T>(numbers: T): T {
  return Uint8Array.prototype.slice.call(numbers) as T;
}
