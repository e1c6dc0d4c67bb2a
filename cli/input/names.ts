// Turns headers and keys into property names, which hold no space, dot or bracket.
import type { Fields } from './record.js';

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

/** The object itself, or a copy if a key is no valid property name. */
export function withPropertyNames(fields: Fields): Fields {
  if (hasValidKeys(fields)) return fields;
  const invalid = Object.keys(fields).filter((key) => !isValid(key));
  const taken = new Set(Object.keys(fields));
  const rename = (key: string): string => claim(key.split(FORBIDDEN).filter(Boolean).join('_') || '_', taken);
  const names = new Map(invalid.sort().map((key) => [key, rename(key)]));
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [names.get(key) ?? key, value]));
}

/** Most objects have the keys of the one before, and comparing them is much faster than checking them. */
const lastValidKeys: string[] = [];

function hasValidKeys(fields: Fields): boolean {
  let index = 0;
  for (const key in fields) {
    if (key !== lastValidKeys[index] && !isValid(key)) return false;
    lastValidKeys[index++] = key;
  }
  return true;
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
