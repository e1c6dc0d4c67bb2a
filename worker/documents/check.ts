// Checks an encoded document against the schema, without decoding its strings.
import { EmbeddingField, FIRST_SLOT, type Legend, slotIn, ValueKind } from '../../wire/documents.js';
import { AppSearchError, invalidArgument, quote } from '../../wire/errors.js';
import { MAX_DOCUMENT_BYTES, MAX_DOCUMENT_DEPTH } from '../../wire/limits.js';
import type { PropertyConfig } from '../../wire/messages/schema.js';
import type { ParcelReader } from '../../wire/parcel/reader.js';
import type { Schema, SchemaType } from '../schema/schema.js';
import { Head } from './batch.js';

const KIND_NAMES = ['a string', 'a number', 'a bigint', 'a boolean', 'bytes', 'a document', 'an embedding'];

/** For each depth and property, the last visit that gave it a value. Spares a set for every document. */
const lastVisits: number[][] = [];
let visits = 0;

/** Why the document cannot be stored, if it cannot. */
export function findProblem(head: Head, legend: Legend, schema: Schema): AppSearchError | undefined {
  try {
    if (head.idSize === 0) throw invalidArgument('the id is empty');
    if (head.size > MAX_DOCUMENT_BYTES) throw invalidArgument('it is larger than the limit of 16 MiB');
    checkMetadata(head);
    checkProperties(head.fields(), typeNamed(head.schemaType, schema), legend, schema, '', 0);
    return undefined;
  } catch (error) {
    if (!(error instanceof AppSearchError)) throw error;
    return new AppSearchError(error.code, `Document ${quote(head.id)}: ${error.message}`);
  }
}

function checkMetadata({ score, ttl, creationTime }: Head): void {
  if (score >= 0 && ttl >= 0 && creationTime >= 0 && Number.isFinite(ttl + creationTime)) return;
  throw invalidArgument('the score, creation time and time to live must be finite and not negative');
}

function typeNamed(name: string, schema: Schema): SchemaType {
  const type = schema.type(name);
  if (type) return type;
  const hint = schema.types.length === 0 ? '; call setSchema first' : '';
  throw new AppSearchError('NOT_FOUND', `the type ${quote(name)} is not in the schema${hint}`);
}

/** `prefix` is the path of the enclosing document, with its dot. */
export function checkProperties(
  fields: ParcelReader,
  type: SchemaType,
  legend: Legend,
  schema: Schema,
  prefix: string,
  depth: number,
): void {
  const visit = ++visits;
  lastVisits[depth] ??= [];
  const seen = lastVisits[depth];
  while (fields.next()) {
    if (fields.id < FIRST_SLOT) continue;
    const { name, kind } = slotIn(legend, fields.id);
    const property = type.properties.get(name);
    if (!property) {
      throw new AppSearchError(
        'NOT_FOUND',
        `the property ${quote(prefix + name)} is not in the type ${quote(type.name)}`,
      );
    }
    if (kind === ValueKind.Empty) continue;
    const { config } = property;
    if (seen[property.index] === visit && config.cardinality !== 'repeated') {
      throw propertyError(prefix + name, 'is not repeated, but has several values');
    }
    seen[property.index] = visit;
    if (kind === ValueKind.String && config.type === 'string') continue;
    if (kind !== ValueKind.Document || config.type !== 'document') checkValue(fields, kind, config, prefix + name);
    else checkNested(fields, config.schemaType, legend, schema, prefix + name, depth + 1);
  }
  for (const { name, index } of type.required) {
    if (seen[index] !== visit) throw propertyError(prefix + name, 'is required, but has no value');
  }
}

function propertyError(path: string, problem: string): AppSearchError {
  return invalidArgument(`the property ${quote(path)} ${problem}`);
}

function checkNested(
  field: ParcelReader,
  declared: string,
  legend: Legend,
  schema: Schema,
  path: string,
  depth: number,
): void {
  if (depth >= MAX_DOCUMENT_DEPTH) {
    throw invalidArgument(`documents are nested more than the limit of ${MAX_DOCUMENT_DEPTH} deep`);
  }
  const head = new Head(field, legend, 0);
  const type = typeNamed(head.schemaType, schema);
  if (!type.isA(declared)) throw propertyError(path, `holds the type ${quote(declared)}, not ${quote(type.name)}`);
  checkMetadata(head);
  checkProperties(head.fields(), type, legend, schema, `${path}.`, depth);
}

function checkValue(field: ParcelReader, kind: ValueKind, { type }: PropertyConfig, path: string): void {
  if (kind === ValueKind.Number && type === 'long') {
    const value = field.readFloat64();
    if (Number.isInteger(value) && value >= -(2 ** 63) && value < 2 ** 63) return;
    throw propertyError(path, `is a long, which cannot hold ${value}`);
  }
  if ((kind === ValueKind.Number && type === 'double') || (kind === ValueKind.BigInt && type === 'long'))
    field.expectSize(8);
  else if (kind === ValueKind.Boolean && type === 'boolean') field.expectSize(4);
  else if (kind === ValueKind.Embedding && type === 'embedding') {
    if (readEmbedding(field).dimension === 0) throw propertyError(path, 'has a vector with no values');
  } else if (kind !== ValueKind.Bytes || type !== 'bytes') {
    throw propertyError(path, `has the type "${type}", but was given ${KIND_NAMES[kind]}`);
  }
}

/** `start` is where the floats lie in the reader's bytes. */
export function readEmbedding(field: ParcelReader): { start: number; dimension: number; modelSignature: string } {
  const embedding = { start: 0, dimension: 0, modelSignature: '' };
  for (const parts = field.fields(); parts.next(); ) {
    if (parts.id === EmbeddingField.ModelSignature) embedding.modelSignature = parts.readString();
    if (parts.id !== EmbeddingField.Values) continue;
    parts.expectSize(parts.size & ~3);
    embedding.start = parts.start;
    embedding.dimension = parts.size >>> 2;
  }
  return embedding;
}
