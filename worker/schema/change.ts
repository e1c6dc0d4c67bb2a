// What it takes to go from one schema to another.
import type { AppSearchSchema, PropertyConfig } from '../../wire/messages/schema.js';
import { getOwn, isPlainRecord } from '../../wire/parcel/types.js';
import { Schema, type SchemaType } from './schema.js';
import { type SchemaDefinition, strictness } from './validate.js';

export interface SchemaChange {
  schema: Schema;
  deletedTypes: string[];
  incompatibleTypes: string[];
  /** Why each type that is incompatible by itself is so. */
  reasons: Map<string, string>;
  /** Added, deleted or different in any way, visibility included. */
  changedTypes: string[];
  isSame: boolean;
  /** Whether stored documents must be checked or indexed again. */
  needsRewrite: boolean;
}

/** The same text for values that differ only in the order of their keys. */
function canonical(value: unknown): string {
  const sortKeys = (_: string, item: unknown): unknown =>
    isPlainRecord(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item;
  return JSON.stringify(value ?? null, sortKeys);
}

export function planChange(current: Schema, wanted: SchemaDefinition): SchemaChange {
  // Known types keep their numbers, so that adding a type leaves the index as it is.
  const placeOf = ({ schemaType }: AppSearchSchema): number => current.type(schemaType)?.index ?? current.types.length;
  const schema = new Schema({ ...wanted, schemas: wanted.schemas.toSorted((a, b) => placeOf(a) - placeOf(b)) });
  const deletedTypes = current.types.filter(({ name }) => !schema.type(name)).map(({ name }) => name);
  const reasons = new Map<string, string>();
  const held = new Set(current.types.flatMap(nestedTypes));
  let isIndexChanged = false;
  for (const before of current.types) {
    const after = schema.type(before.name);
    if (!after) continue;
    const reason = incompatibility(before, after, held);
    if (reason) reasons.set(before.name, reason);
    isIndexChanged ||= indexSignature(before) !== indexSignature(after);
  }
  const describe = (within: Schema, name: string): string =>
    canonical([within.type(name)?.definition, getOwn(within.definition.visibility, name)]);
  const names = new Set([...current.types, ...schema.types].map(({ name }) => name));
  const changedTypes = [...names].filter((name) => describe(current, name) !== describe(schema, name));
  return {
    schema,
    deletedTypes,
    incompatibleTypes: withDependents(reasons.keys(), current, schema),
    reasons,
    changedTypes,
    isSame: changedTypes.length === 0 && wanted.version === current.definition.version,
    needsRewrite: isIndexChanged || deletedTypes.length > 0 || reasons.size > 0,
  };
}

function nestedTypes({ properties }: SchemaType): string[] {
  return [...properties.values()].flatMap(({ config }) => (config.type === 'document' ? [config.schemaType] : []));
}

/** `held` are the types that some document property is declared with. */
function incompatibility(before: SchemaType, after: SchemaType, held: Set<string>): string | undefined {
  const typeOf = (config: PropertyConfig): string =>
    config.type === 'document' ? `:${config.schemaType}` : config.type;
  for (const { name, config } of before.properties.values()) {
    const next = after.properties.get(name)?.config;
    if (!next) return `${name} is removed`;
    if (typeOf(next) !== typeOf(config)) return `${name} changes its type`;
    if (strictness(next) > strictness(config)) return `${name} gets a stricter cardinality`;
  }
  const added = after.required.find(({ name }) => !before.properties.has(name));
  if (added) return `${added.name} is new and required`;
  // Stored documents may hold this type where one of its former parents is declared.
  const lost = before.ancestors.find((parent) => !after.isA(parent) && held.has(parent));
  return lost && `it no longer extends ${lost}`;
}

function indexSignature({ indexed, joinable }: SchemaType): string {
  const describe = ([path, { description, cardinality, ...options }]: [string, PropertyConfig]): string =>
    canonical([path, options]);
  return `${[...indexed].map(describe).sort()} ${[...joinable.keys()].sort()}`;
}

/** Adds the stored types that nest or extend one of `broken`. */
function withDependents(broken: Iterable<string>, current: Schema, next: Schema): string[] {
  const types = new Set(broken);
  const stored = next.types.filter(({ name }) => current.type(name));
  const nested = stored.map((type) => new Set(nestedTypes(type)));
  for (const name of types) {
    for (const [i, type] of stored.entries()) if (nested[i].has(name) || type.isA(name)) types.add(type.name);
  }
  return [...types];
}
