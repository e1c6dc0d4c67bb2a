// Works out whether a file of one object is a record, or holds the records.
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { at, FileError, quote } from '../../errors.js';
import { type Fields, isFields, type Raw, type ReadOptions } from '../record.js';
import type { Source } from '../sources.js';
import { sampleOf, type Text } from '../text.js';

const SAMPLE_LENGTH = 4 << 20;

/** Objects in an array, or under their ids. */
interface Collection {
  path: string;
  records: Fields[];
  isKeyed: boolean;
}

/** The path of the records, in which '' is the object itself. Undefined if there is no object around them. */
export function findRecords({ file, nameInFolder }: Source, text: Text, { note, id }: ReadOptions): string | undefined {
  const outer = onlyObject(text) ?? {};
  const collections = collectionsIn(outer, '').sort((a, b) => sizeOf(b.records) - sizeOf(a.records));
  if (collections.length === 0) return undefined;
  const [{ path, records }] = collections;
  const place = { file, line: 1 };
  const asOne = '--format jsonl to index the object as one document';
  const choices = collections
    .slice(0, 5)
    .map((other) => `--records ${other.path || '.'}`)
    .join(' or ');

  const isRecord = hasId(outer) || (id && Object.hasOwn(outer, id.split('.')[0]));
  const haveIds = records.every(hasId);
  const isMostOfIt = (records.length > 1 || haveIds) && sizeOf(records) > sizeOf(outer) / 2;
  // The files of a folder are more often one record each.
  if (!isRecord && isMostOfIt && collections.length === 1 && !nameInFolder) {
    const taken = path ? `the records under ${path}, and left out the rest` : 'each key for the id of a record';
    note(at(place, `took ${taken} (give --records PATH for others, or ${asOne})`));
    return path;
  }
  if (!isRecord && collections.some((other) => !other.isKeyed && !other.path.includes('.'))) {
    const advice = `Give ${choices} to index its items, or ${asOne}`;
    throw new FileError(place, `the file is one object, with a list under ${quote(path)}. ${advice}`);
  }
  if (haveIds || (isMostOfIt && !isRecord))
    note(at(place, `read the file as one record (${choices} reads those in it)`));
  return undefined;
}

/** For a message about a path that leads nowhere. */
export function recordPaths(text: Text): string[] {
  return collectionsIn(onlyObject(text) ?? {}, '').map(({ path }) => path || '.');
}

/** As much of it as the sample has, since this parser takes a text that breaks off. */
function onlyObject(text: Text): Fields | undefined {
  const { sample } = sampleOf(text, (start) => start.length > SAMPLE_LENGTH || /^\s*\[/.test(start));
  const errors: ParseError[] = [];
  const first: Raw = parse(sample, errors);
  const isAlone = !errors.some(({ error }) => printParseErrorCode(error) === 'EndOfFileExpected');
  return isAlone && isFields(first) ? first : undefined;
}

function collectionsIn(raw: Raw | undefined, path: string): Collection[] {
  if (Array.isArray(raw)) return raw.some(isFields) ? [{ path, records: raw.filter(isFields), isKeyed: false }] : [];
  if (!isFields(raw)) return [];
  const members = Object.values(raw);
  if (members.length > 1 && members.every(isFields) && (areAlike(members) || Object.keys(raw).every(hasDigit))) {
    return [{ path, records: members, isKeyed: true }];
  }
  return Object.entries(raw).flatMap(([key, value]) => collectionsIn(value, path ? `${path}.${key}` : key));
}

/** Whether nearly all of them have some key in common. */
function areAlike(objects: Fields[]): boolean {
  const share = (key: string): number => objects.filter((object) => key in object).length / objects.length;
  return objects.slice(0, 3).some((object) => Object.keys(object).some((key) => share(key) >= 0.75));
}

function hasDigit(key: string): boolean {
  return /\d/.test(key);
}

function hasId(fields: Fields): boolean {
  return Object.keys(fields).some((key) => /^[$_]?id$/i.test(key.trim()));
}

/** The number of plain values. */
function sizeOf(raw: Raw | undefined): number {
  if (!Array.isArray(raw) && !isFields(raw)) return 1;
  return Object.values(raw).reduce((sum: number, value) => sum + sizeOf(value), 0);
}
