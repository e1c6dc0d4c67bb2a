// `sortBy` for the core, and the same order for hits of different databases, which only this side can compare.
import type { SearchSpec } from '../../wire/specs.js';
import { ColumnKind, NOT_FOUND } from '../core/abi.generated.js';
import type { ColumnValue, OrderedColumn } from '../core/columns.js';
import type { SortKey } from '../core/run.js';
import { columnKindOf } from '../index/columns.js';
import type { SearchIndex } from '../index/search-index.js';
import type { SchemaType } from '../schema/schema.js';
import { compareStrings } from '../text/collation.js';
import type { Hit } from './source.js';

/** `withLocales` adds the locale. */
export type SortBy = (NonNullable<SearchSpec['sortBy']>[number] & { locale?: string })[];

/** The column of a property whose values have an order, made now if need be. */
export function orderedColumn(index: SearchIndex, type: SchemaType, path: string): OrderedColumn | undefined {
  const config = index.schema.resolve(type, path);
  const kind = config && columnKindOf(config);
  return kind === undefined ? undefined : { id: index.column(type, path, 'values') as number, kind };
}

/** A key takes memory for every document, so those that can decide nothing are left out. */
export function planSortKeys(index: SearchIndex, sortBy: SortBy): SortKey[] {
  return sortBy.flatMap(({ path, order, locale }, i) => {
    const isDescending = order === 'descending';
    const columns = index.schema.types.map((type) => orderedColumn(index, type, path));
    const kinds = new Set(columns.flatMap((column) => column?.kind ?? []));
    const first = sortBy.findIndex((key) => key.path === path && (key.order === 'descending') === isDescending);
    if (kinds.size === 0 || first < i) return [];
    const columnOfType = Int32Array.from(columns, (column) => column?.id ?? NOT_FOUND);
    const collation = kinds.has(ColumnKind.String) ? index.core.columns.collation(locale) : 0;
    return { columnOfType, collation, isDescending, isMixed: kinds.size > 1 };
  });
}

/** Numbers come before strings. */
export function compareValues(a: ColumnValue, b: ColumnValue, locale?: string): number {
  if (typeof a === 'string') return typeof b === 'string' ? compareStrings(a, b, locale) : 1;
  return typeof b === 'string' || a < b ? -1 : a > b ? 1 : 0;
}

function sortValue(
  { source: { index }, doc }: Hit,
  path: string,
  sign: number,
  locale?: string,
): ColumnValue | undefined {
  const { core } = index;
  const column = orderedColumn(index, index.schema.types[core.documents.typeOf(doc)], path);
  return column && core.columns.valuesOf(column, doc).sort((a, b) => sign * compareValues(a, b, locale))[0];
}

/** Negative if `a` comes first. Between databases, the creation time stands in for the order of putting. */
export function compareHits(a: Hit, b: Hit, spec: SearchSpec): number {
  for (const { path, order, locale } of (spec.sortBy ?? []) as SortBy) {
    const sign = order === 'descending' ? -1 : 1;
    const [left, right] = [sortValue(a, path, sign, locale), sortValue(b, path, sign, locale)];
    const byValue =
      left === undefined || right === undefined
        ? Number(left === undefined) - Number(right === undefined)
        : sign * compareValues(left, right, locale);
    if (byValue !== 0) return byValue;
  }
  const timeOf = ({ source: { index }, doc }: Hit): number => index.catalog.metadata(doc, index.schema).creationTime;
  const ascending =
    a.signal !== b.signal ? a.signal - b.signal : a.source === b.source ? a.doc - b.doc : timeOf(a) - timeOf(b);
  return spec.order === 'ascending' ? ascending : -ascending;
}

/** Merges lists that are each in order, and keeps the order within each. */
export function mergeHits(lists: Hit[][], spec: SearchSpec): Hit[] {
  if (lists.length <= 1) return lists[0] ?? [];
  const half = lists.length >> 1;
  const left = mergeHits(lists.slice(0, half), spec);
  const right = mergeHits(lists.slice(half), spec);
  const merged: Hit[] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length)
    merged.push(compareHits(left[i], right[j], spec) <= 0 ? left[i++] : right[j++]);
  return merged.concat(left.slice(i), right.slice(j));
}
