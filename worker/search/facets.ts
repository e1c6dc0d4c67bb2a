import type { FacetCount } from '../../wire/messages/response.js';
import { setOwn } from '../../wire/parcel/types.js';
import type { ColumnValue } from '../core/columns.js';
import type { DocSet } from '../core/doc-set.js';
import type { SchemaType } from '../schema/schema.js';
import { compareValues, orderedColumn } from './sorting.js';
import type { Source } from './source.js';

type FacetValue = ColumnValue | boolean;

/** The most frequent values first, and equally frequent ones in their own order. */
export function countFacets(
  matches: Map<Source, DocSet>,
  paths: string[],
  limit = Infinity,
): Record<string, FacetCount[]> {
  const facets: Record<string, FacetCount[]> = {};
  for (const path of paths) {
    const counts = new Map<FacetValue, number>();
    for (const [source, set] of matches) {
      for (const type of source.index.schema.types) {
        if (source.visibleTypes?.[type.index] !== 0) addCounts(source, type, path, set, counts);
      }
    }
    const comparable = (value: FacetValue): ColumnValue => (typeof value === 'boolean' ? Number(value) : value);
    const sorted = [...counts].sort((a, b) => b[1] - a[1] || compareValues(comparable(a[0]), comparable(b[0])));
    setOwn(
      facets,
      path,
      sorted.slice(0, limit).map(([value, count]) => ({ count, [typeof value]: value })),
    );
  }
  return facets;
}

function addCounts(
  { index }: Source,
  type: SchemaType,
  path: string,
  matches: DocSet,
  counts: Map<FacetValue, number>,
): void {
  const column = orderedColumn(index, type, path);
  if (!column) return;
  const isBoolean = index.schema.resolve(type, path)?.type === 'boolean';
  index.core.columns.tally(column, matches, (decoded, count) => {
    // A long and a double of the same value are one value.
    const number = typeof decoded === 'bigint' && Number.isSafeInteger(Number(decoded)) ? Number(decoded) : decoded;
    const value = isBoolean ? number === 1 : number;
    counts.set(value, (counts.get(value) ?? 0) + count);
  });
}
