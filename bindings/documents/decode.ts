import {
  DEFAULT_NAMESPACE,
  DocumentField,
  EmbeddingField,
  FIRST_SLOT,
  type Legend,
  slotIn,
  typeIn,
  ValueKind,
} from '../../wire/documents.js';
import type { ParcelReader } from '../../wire/parcel/reader.js';
import { float32Array, getOwn, setOwn } from '../../wire/parcel/types.js';
import type { EmbeddingVector } from '../../wire/specs.js';
import { ancestorsOf } from './flatten.js';
import { GenericDocument, type Value } from './generic-document.js';
import { narrowLong } from './values.js';

/** A GenericDocument while it is being filled. */
type DecodedDocument = { -readonly [K in keyof GenericDocument]: GenericDocument[K] } & {
  properties: Record<string, Value | Value[]>;
};

/** A document with no properties yet. Skips the checks and copies that a caller's input needs. */
export function bareDocument(
  schemaType: string,
  id: string,
  namespace: string,
  score: number,
  ttlMillis: number,
  creationTime: number,
): GenericDocument {
  const document: DecodedDocument = Object.create(GenericDocument.prototype);
  document.schemaType = schemaType;
  document.id = id;
  document.namespace = namespace;
  document.score = score;
  document.ttlMillis = ttlMillis;
  document.creationTimestampMillis = creationTime;
  document.properties = {};
  return document;
}

/** The engine writes a document's creation time before its properties, so nested documents can inherit it. */
export function readInto(target: GenericDocument, fields: ParcelReader, legend: Legend): GenericDocument {
  const document = target as DecodedDocument;
  while (fields.next()) {
    const { id } = fields;
    if (id >= FIRST_SLOT) readProperty(fields, legend, document);
    else if (id === DocumentField.Id) document.id = fields.readString();
    else if (id === DocumentField.CreationTime) document.creationTimestampMillis = fields.readFloat64();
    else if (id === DocumentField.Type) document.schemaType = typeIn(legend, fields.readInt32());
    else if (id === DocumentField.Namespace) document.namespace = fields.readString();
    else if (id === DocumentField.Score) document.score = fields.readInt32();
    else if (id === DocumentField.Ttl) document.ttlMillis = fields.readFloat64();
    else if (id === DocumentField.Ancestor) {
      ancestorsOf.set(document, [...(ancestorsOf.get(document) ?? []), fields.readString()]);
    }
  }
  return document;
}

function readProperty(field: ParcelReader, legend: Legend, document: DecodedDocument): void {
  const { name, kind, isArray } = slotIn(legend, field.id);
  const { properties } = document;
  if (kind === ValueKind.Empty) {
    setOwn(properties, name, []);
    return;
  }
  const value = readValue(field, kind, legend, document.creationTimestampMillis);
  const earlier = isArray ? getOwn(properties, name) : undefined;
  if (Array.isArray(earlier)) earlier.push(value);
  else setOwn(properties, name, isArray ? [value] : value);
}

function readValue(field: ParcelReader, kind: ValueKind, legend: Legend, creationTime: number): Value {
  if (kind === ValueKind.String) return field.readString();
  if (kind === ValueKind.Number) return field.readFloat64();
  if (kind === ValueKind.BigInt) return narrowLong(field.readInt64());
  if (kind === ValueKind.Boolean) return field.readBoolean();
  if (kind === ValueKind.Bytes) return field.readBytes().slice();
  if (kind === ValueKind.Document) {
    return readInto(bareDocument(typeIn(legend, 0), '', DEFAULT_NAMESPACE, 0, 0, creationTime), field.fields(), legend);
  }
  const embedding: EmbeddingVector = { values: [], modelSignature: '' };
  for (const parts = field.fields(); parts.next(); ) {
    if (parts.id === EmbeddingField.Values) embedding.values = float32Array.read(parts);
    else if (parts.id === EmbeddingField.ModelSignature) embedding.modelSignature = parts.readString();
  }
  return embedding;
}
