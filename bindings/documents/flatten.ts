// A document as the flat object of its class.
import { sharedByCopies } from '../../wire/copies.js';
import { describe, invalidArgument, quote } from '../../wire/errors.js';
import type { AppSearchSchema, PropertyConfig } from '../../wire/messages/schema.js';
import { getOwn, setOwn } from '../../wire/parcel/types.js';
import type { DocumentData } from './values.js';

export const METADATA = ['id', 'namespace', 'score', 'ttlMillis', 'creationTimestampMillis'] as const;
export type FlatObject = Record<string, unknown>;

/** The types that a document's type extends, where there are any. */
export const ancestorsOf = sharedByCopies('ancestors', () => new WeakMap<DocumentData, string[]>());
/** The class of a document property that was declared with one. */
export const nestedClassOf = sharedByCopies('nestedClasses', () => new WeakMap<PropertyConfig, AppSearchSchema>());

export function flatten(document: DocumentData, schema: AppSearchSchema): FlatObject {
  if (!schema?.properties) throw invalidArgument(`as takes a class from defineDocument, not ${describe(schema)}`);
  if (document.schemaType !== schema.schemaType && !ancestorsOf.get(document)?.includes(schema.schemaType)) {
    const { id, schemaType } = document;
    throw invalidArgument(`Document ${quote(id)} has the type ${quote(schemaType)}, not ${quote(schema.schemaType)}`);
  }
  const fields: FlatObject = {};
  for (const key of METADATA) if (key === 'id' || !getOwn(schema.properties, key)) fields[key] = document[key];
  for (const [name, config] of Object.entries(schema.properties)) {
    const property = getOwn(document.properties, name);
    if (property === undefined) continue;
    const nested = nestedClassOf.get(config);
    const values = [property].flat().map((value) => (nested ? flatten(value as DocumentData, nested) : value));
    if (config.cardinality === 'repeated') setOwn<unknown>(fields, name, values);
    else if (values.length > 0) setOwn<unknown>(fields, name, values[0]);
  }
  return fields;
}
