// Moves encoded documents from one legend to another, for result pages and for rewriting the journal.
import {
  DEFAULT_NAMESPACE,
  DocumentField,
  FIRST_SLOT,
  type Legend,
  type LegendBuilder,
  slotIn,
  ValueKind,
} from '../../wire/documents.js';
import type { ParcelReader } from '../../wire/parcel/reader.js';
import type { ParcelWriter } from '../../wire/parcel/writer.js';
import type { Schema, SchemaType } from '../schema/schema.js';
import { Head } from './batch.js';

export interface Target {
  readonly writer: ParcelWriter;
  readonly legend: LegendBuilder;
  /** Set for results, which tell the caller what each type extends. */
  schema?: Schema;
}

export type Metadata = Pick<
  Head,
  'bytes' | 'idStart' | 'idSize' | 'schemaType' | 'namespace' | 'score' | 'ttl' | 'creationTime'
>;

/** The properties to keep, each with what to keep of it; undefined keeps everything. */
export type Projection = Map<string, Projection | undefined>;

export function projectionOf(paths: string[]): Projection {
  const root: Projection = new Map();
  for (const path of paths) {
    const names = path.split('.');
    let level: Projection | undefined = root;
    for (const name of names.slice(0, -1)) {
      if (level && !level.has(name)) level.set(name, new Map());
      level = level?.get(name);
    }
    level?.set(names[names.length - 1], undefined);
  }
  return root;
}

export function writeMetadata(metadata: Metadata, { writer, legend, schema }: Target, enclosingTime: number): void {
  const { schemaType, idStart, idSize, namespace, score, ttl, creationTime } = metadata;
  const typeIndex = legend.typeIndex(schemaType);
  if (typeIndex > 0) writer.writeInt32(DocumentField.Type, typeIndex);
  if (idSize > 0) writer.writeBytes(DocumentField.Id, metadata.bytes, idStart, idStart + idSize);
  if (namespace !== DEFAULT_NAMESPACE) writer.writeString(DocumentField.Namespace, namespace);
  if (score !== 0) writer.writeInt32(DocumentField.Score, score);
  if (ttl !== 0) writer.writeFloat64(DocumentField.Ttl, ttl);
  if (creationTime !== enclosingTime) writer.writeFloat64(DocumentField.CreationTime, creationTime);
  if (schema) writeAncestors(schema.type(schemaType), writer);
}

export function writeAncestors(type: SchemaType | undefined, writer: ParcelWriter): void {
  for (const ancestor of type?.ancestors ?? []) writer.writeString(DocumentField.Ancestor, ancestor);
}

export function copyProperties(
  fields: ParcelReader,
  legend: Legend,
  target: Target,
  time: number,
  projection?: Projection,
): void {
  while (fields.next()) {
    if (fields.id < FIRST_SLOT) continue;
    const { name, kind, isArray } = slotIn(legend, fields.id);
    if (projection && !projection.has(name)) continue;
    const inner = projection?.get(name);
    if (inner && kind !== ValueKind.Document && kind !== ValueKind.Empty) continue;
    const id = target.legend.fieldId(name, kind, isArray);
    if (kind === ValueKind.Document) copyDocument(id, new Head(fields, legend, time), legend, target, time, inner);
    else target.writer.writeBytes(id, fields.bytes, fields.start, fields.start + fields.size);
  }
}

export function copyDocument(
  id: number,
  head: Head,
  legend: Legend,
  target: Target,
  enclosingTime: number,
  projection?: Projection,
): void {
  const mark = target.writer.beginField();
  writeMetadata(head, target, enclosingTime);
  copyProperties(head.fields(), legend, target, head.creationTime, projection);
  target.writer.endField(id, mark);
}
