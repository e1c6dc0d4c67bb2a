import { describe, invalidArgument, quote } from '../wire/errors.js';
import { isPlainRecord } from '../wire/parcel/types.js';

/** `any` is for values that are checked where they are used. */
type OptionType = 'string' | 'boolean' | 'number' | 'strings' | 'any';

/** Checks options that stay on this thread. Those that travel are checked by their codec. */
export function checkOptions(options: unknown, known: Record<string, OptionType>): void {
  if (!isPlainRecord(options)) throw invalidArgument(`Options must be an object, not ${describe(options)}`);
  for (const [key, value] of Object.entries(options)) {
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
