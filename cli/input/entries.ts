// Gives each record of the input its id and type.
import type { DocumentInit } from '../../bindings/index.js';
import { CommandError, causeOf, FileError, type Place, quote, RecordError } from '../errors.js';
import { jsonReader } from './json.js';
import { looseName } from './names.js';
import { pageReader } from './page.js';
import { type Fields, isFields, type Reader, type ReadOptions, type Row, toText } from './record.js';
import { isPage, type Source } from './sources.js';
import { tableReader } from './table.js';
import { openText } from './text.js';

export const DEFAULT_TYPE = 'Document';
export const DEFAULT_NAMESPACE = 'default';

export type Metadata = Omit<DocumentInit, 'properties'> & { namespace: string };

export interface Entry extends Place {
  metadata: Metadata;
  fields: Fields;
}

export interface EntryOptions extends ReadOptions {
  /** The field that holds the ids. False numbers the records, even if they have an `id`. */
  id?: string | false;
  type: string;
}

const NUMERIC_METADATA = (['score', 'ttlMillis', 'creationTimestampMillis'] as const).map(
  (key) => [key, `$${key}`] as const,
);

export class Input {
  readonly sources: Source[];
  private readonly options: EntryOptions;
  /** What was found out about a file is kept for the second pass. */
  private readonly readers = new Map<Source, Reader>();

  constructor(sources: Source[], options: EntryOptions) {
    this.sources = sources;
    this.options = options;
  }

  get byteCount(): number {
    return this.sources.reduce((sum, { size }) => sum + size, 0);
  }

  async *entries(advance: (bytes: number) => void): AsyncGenerator<Entry | (Place & { problem: string })> {
    for (const source of this.sources) {
      let number = 0;
      for await (const row of this.rows(source, advance)) {
        number++;
        try {
          yield 'problem' in row
            ? row
            : {
                file: row.file,
                line: row.line,
                metadata: this.takeMetadata(row.fields, source, number),
                fields: row.fields,
              };
        } catch (error) {
          if (!(error instanceof RecordError)) throw error;
          yield { file: row.file, line: row.line, problem: error.message };
        }
      }
      if (number === 0) this.options.note(`${source.file}: there are no records in it`);
    }
  }

  private async *rows(source: Source, advance: (bytes: number) => void): AsyncGenerator<Row> {
    try {
      const read = this.readers.get(source) ?? (await this.open(source));
      this.readers.set(source, read);
      yield* read(advance);
    } catch (error) {
      // A page is one record, so the rest of its folder can do without it.
      if (error instanceof FileError && isPage(source.format)) yield { ...error.place, problem: error.problem };
      else
        throw error instanceof CommandError ? error : new CommandError(`Cannot read ${source.file}: ${causeOf(error)}`);
    }
  }

  private async open(source: Source): Promise<Reader> {
    const { format } = source;
    const open = isPage(format) ? pageReader : format === 'csv' || format === 'tsv' ? tableReader : jsonReader;
    return open(source, await openText(source, this.options), this.options);
  }

  /** Leaves only the properties in `fields`. */
  private takeMetadata(fields: Fields, source: Source, number: number): Metadata {
    const { type, missing } = this.options;
    if (isPage(source.format)) return { id: source.name, schemaType: type, namespace: DEFAULT_NAMESPACE };
    const metadata: Metadata = {
      id: this.takeId(fields) ?? `${source.name}#${number}`,
      schemaType: takeText(fields, '$type') ?? type,
      namespace: takeText(fields, '$namespace') ?? DEFAULT_NAMESPACE,
    };
    for (const [key, field] of NUMERIC_METADATA) {
      const text = takeText(fields, field);
      if (text !== undefined) metadata[key] = Number(text);
    }
    for (const key of missing ? Object.keys(fields) : []) {
      if (missing?.includes(toText(fields[key]))) fields[key] = null;
    }
    return metadata;
  }

  /** A field called `id` is the id and no more. Any other that holds ids stays a property too, as text. */
  private takeId(fields: Fields): string | undefined {
    const { id: option } = this.options;
    if (option === false) return undefined;
    const wanted = option ?? ('$id' in fields ? '$id' : 'id');
    const keys = Object.keys(fields);
    const isWanted = (key: string): boolean =>
      option ? looseName(key) === looseName(wanted) : key.trim().toLowerCase() === wanted;
    const key = keys.includes(wanted) ? wanted : keys.find(isWanted);
    if (key === undefined) {
      if (option === undefined) return undefined;
      throw new RecordError(`there is no ${quote(option)} for --id, only ${keys.slice(0, 20).join(', ')}`);
    }
    const value = fields[key];
    if (value === null || value === '' || Array.isArray(value) || isFields(value)) {
      const state = value ? 'not a string or a number' : 'empty';
      throw new RecordError(`the ${key} is ${state}. Take ids from elsewhere with --id, or number rows with --no-id`);
    }
    const id = toText(value);
    if (/^\s*\$?id\s*$/i.test(key)) delete fields[key];
    else fields[key] = id;
    return id;
  }
}

function takeText(fields: Fields, key: string): string | undefined {
  if (!(key in fields)) return undefined;
  const value = fields[key];
  delete fields[key];
  return value === null ? undefined : toText(value);
}
