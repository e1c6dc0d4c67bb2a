// The properties that a search may name.
import type { AppSearchSchema, AppSearchSession, GenericDocument, PropertyConfig } from '../../bindings/index.js';
import { quote, UsageError } from '../errors.js';
import { isIndexed, isReserved } from '../schema/reserved.js';
import { closest, suggest } from '../spelling.js';
import { type DateReader, dateReaderFor, needsAllValues } from './dates.js';

export type Plain = string | number | bigint | boolean;

/** It is no property, but people take it for one. */
const ID = 'id';
const DATE_SAMPLE = 100;

export class Properties {
  private readonly session: AppSearchSession;
  private readonly types: Map<string, AppSearchSchema>;
  /** Without the types that `index` made for nested objects. */
  private readonly roots: AppSearchSchema[];

  constructor(session: AppSearchSession, schemas: AppSearchSchema[]) {
    this.session = session;
    this.types = new Map(schemas.map((schema) => [schema.schemaType, schema]));
    this.roots = schemas.filter(({ schemaType }) => !this.types.has(schemaType.replace(/\.[^.]*$|^[^.]*$/, '')));
  }

  /** Of all plain values. */
  get paths(): string[] {
    const within = (schema: AppSearchSchema | undefined, outer: AppSearchSchema[]): string[] =>
      Object.entries(schema && !outer.includes(schema) ? schema.properties : {}).flatMap(([name, config]) => {
        if (config.type !== 'document') return isReserved(name) ? [] : name;
        const inner = within(this.types.get(config.schemaType), [...outer, schema as AppSearchSchema]);
        return inner.map((path) => `${name}.${path}`);
      });
    return [...new Set(this.roots.flatMap((schema) => within(schema, [])))];
  }

  get rangePaths(): string[] {
    return this.paths.filter((path) => this.configsAt(path).some((config) => isNumeric(config) && isIndexed(config)));
  }

  /** One for each type that has the path. */
  configsAt(path: string): PropertyConfig[] {
    let owners = this.roots;
    let configs: PropertyConfig[] = [];
    for (const name of path.split('.')) {
      configs = owners.flatMap(({ properties }) => (Object.hasOwn(properties, name) ? properties[name] : []));
      owners = configs.flatMap((config) => (config.type === 'document' && this.types.get(config.schemaType)) || []);
    }
    return configs;
  }

  isId(path: string): boolean {
    return path === ID && this.configsAt(ID).length === 0;
  }

  resembles(path: string): boolean {
    return this.isId(path) || closest(path, this.paths) !== undefined;
  }

  /** Throws if there is no such path. */
  check(path: string): PropertyConfig[] {
    const configs = this.isId(path) ? [{ type: 'string' as const }] : this.configsAt(path);
    if (configs.length > 0) return configs;
    throw new UsageError(`There is no property ${quote(path)}. ${suggest(path, this.paths)}`);
  }

  /** Throws unless the path leads to text, numbers or booleans. */
  checkPlain(path: string): PropertyConfig[] {
    const configs = this.check(path).filter(({ type }) => !['document', 'bytes', 'embedding'].includes(type));
    if (configs.length > 0) return configs;
    const inner = this.paths.filter((other) => other.startsWith(`${path}.`));
    throw new UsageError(
      `${path} holds no text, number or boolean${inner.length > 0 ? `; name ${inner.join(' or ')}` : ''}`,
    );
  }

  valuesAt(document: GenericDocument, path: string): Plain[] {
    return (document.getProperty(path) as Plain[] | null) ?? (path === ID ? [document.id] : []);
  }

  /** Dates are stored as the text that was given, so only the values tell that a property holds them. */
  async dateReader(path: string): Promise<DateReader | undefined> {
    if (!this.configsAt(path).some(({ type }) => type === 'string')) return undefined;
    const values = async (limit?: number): Promise<string[]> =>
      (await this.session.search('').getFacets([path], { limit }))[path].map(({ value }) => String(value));
    const sample = await values(DATE_SAMPLE);
    return dateReaderFor(path, needsAllValues(sample) ? await values(2 ** 31 - 1) : sample);
  }
}

export function isNumeric({ type }: PropertyConfig): boolean {
  return type === 'long' || type === 'double';
}
