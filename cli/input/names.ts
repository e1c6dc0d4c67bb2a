// Turns headers and keys into property names, which hold no space, dot or bracket.
import type { Fields, Raw } from './record.js';

const FORBIDDEN = /[\s.[\]\p{Cc}]+/u;

/** The same for "In Stock", "in_stock" and "inStock". */
export function looseName(name: string): string {
  return wordsOf(name).join('');
}

/** "In Stock" becomes `in_stock`, unless one of `knownNames` is another spelling of it. */
export function columnNames(headers: string[], knownNames: string[]): string[] {
  const known = new Map(knownNames.map((name) => [looseName(name), name]));
  const taken = new Set<string>();
  return headers.map((header, index) => {
    const name = wordsOf(header).join('_') || `column_${index + 1}`;
    return claim(knownNames.includes(name) ? name : (known.get(looseName(name)) ?? name), taken);
  });
}

/** The members of an object under their property names. A key that is already a valid name keeps it. */
export function namedEntries(fields: Fields): [string, Raw][] {
  const entries = Object.entries(fields);
  if (entries.every(([key]) => isValid(key))) return entries;
  const taken = new Set(Object.keys(fields));
  const rename = (key: string): string => claim(key.split(FORBIDDEN).filter(Boolean).join('_') || '_', taken);
  const invalid = Object.keys(fields).filter((key) => !isValid(key));
  const names = new Map(invalid.sort().map((key) => [key, rename(key)]));
  return entries.map(([key, value]) => [names.get(key) ?? key, value]);
}

function isValid(key: string): boolean {
  return key !== '' && !FORBIDDEN.test(key);
}

function wordsOf(name: string): string[] {
  const folded = name.normalize().toLowerCase();
  return folded.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let suffix = 2; taken.has(name); suffix++) name = `${wanted}_${suffix}`;
  taken.add(name);
  return name;
}
