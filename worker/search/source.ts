import type { SearchSpec } from '../../wire/specs.js';
import type { SearchIndex } from '../index/search-index.js';

/** A database as one caller may read it. */
export interface Source {
  packageName: string;
  database: string;
  index: SearchIndex;
  /** A byte for each type. Undefined if the caller sees all. */
  visibleTypes: Uint8Array | undefined;
  /** A page that has grown past this takes no more of its documents. */
  maxPageBytes: number;
}

/** A ranked document. */
export interface Hit {
  source: Source;
  doc: number;
  signal: number;
  informational: number[] | undefined;
  children: Hit[] | undefined;
}

export function isVisible({ index, visibleTypes }: Source, doc: number): boolean {
  return !visibleTypes || visibleTypes[index.core.documents.typeOf(doc)] === 1;
}

export function sourcesFor({ filterPackageNames }: SearchSpec, sources: Source[]): Source[] {
  return filterPackageNames?.length
    ? sources.filter(({ packageName }) => filterPackageNames.includes(packageName))
    : sources;
}
