// Gives each record of the input its id and type.
import type { DocumentInit } from '../../bindings/index.js';
import { DEFAULT_NAMESPACE } from '../../wire/documents.js';
import { CommandError, causeOf, FileError, type Place, quote, RecordError } from '../errors.js';
import { ORIGIN } from '../schema/reserved.js';
import { isPage } from './formats.js';
import { looseName } from './names.js';
import { openReader } from './open.js';
import {
  type Advance,
  type Fields,
  isFields,
  type Problem,
  type Raw,
  type Reader,
  type ReadOptions,
  toText,
} from './record.js';
import type { Source } from './sources.js';

export type Metadata = Omit<DocumentInit, 'properties'> & { namespace: string };

export interface Entry extends Place {
  metadata: Metadata;
  fields: Fields;
}

export interface EntryOptions extends ReadOptions {
  type: string;
  namespace?: string;
}

export class Input {
  readonly sources: Source[];
  /** The fields in which a value of `--missing` was met. */
  readonly namesWithMissing = new Set<string>();
  private readonly options: EntryOptions;
  /** What was found out about a file is kept for the second pass. */
  private readonly readers = new Map<Source, Reader>();
  /** Whether a key is the one for ids, which is too slow to work out for each record. */
  private readonly isIdKey = new Map<string, boolean>();

  constructor(sources: Source[], options: EntryOptions) {
    this.sources = sources;
    this.options = options;
  }

  get byteCount(): number {
    return this.sources.reduce((sum, { bytes }) => sum + bytes.size, 0);
  }

  /** Comes once before a source's `entries`, where a failure to open it is met like any other. */
  async open(source: Source): Promise<void> {
    const failed = (error: unknown) => (): never => {
      throw error;
    };
    this.readers.set(source, await openReader(source, this.options).catch(failed));
  }

  *entries(source: Source, advance: Advance): Generator<(Entry | Problem)[]> {
    let number = 0;
    try {
      for (const rows of (this.readers.get(source) as Reader)(advance)) {
        yield rows.map((row) =>
          'problem' in row ? this.withIds(row, source, ++number) : this.toEntry(row, source, ++number),
        );
      }
    } catch (error) {
      if (!(error instanceof CommandError)) throw new CommandError(`Cannot read ${source.file}: ${causeOf(error)}`);
      // A page is one record, so the rest of its folder can do without it.
      if (!(error instanceof FileError && isPage(source.format))) throw error;
      yield [this.withIds({ ...error.place, problem: error.problem }, source, ++number)];
    }
    if (number === 0) this.options.note(`${source.file}: there are no records in it`);
  }

  private withIds(problem: Problem, { name, format }: Source, number: number): Problem {
    const isUnknown = !problem.possibleIds && !isPage(format) && this.options.id !== false;
    const own = isPage(format) ? name : `${name}#${number}`;
    return { ...problem, possibleIds: [own, ...(problem.possibleIds ?? [])], mayHaveAnyId: isUnknown };
  }

  /** Leaves only the properties in `fields`. */
  private toEntry(row: Place & { fields: Fields; key?: string }, source: Source, number: number): Entry | Problem {
    const { file, line, fields, key } = row;
    const { type, namespace = DEFAULT_NAMESPACE, missing } = this.options;
    const { name, nameInFolder } = source;
    let ownId: string | undefined;
    try {
      if (!isPage(source.format)) ownId = this.takeId(fields, key);
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      return this.withIds({ file, line, problem: error.message }, source, number);
    }
    const id = ownId ?? (isPage(source.format) ? name : `${name}#${number}`);
    const metadata: Metadata = { id, schemaType: type, namespace };
    takeMetadata(fields, metadata);
    if (missing && !isPage(source.format)) this.dropMissing(fields, missing);
    if (nameInFolder && (ownId !== undefined || nameInFolder !== name)) fields[ORIGIN] = nameInFolder;
    return { file, line, metadata, fields };
  }

  private dropMissing(fields: Fields, missing: string[]): void {
    for (const name in fields) {
      const value = fields[name];
      if (value === undefined || !missing.includes(toText(value))) continue;
      fields[name] = null;
      this.namesWithMissing.add(name);
    }
  }

  /** A field called `id` is the id and no more. Any other that holds ids stays a property too, as text. */
  private takeId(fields: Fields, outerKey: string | undefined): string | undefined {
    const { id: option } = this.options;
    const key = option === false ? undefined : this.idKeyOf(fields, option);
    let id: string | undefined;
    if (key !== undefined) {
      id = toId(fields[key] ?? null, key);
      fields[key] = key === 'id' || /^\s*\$?id\s*$/i.test(key) ? undefined : id;
    } else if (option) {
      id = toId(nestedValue(fields, option), option);
    } else if (option === undefined) id = outerKey || undefined;
    if (outerKey !== undefined && id !== outerKey) fields['key' in fields ? '_key' : 'key'] ??= outerKey;
    return id && detached(id);
  }

  private idKeyOf(fields: Fields, option: string | undefined): string | undefined {
    const wanted = option ?? (fields.$id === undefined ? 'id' : '$id');
    if (option ? Object.hasOwn(fields, option) : fields.$id !== undefined || fields.id !== undefined) return wanted;
    for (const key in fields) {
      let isId = this.isIdKey.get(key);
      if (isId === undefined) {
        isId = option ? looseName(key) === looseName(option) : key.trim().toLowerCase() === 'id';
        this.isIdKey.set(key, isId);
      }
      if (isId && !(option?.includes('.') && isFields(fields[key]))) return key;
    }
    return undefined;
  }
}

function nestedValue(fields: Fields, path: string): Raw {
  let value: Raw | undefined = fields;
  for (const step of path.split('.')) value = isFields(value) && Object.hasOwn(value, step) ? value[step] : undefined;
  if (value !== undefined) return value;
  throw new RecordError(`there is no ${quote(path)} for --id, only ${Object.keys(fields).slice(0, 20).join(', ')}`);
}

/** In V8, a cell of 13 characters or more is a view that keeps all the text around it in memory. */
function detached(id: string): string {
  return id.length < 13 ? id : ` ${id}`.slice(1);
}

function toId(value: Raw, name: string): string {
  const isPlain = value !== null && value !== '' && !Array.isArray(value) && !isFields(value);
  if (isPlain) return toText(value);
  const inner = isFields(value) && Object.keys(value)[0];
  const advice = `Take ids from elsewhere with --id${inner ? ` ${name}.${inner}` : ''}, or number rows with --no-id`;
  throw new RecordError(`the ${name} is ${value ? 'not a string or a number' : 'empty'}. ${advice}`);
}

/** What `export` writes under names with a `$`. */
function takeMetadata(fields: Fields, metadata: Metadata): void {
  const take = (key: string): string | undefined => {
    const value = fields[key] ?? null;
    if (key in fields) fields[key] = undefined;
    return value === null ? undefined : toText(value);
  };
  const { $type, $namespace, $score, $ttlMillis, $creationTimestampMillis } = fields;
  if (($type ?? $namespace ?? $score ?? $ttlMillis ?? $creationTimestampMillis) === undefined) return;
  metadata.schemaType = take('$type') ?? metadata.schemaType;
  metadata.namespace = take('$namespace') ?? metadata.namespace;
  for (const key of ['score', 'ttlMillis', 'creationTimestampMillis'] as const) {
    const text = take(`$${key}`);
    if (text !== undefined) metadata[key] = Number(text);
  }
}
