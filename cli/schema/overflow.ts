// A type can index 64 properties. Text beyond that is copied into one more, so that it is still found.
import type { PropertyConfig } from '../../bindings/index.js';

export const OVERFLOW = '_overflow';

/** Marks the properties that are copied, in the schema itself, where later runs find it. */
export const OVERFLOWING = `Searched through ${OVERFLOW}`;

export function isOverflowing(config: PropertyConfig): boolean {
  return config.description === OVERFLOWING;
}

export function isIndexed(config: PropertyConfig): boolean {
  return 'indexing' in config && (config.indexing ?? 'none') !== 'none';
}
