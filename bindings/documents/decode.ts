import {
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
import { ancestorsOf } from './document-class.js';
import { GenericDocument } from './generic-document.js';
import { narrowLong, type Value } from './values.js';

/** A GenericDocument while it is being filled. */
type DecodedDocument = { -readonly [K in keyof GenericDocument]: GenericDocument[K] } & {
  properties: Record<string, Value | Value[]>;
};

/** The engine writes a document's creation time before its properties, so nested documents can inherit it. */
export function readDocument(fields: ParcelReader, legend: Legend, enclosingTime = 0): GenericDocument {
  const document = new GenericDocument({
    schemaType: '',
    id: '',
    creationTimestampMillis: enclosingTime,
  }) as DecodedDocument;
  let typeIndex = 0;
  while (fields.next()) {
    const { id } = fields;
    if (id >= FIRST_SLOT) readProperty(fields, legend, document);
    else if (id === DocumentField.Id) document.id = fields.readString();
    else if (id === DocumentField.CreationTime) document.creationTimestampMillis = fields.readFloat64();
    else if (id === DocumentField.Type) typeIndex = fields.readInt32();
    else if (id === DocumentField.Namespace) document.namespace = fields.readString();
    else if (id === DocumentField.Score) document.score = fields.readInt32();
    else if (id === DocumentField.Ttl) document.ttlMillis = fields.readFloat64();
    else if (id === DocumentField.Ancestor) {
      ancestorsOf.set(document, [...(ancestorsOf.get(document) ?? []), fields.readString()]);
    }
  }
  document.schemaType = typeIn(legend, typeIndex);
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
  if (kind === ValueKind.Document) return readDocument(field.fields(), legend, creationTime);
  const embedding: EmbeddingVector = { values: [], modelSignature: '' };
  for (const parts = field.fields(); parts.next(); ) {
    if (parts.id === EmbeddingField.Values) embedding.values = float32Array.read(parts);
    else if (parts.id === EmbeddingField.ModelSignature) embedding.modelSignature = parts.readString();
  }
  return embedding;
}
