import { describe, invalidArgument } from '../../wire/errors.js';
import type { AppSearchSchema, PropertyConfig } from '../../wire/messages/schema.js';
import { getOwn, isPlainRecord, setOwn } from '../../wire/parcel/types.js';
import { ancestorsOf, type FlatObject, METADATA, nestedClassOf } from './flatten.js';
import type { DocumentClass, DocumentInit, Value } from './generic-document.js';
import { GenericDocument } from './generic-document.js';
import type { ClassProperty, Fields, InitFields } from './inference.js';

/**
 * AppSearch's document class: a schema from which TypeScript infers a flat object type.
 *
 *     const Note = defineDocument('Note', { text: { type: 'string', indexing: 'prefixes' } });
 *     await session.setSchema({ schemas: [Note] });
 *     await session.put([Note.create({ id: 'n1', text: 'Buy fresh fruit' })]);
 *     for await (const { document } of session.searchText('fru')) document.as(Note).text;
 *
 * Give a document property another class as its `schemaType`, and its values are flat objects too.
 */
export function defineDocument<const P extends Record<string, ClassProperty>>(
  schemaType: string,
  properties: P,
  options: Pick<AppSearchSchema, 'parentTypes' | 'description'> = {},
): DocumentClass<Fields<P>, InitFields<P>> {
  if (!isPlainRecord(properties)) throw invalidArgument(`properties must be an object, not ${describe(properties)}`);
  const schema: AppSearchSchema = { schemaType, properties: {}, ...options };
  for (const [name, property] of Object.entries(properties)) setOwn(schema.properties, name, toConfig(property));
  // Not enumerable, so that a class is also a plain schema.
  const create = { value: (fields: FlatObject) => fromFlat(schema, fields) };
  return Object.defineProperty(schema, 'create', create) as DocumentClass<Fields<P>, InitFields<P>>;
}

function toConfig(property: ClassProperty): PropertyConfig {
  if (property?.type !== 'document' || typeof property.schemaType !== 'object' || !property.schemaType)
    return property as PropertyConfig;
  const config = { ...property, schemaType: property.schemaType.schemaType } as PropertyConfig;
  nestedClassOf.set(config, property.schemaType);
  return config;
}

function fromFlat(schema: AppSearchSchema, fields: FlatObject): GenericDocument {
  if (!isPlainRecord(fields)) throw invalidArgument(`create takes an object, not ${describe(fields)}`);
  const properties: NonNullable<DocumentInit['properties']> = {};
  const init: FlatObject = { schemaType: schema.schemaType, id: fields.id, properties };
  for (const name of Object.keys(fields)) {
    const config = getOwn(schema.properties, name);
    const value = fields[name];
    if (config?.type === 'document') {
      const nested = nestedClassOf.get(config) ?? { schemaType: config.schemaType, properties: {} };
      const nest = (item: unknown): unknown =>
        isPlainRecord(item) && !isDocumentOrInit(item, nested) ? fromFlat(nested, item) : item;
      setOwn(properties, name, (Array.isArray(value) ? value.map(nest) : nest(value)) as Value);
    } else if (!config && (METADATA as readonly string[]).includes(name)) init[name] = value;
    // An undeclared name is kept, so that `put` reports it for this document alone.
    else setOwn(properties, name, value as Value);
  }
  const document = new GenericDocument(init as unknown as DocumentInit);
  if (schema.parentTypes) ancestorsOf.set(document, schema.parentTypes);
  return document;
}

function isDocumentOrInit(item: FlatObject, nested: AppSearchSchema): boolean {
  return item instanceof GenericDocument || ('schemaType' in item && !getOwn(nested.properties, 'schemaType'));
}
