// The order that --sort asks for.
import type { GenericDocument } from '../../bindings/index.js';
import { quote, UsageError } from '../errors.js';
import { readIsoDate } from './dates.js';
import type { Plain, Properties } from './properties.js';

export interface SortKey {
  path: string;
  order: 'ascending' | 'descending';
  /** False for ids, and for dates such as 31/01/2024. */
  suitsEngine: boolean;
  read(document: GenericDocument): Plain | undefined;
}

let collator: Intl.Collator | undefined;

/** Takes `price`, `price:desc` and `-price`. */
export async function readSortKey(written: string, properties: Properties): Promise<SortKey> {
  const [, minus, path, direction = ''] = /^(-?)(.*?)(?:[: ]+(\w+))?$/s.exec(written) as string[];
  const isWhole = properties.configsAt(written).length > 0;
  if (!isWhole && !/^(|asc|desc|ascending|descending)$/i.test(direction)) {
    throw new UsageError(`${quote(direction)} is no order; write --sort ${path}:asc or --sort ${path}:desc`);
  }
  const isDescending = !isWhole && (minus !== '' || /^d/i.test(direction));
  return sortKey(isWhole ? written : path, isDescending, properties);
}

async function sortKey(path: string, isDescending: boolean, properties: Properties): Promise<SortKey> {
  properties.checkPlain(path);
  const readDate = await properties.dateReader(path);
  const read = (document: GenericDocument): Plain | undefined => {
    const values = properties
      .valuesAt(document, path)
      .flatMap((value) => (readDate ? (readDate(String(value)) ?? []) : value));
    return values.sort(compareValues).at(isDescending ? -1 : 0);
  };
  const suitsEngine = (!readDate || readDate === readIsoDate) && !properties.isId(path);
  return { path, order: isDescending ? 'descending' : 'ascending', suitsEngine, read };
}

/** As the engine sorts: a document without a value comes last in both directions. */
export function compareByKeys(keys: SortKey[], a: (Plain | undefined)[], b: (Plain | undefined)[]): number {
  for (const [index, { order }] of keys.entries()) {
    const [first, second] = [a[index], b[index]];
    if (first === second) continue;
    if (first === undefined || second === undefined) return first === undefined ? 1 : -1;
    const difference = compareValues(first, second);
    if (difference !== 0) return order === 'ascending' ? difference : -difference;
  }
  return 0;
}

export function compareValues(a: Plain, b: Plain): number {
  if (typeof a !== 'string' && typeof b !== 'string') return a < b ? -1 : Number(a > b);
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(String(a), String(b));
}
