// The rules that a schema must follow by itself, whatever is stored.
import { invalidArgument, quote } from '../../wire/errors.js';
import { MAX_DOCUMENT_DEPTH, MAX_SCHEMA_PROPERTIES, MAX_SCHEMA_TYPES } from '../../wire/limits.js';
import { type AppSearchSchema, type PropertyConfig, reachable, type Visibility } from '../../wire/messages/schema.js';
import { getOwn } from '../../wire/parcel/types.js';
import { KNOWN_LANGUAGES, languageId } from '../text/languages.js';

/** A whole schema as it is stored. */
export interface SchemaDefinition {
  version: number;
  schemas: AppSearchSchema[];
  visibility: Record<string, Visibility>;
}

type Types = Map<string, AppSearchSchema>;

const COMMON_KEYS = ['type', 'cardinality', 'description'];
const RULES: Record<PropertyConfig['type'], { keys: string[]; indexing?: string[] }> = {
  string: {
    keys: ['indexing', 'tokenizer', 'joinable', 'deletePropagation', 'language'],
    indexing: ['exactTerms', 'prefixes'],
  },
  long: { keys: ['indexing', 'scoring'], indexing: ['range'] },
  double: { keys: ['indexing', 'scoring'], indexing: ['range'] },
  boolean: { keys: ['scoring'] },
  bytes: { keys: [] },
  document: { keys: ['schemaType', 'indexNestedProperties', 'indexableNestedProperties'] },
  embedding: { keys: ['indexing', 'quantization'], indexing: ['similarity'] },
};

export function isIndexed(config: PropertyConfig): boolean {
  return 'indexing' in config && (config.indexing ?? 'none') !== 'none';
}

/** Higher allows fewer numbers of values. */
export function strictness({ cardinality }: PropertyConfig): number {
  return cardinality === 'repeated' ? 0 : cardinality === 'required' ? 2 : 1;
}

export function validateSchema({ version, schemas, visibility }: SchemaDefinition): void {
  if (version < 1) throw invalidArgument(`The schema's version must be 1 or more, not ${version}`);
  if (schemas.length > MAX_SCHEMA_TYPES) throw invalidArgument(`A schema has a limit of ${MAX_SCHEMA_TYPES} types`);
  const types: Types = new Map();
  let propertyCount = 0;
  for (const schema of schemas) {
    if (schema.schemaType === '') throw invalidArgument('A schemaType must not be empty');
    if (types.has(schema.schemaType)) throw invalidArgument(`The type ${quote(schema.schemaType)} is defined twice`);
    types.set(schema.schemaType, schema);
    propertyCount += Object.keys(schema.properties).length;
  }
  if (propertyCount > MAX_SCHEMA_PROPERTIES) {
    throw invalidArgument(`A schema has a limit of ${MAX_SCHEMA_PROPERTIES} properties`);
  }
  for (const schema of schemas) {
    for (const [name, config] of Object.entries(schema.properties)) {
      const problem = propertyProblem(name, config, types);
      if (problem) throw propertyError(schema, name, problem);
    }
    const missing = schema.parentTypes?.find((parent) => !types.has(parent));
    if (missing !== undefined) {
      throw invalidArgument(`The type ${quote(schema.schemaType)} extends ${quote(missing)}, which is not defined`);
    }
  }
  for (const schema of schemas) checkInheritance(schema, types);
  checkNesting(types);
  checkVisibility(visibility, types);
}

function propertyError(schema: AppSearchSchema, name: string, problem: string): Error {
  return invalidArgument(`The property ${quote(name)} of ${quote(schema.schemaType)} ${problem}`);
}

function propertyProblem(name: string, config: PropertyConfig, types: Types): string | undefined {
  if (name === '' || /[\s.[\]]/.test(name)) return 'needs a name that is not empty and has no space, dot or bracket';
  const { keys, indexing = [] } = RULES[config.type];
  const stray = Object.keys(config).find((key) => !COMMON_KEYS.includes(key) && !keys.includes(key));
  if (stray) return `has the type "${config.type}", which has no option "${stray}"`;
  if ('indexing' in config && isIndexed(config) && !indexing.includes(config.indexing as string)) {
    return `has the type "${config.type}", whose indexing is "none" or "${indexing.join('" or "')}"`;
  }
  if (config.type === 'string') {
    if (config.tokenizer && !isIndexed(config)) return 'has a tokenizer but no indexing';
    if (config.deletePropagation && !config.joinable) return 'has deletePropagation but is not joinable';
    if (config.joinable && config.cardinality === 'repeated') return 'is joinable, so it cannot be repeated';
    if (config.language === undefined) return undefined;
    if (languageId(config.language) === undefined) {
      return `has the unknown language ${quote(config.language)}; the known ones are ${KNOWN_LANGUAGES.join(', ')}`;
    }
    if (config.tokenizer === 'verbatim') return 'is verbatim, so it has no words to stem in a language';
  } else if (config.type === 'document') {
    if (config.schemaType === undefined) return 'needs a schemaType';
    if (!types.has(config.schemaType)) return `holds the type ${quote(config.schemaType)}, which is not defined`;
    if (config.indexNestedProperties && config.indexableNestedProperties?.length) {
      return 'cannot have both indexNestedProperties and indexableNestedProperties';
    }
  }
  return undefined;
}

function checkInheritance(schema: AppSearchSchema, types: Types): void {
  const ancestorsOf = (type: string): Set<string> => reachable(type, (name) => types.get(name)?.parentTypes ?? []);
  if (ancestorsOf(schema.schemaType).has(schema.schemaType)) {
    throw invalidArgument(`The type ${quote(schema.schemaType)} extends itself`);
  }
  for (const parent of schema.parentTypes ?? []) {
    for (const [name, inherited] of Object.entries(types.get(parent)?.properties ?? {})) {
      const own = getOwn(schema.properties, name);
      if (!own) throw propertyError(schema, name, `is missing: a subtype repeats all properties of ${quote(parent)}`);
      const isSameType =
        own.type === 'document' && inherited.type === 'document'
          ? own.schemaType === inherited.schemaType || ancestorsOf(own.schemaType).has(inherited.schemaType)
          : own.type === inherited.type;
      if (!isSameType) throw propertyError(schema, name, `has another type than in ${quote(parent)}`);
      if (strictness(own) < strictness(inherited)) {
        throw propertyError(schema, name, `has a looser cardinality than in ${quote(parent)}`);
      }
    }
  }
}

function checkNesting(types: Types): void {
  const links = new Map<string, Extract<PropertyConfig, { type: 'document' }>[]>();
  const joinable = new Set<string>();
  for (const [name, { properties }] of types) {
    const configs = Object.values(properties);
    links.set(
      name,
      configs.filter((config) => config.type === 'document'),
    );
    if (configs.some((config) => config.type === 'string' && config.joinable)) joinable.add(name);
  }
  const nested = (type: string, onlyIndexed = false): string[] =>
    (links.get(type) ?? []).filter((link) => !onlyIndexed || link.indexNestedProperties).map((link) => link.schemaType);
  const holdsJoinable = new Set(joinable);
  for (const name of types.keys()) {
    const inside = reachable(name, nested);
    if ([...joinable].some((type) => inside.has(type))) holdsJoinable.add(name);
    if (!inside.has(name)) continue;
    if (reachable(name, (type) => nested(type, true)).has(name)) {
      throw invalidArgument(`The type ${quote(name)} holds itself, and every link has indexNestedProperties`);
    }
    if (holdsJoinable.has(name)) throw invalidArgument(`The type ${quote(name)} holds itself and a joinable property`);
  }
  for (const schema of types.values()) {
    for (const [name, config] of Object.entries(schema.properties)) {
      if (config.type !== 'document') continue;
      if (config.cardinality === 'repeated' && holdsJoinable.has(config.schemaType)) {
        throw propertyError(schema, name, 'is repeated, so it cannot hold a joinable property');
      }
      if (config.indexableNestedProperties?.some((path) => path.split('.').length >= MAX_DOCUMENT_DEPTH)) {
        throw propertyError(schema, name, `lists a path past the limit of ${MAX_DOCUMENT_DEPTH} levels`);
      }
    }
  }
}

function checkVisibility(visibility: Record<string, Visibility>, types: Types): void {
  for (const [type, { visibleToPackages = [] }] of Object.entries(visibility)) {
    if (!types.has(type)) throw invalidArgument(`The visibility names the type ${quote(type)}, which is not defined`);
    for (const { sha256Certificate } of visibleToPackages) {
      if (/^[0-9a-f]{64}$/i.test(sha256Certificate)) continue;
      throw invalidArgument(`A sha256Certificate has 64 hexadecimal digits, unlike ${quote(sha256Certificate)}`);
    }
  }
}
