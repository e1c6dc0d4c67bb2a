// The names that the command gives, and the properties that it adds for its own use.
import type { PropertyConfig } from '../../bindings/index.js';

export const DEFAULT_TYPE = 'Document';

/** The file of a folder that a document came from, where its id does not tell. It goes when that file goes. */
export const ORIGIN = '_indexed_from';

/** A type can index 64 properties. Text beyond that is copied into this one, so that it is still found. */
export const OVERFLOW = '_overflow';

export function isReserved(name: string): boolean {
  return name === ORIGIN || name === OVERFLOW;
}

/** Marks the properties that are copied, in the schema itself, where later runs find it. */
export const OVERFLOWING = `Searched through ${OVERFLOW}`;

export function isOverflowing(config: PropertyConfig): boolean {
  return config.description === OVERFLOWING;
}

export function isIndexed(config: PropertyConfig): boolean {
  return 'indexing' in config && (config.indexing ?? 'none') !== 'none';
}
