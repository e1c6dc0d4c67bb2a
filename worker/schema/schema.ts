// A valid schema, arranged for look-up. Types and fields are numbered in the order of the definition.
import { invalidArgument, quote } from '../../wire/errors.js';
import { MAX_DOCUMENT_DEPTH, MAX_INDEXED_PROPERTIES } from '../../wire/limits.js';
import { type AppSearchSchema, type PropertyConfig, reachable } from '../../wire/messages/schema.js';
import { getOwn } from '../../wire/parcel/types.js';
import type { PathsByType } from '../../wire/specs.js';
import { Tokenizer } from '../text/analyzer.js';
import { languageId } from '../text/languages.js';
import { isIndexed, type SchemaDefinition } from './validate.js';

export interface Property {
  name: string;
  /** Within its type. */
  index: number;
  config: PropertyConfig;
}

/** An indexed string property of one type, by its full path. */
export interface Field {
  id: number;
  type: SchemaType;
  path: string;
  tokenizer: Tokenizer;
  allowsPrefixes: boolean;
  /** Zero for none. */
  language: number;
}

export type Paths = Map<string, PropertyConfig>;

export class SchemaType {
  readonly name: string;
  readonly index: number;
  readonly definition: AppSearchSchema;
  readonly properties = new Map<string, Property>();
  readonly required: Property[];
  /** The types that it extends, at any distance. */
  readonly ancestors: string[];
  /** Its indexed strings, numbers and embeddings, nested ones included. */
  indexed: Paths = new Map();
  joinable: Paths = new Map();
  /** By path. */
  readonly fields = new Map<string, Field>();
  private readonly lineage: Set<string>;

  constructor(definition: AppSearchSchema, index: number, ancestors: Set<string>) {
    this.name = definition.schemaType;
    this.index = index;
    this.ancestors = [...ancestors];
    this.lineage = new Set([this.name, ...ancestors]);
    this.definition = definition;
    for (const [name, config] of Object.entries(definition.properties)) {
      this.properties.set(name, { name, index: this.properties.size, config });
    }
    this.required = [...this.properties.values()].filter(({ config }) => config.cardinality === 'required');
  }

  isA(name: string): boolean {
    return this.lineage.has(name);
  }

  /** This type's paths together with its ancestors', or else those of "*". Undefined if there is no entry at all. */
  pathsIn(pathsByType: PathsByType | undefined): string[] | undefined {
    let paths = getOwn(pathsByType, this.name);
    for (const ancestor of this.ancestors) {
      const inherited = getOwn(pathsByType, ancestor);
      if (inherited) paths = [...(paths ?? []), ...inherited];
    }
    return paths ?? getOwn(pathsByType, '*');
  }
}

const TOKENIZERS = { plain: Tokenizer.Plain, verbatim: Tokenizer.Verbatim, rfc822: Tokenizer.Rfc822 };

/** The known languages that these types stem. They need not be valid. */
export function languagesOf(schemas: AppSearchSchema[]): number[] {
  return schemas
    .flatMap(({ properties }) => Object.values(properties))
    .flatMap((config) => (config.type === 'string' && isIndexed(config) && languageId(config.language ?? '')) || []);
}

export class Schema {
  static readonly empty = new Schema({ version: 0, schemas: [], visibility: {} });

  readonly definition: SchemaDefinition;
  readonly types: SchemaType[];
  readonly fields: Field[] = [];
  /** Those that some field stems. */
  readonly languages: number[];
  readonly hasVerbatimFields: boolean;
  private readonly typesByName: Map<string, SchemaType>;

  constructor(definition: SchemaDefinition) {
    this.definition = definition;
    const parents = new Map(definition.schemas.map(({ schemaType, parentTypes }) => [schemaType, parentTypes]));
    const ancestorsOf = (type: string): Set<string> => reachable(type, (name) => parents.get(name) ?? []);
    this.types = definition.schemas.map(
      (schema, index) => new SchemaType(schema, index, ancestorsOf(schema.schemaType)),
    );
    this.typesByName = new Map(this.types.map((type) => [type.name, type]));
    const indexed = new Map<SchemaType, Paths>();
    const joinable = new Map<SchemaType, Paths>();
    for (const type of this.types) {
      type.indexed = this.indexedPaths(type, indexed);
      type.joinable = this.joinablePaths(type, joinable);
      for (const path of [...type.indexed.keys()].sort()) this.addField(type, path);
    }
    this.languages = [...new Set(this.fields.map(({ language }) => language))].filter((language) => language > 0);
    this.hasVerbatimFields = this.fields.some(({ tokenizer }) => tokenizer === Tokenizer.Verbatim);
  }

  type(name: string): SchemaType | undefined {
    return this.typesByName.get(name);
  }

  /** The property at a dotted path, following the declared types. */
  resolve(type: SchemaType | undefined, path: string): PropertyConfig | undefined {
    const names = path.split('.');
    // A type that holds itself has paths of any length, but no document goes that deep.
    if (names.length > MAX_DOCUMENT_DEPTH) return undefined;
    let owner = type;
    let config: PropertyConfig | undefined;
    for (const name of names) {
      config = owner?.properties.get(name)?.config;
      owner = config?.type === 'document' ? this.type(config.schemaType) : undefined;
    }
    return config;
  }

  private addField(type: SchemaType, path: string): void {
    const config = type.indexed.get(path);
    if (config?.type !== 'string') return;
    const field: Field = {
      id: this.fields.length,
      type,
      path,
      tokenizer: TOKENIZERS[config.tokenizer ?? 'plain'],
      allowsPrefixes: config.indexing === 'prefixes',
      language: (config.language && languageId(config.language)) || 0,
    };
    this.fields.push(field);
    type.fields.set(path, field);
  }

  private indexedPaths(type: SchemaType, known: Map<SchemaType, Paths>): Paths {
    return this.collectPaths(type, known, 'indexed', isIndexed, (link, nested) => {
      if (link.indexNestedProperties) return this.indexedPaths(nested, known);
      const listed: Paths = new Map();
      for (const path of link.indexableNestedProperties ?? []) {
        const config = this.resolve(nested, path);
        if (config && isIndexed(config)) listed.set(path, config);
      }
      return listed;
    });
  }

  /** A cycle holds no joinable property, so a type that is met again while it is being collected has none. */
  private joinablePaths(type: SchemaType, known: Map<SchemaType, Paths>): Paths {
    const isJoinable = (config: PropertyConfig): boolean => config.type === 'string' && config.joinable !== undefined;
    return this.collectPaths(type, known, 'joinable', isJoinable, (_, nested) => this.joinablePaths(nested, known));
  }

  private collectPaths(
    type: SchemaType,
    known: Map<SchemaType, Paths>,
    what: string,
    isWanted: (config: PropertyConfig) => boolean,
    nestedPaths: (link: Extract<PropertyConfig, { type: 'document' }>, nested: SchemaType) => Paths,
  ): Paths {
    const found = known.get(type);
    if (found) return found;
    const paths: Paths = new Map();
    known.set(type, paths);
    for (const { name, config } of type.properties.values()) {
      if (config.type === 'document') {
        const nested = nestedPaths(config, this.type(config.schemaType) as SchemaType);
        for (const [path, leaf] of [...nested]) paths.set(`${name}.${path}`, leaf);
      } else if (isWanted(config)) paths.set(name, config);
      if (paths.size <= MAX_INDEXED_PROPERTIES) continue;
      const limit = `the limit of ${MAX_INDEXED_PROPERTIES} ${what} properties`;
      throw invalidArgument(`The type ${quote(type.name)} has more than ${limit}, nested ones included`);
    }
    return paths;
  }
}
