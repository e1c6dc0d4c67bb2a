import type { FacetCount } from '../../wire/messages/response.js';
import { setOwn } from '../../wire/parcel/types.js';
import type { ColumnValue, OrderedColumn } from '../core/columns.js';
import type { DocSet } from '../core/doc-set.js';
import { compareValues, orderedColumn } from './sorting.js';
import type { Source } from './source.js';

type FacetValue = ColumnValue | boolean;
type Count = [value: FacetValue, count: number];

/** The columns of one database that have a path with one type of value. The core counts them together. */
interface Group {
  source: Source;
  matches: DocSet;
  valueType: string;
  columns: OrderedColumn[];
}

/** The most frequent values first, and equally frequent ones in their own order. */
export function countFacets(
  matches: Map<Source, DocSet>,
  paths: string[],
  limit = Infinity,
): Record<string, FacetCount[]> {
  const facets: Record<string, FacetCount[]> = {};
  for (const path of new Set(paths)) {
    const groups = [...matches].flatMap(([source, set]) => groupsOf(source, set, path));
    const best = bestOf(countValues(groups, limit), limit);
    setOwn(
      facets,
      path,
      best.map(([value, count]) => ({ count, [typeof value]: value })),
    );
  }
  return facets;
}

function groupsOf(source: Source, matches: DocSet, path: string): Group[] {
  const { index, visibleTypes } = source;
  const groups: Record<string, Group> = {};
  for (const type of index.schema.types) {
    const column = visibleTypes?.[type.index] !== 0 && orderedColumn(index, type, path);
    if (!column) continue;
    const valueType = index.schema.resolve(type, path)?.type as string;
    groups[valueType] ??= { source, matches, valueType, columns: [] };
    groups[valueType].columns.push(column);
  }
  return Object.values(groups);
}

function countValues(groups: Group[], limit: number): Map<FacetValue, number> {
  const counts = new Map<FacetValue, number>();
  for (const { source, matches, valueType, columns } of groups) {
    // A value that is rare in each group may be frequent in all together.
    source.index.core.columns.tally(columns, matches, groups.length === 1 ? limit : undefined, (decoded, count) => {
      // A long and a double of the same value are one value.
      const number = typeof decoded === 'bigint' && Number.isSafeInteger(Number(decoded)) ? Number(decoded) : decoded;
      const value = valueType === 'boolean' ? number === 1 : number;
      counts.set(value, (counts.get(value) ?? 0) + count);
    });
  }
  return counts;
}

function bestOf(counts: Iterable<Count>, limit: number): Count[] {
  const comparable = (value: FacetValue): ColumnValue => (typeof value === 'boolean' ? Number(value) : value);
  const compare = (a: Count, b: Count): number => b[1] - a[1] || compareValues(comparable(a[0]), comparable(b[0]));
  const best: Count[] = [];
  let lastKept: Count | undefined;
  for (const count of counts) {
    if ((lastKept && compare(count, lastKept) > 0) || best.push(count) <= 2 * limit) continue;
    best.sort(compare).length = limit;
    lastKept = best.at(-1);
  }
  return best.sort(compare).slice(0, limit);
}
