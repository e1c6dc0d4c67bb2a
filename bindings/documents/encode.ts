import {
  BatchField,
  BatchWriter,
  DEFAULT_NAMESPACE,
  DocumentField,
  EmbeddingField,
  type LegendBuilder,
  ValueKind,
} from '../../wire/documents.js';
import { AppSearchError, describe, invalidArgument, messageOf, quote } from '../../wire/errors.js';
import { MAX_DOCUMENT_BYTES, MAX_DOCUMENT_DEPTH, MAX_SCORE } from '../../wire/limits.js';
import * as t from '../../wire/parcel/types.js';
import { hasLoneSurrogate } from '../../wire/parcel/utf8.js';
import type { ParcelWriter } from '../../wire/parcel/writer.js';
import type { EmbeddingVector } from '../../wire/specs.js';
import type { NestedInit } from './generic-document.js';
import { checkDocumentShape, kindOf } from './values.js';

const NO_BYTES = new Uint8Array(0);
const { hasOwnProperty: hasOwn } = Object.prototype;

/** Encodes documents into a batch. It checks what needs no schema, and the engine checks the rest. */
export class BatchEncoder {
  /** Of the documents that were added, in order. */
  readonly ids: string[] = [];
  private readonly batch: BatchWriter;
  private readonly writer: ParcelWriter;
  private readonly legend: LegendBuilder;

  constructor(writer: ParcelWriter) {
    this.batch = new BatchWriter(writer, Date.now());
    this.writer = writer;
    this.legend = this.batch.legend;
  }

  get byteLength(): number {
    return this.writer.length;
  }

  /** Returns the reason if the document cannot be encoded; the batch is then as it was. */
  add(document: unknown): AppSearchError | undefined {
    const start = this.writer.length;
    try {
      this.writeDocument(BatchField.Document, document, this.batch.creationTime, 1);
      if (this.writer.length - start > MAX_DOCUMENT_BYTES) throw tooLarge();
    } catch (error) {
      this.writer.length = start;
      const code = error instanceof AppSearchError ? error.code : 'INVALID_ARGUMENT';
      return new AppSearchError(code, `Document ${quote(idOf(document))}: ${messageOf(error)}`);
    }
    this.ids.push((document as { id: string }).id);
    return undefined;
  }

  /** A view of the writer's buffer. */
  finish(): Uint8Array {
    return this.batch.finish();
  }

  private writeDocument(fieldId: number, given: unknown, enclosingTime: number, depth: number): void {
    checkDocumentShape(given);
    const document = given as NestedInit;
    if (depth > MAX_DOCUMENT_DEPTH) {
      throw invalidArgument(`documents are nested more than the limit of ${MAX_DOCUMENT_DEPTH} deep`);
    }
    const mark = this.writer.beginField();
    const creationTime = this.writeMetadata(document, enclosingTime, depth === 1);
    const { properties } = document;
    for (const name in properties) {
      const value = properties[name];
      if (value === undefined || value === null || !hasOwn.call(properties, name)) continue;
      try {
        if (typeof value === 'string') this.writeText(name, false, value);
        else if (Array.isArray(value)) this.writeArray(name, value, creationTime, depth);
        else this.writeValue(name, checkedKind(value), false, value, creationTime, depth);
      } catch (error) {
        throw t.FieldError.within(`.${name}`, error);
      }
    }
    this.writer.endField(fieldId, mark);
  }

  /** Returns the document's creation time. */
  private writeMetadata(document: NestedInit, enclosingTime: number, needsId: boolean): number {
    const { writer } = this;
    const { schemaType, id, namespace, score, ttlMillis, creationTimestampMillis: time } = document;
    if (typeof schemaType !== 'string') throw wrong('schemaType', 'a string', schemaType);
    const typeIndex = this.legend.typeIndex(schemaType);
    if (typeIndex > 0) writer.writeInt32(DocumentField.Type, typeIndex);
    if (needsId && id === '') throw wrong('id', 'a string that is not empty', id);
    if (needsId || (id != null && id !== '')) this.writeName(DocumentField.Id, 'id', id);
    if (namespace != null && namespace !== DEFAULT_NAMESPACE) {
      this.writeName(DocumentField.Namespace, 'namespace', namespace);
    }
    if (score != null && score !== 0) writer.writeInt32(DocumentField.Score, whole('score', score, MAX_SCORE));
    if (ttlMillis != null && ttlMillis !== 0) writer.writeFloat64(DocumentField.Ttl, millis('ttlMillis', ttlMillis));
    if (time == null || time === enclosingTime) return enclosingTime;
    writer.writeFloat64(DocumentField.CreationTime, millis('creationTimestampMillis', time));
    return time;
  }

  private writeName(fieldId: number, key: string, name: unknown): void {
    if (typeof name !== 'string') throw wrong(key, 'a string', name);
    if (hasLoneSurrogate(name)) throw wrong(key, 'well-formed Unicode', name);
    this.writer.writeString(fieldId, name);
  }

  private writeArray(name: string, values: unknown[], creationTime: number, depth: number): void {
    if (values.length === 0) this.writer.writeBytes(this.legend.fieldId(name, ValueKind.Empty, true), NO_BYTES);
    const hasBigInt = typeof values[0] !== 'string' && values.some((value) => typeof value === 'bigint');
    let arrayKind: ValueKind | undefined;
    for (let index = 0; index < values.length; index++) {
      try {
        const value = hasBigInt && Number.isInteger(values[index]) ? BigInt(values[index] as number) : values[index];
        const kind = checkedKind(value);
        arrayKind ??= kind;
        if (kind !== arrayKind) throw t.mustBe('of the same type as the values before it', value);
        this.writeValue(name, kind, true, value, creationTime, depth);
      } catch (error) {
        throw t.FieldError.within(`[${index}]`, error);
      }
    }
  }

  private writeValue(
    name: string,
    kind: ValueKind,
    inArray: boolean,
    value: unknown,
    time: number,
    depth: number,
  ): void {
    const { writer } = this;
    const id = this.legend.fieldId(name, kind, inArray);
    if (kind === ValueKind.String) this.writeText(name, inArray, value as string);
    else if (kind === ValueKind.Number) writer.writeFloat64(id, value as number);
    else if (kind === ValueKind.Boolean) writer.writeBoolean(id, value as boolean);
    else if (kind === ValueKind.BigInt) t.int64.write(writer, id, value as bigint);
    else if (kind === ValueKind.Bytes) writer.writeBytes(id, bounded(value as Uint8Array));
    else if (kind === ValueKind.Embedding) this.writeEmbedding(id, value as EmbeddingVector);
    else {
      const start = writer.length;
      this.writeDocument(id, value, time, depth + 1);
      // Shared nested documents can double the size at every level, so do not wait for the outermost.
      if (writer.length - start > MAX_DOCUMENT_BYTES) throw tooLarge();
    }
  }

  private writeText(name: string, inArray: boolean, text: string): void {
    this.writer.writeString(this.legend.fieldId(name, ValueKind.String, inArray), bounded(text));
  }

  private writeEmbedding(id: number, { values, modelSignature }: EmbeddingVector): void {
    const mark = this.writer.beginField();
    t.float32Array.write(this.writer, EmbeddingField.Values, values);
    this.writeName(EmbeddingField.ModelSignature, 'modelSignature', modelSignature);
    this.writer.endField(id, mark);
  }
}

/** What a failure is filed under, whatever was given as a document. */
export function idOf(document: unknown): string {
  const id = (document as { id?: unknown } | null | undefined)?.id ?? '';
  return typeof id === 'string' ? id : describe(id);
}

function checkedKind(value: unknown): ValueKind {
  const kind = kindOf(value);
  if (kind !== undefined) return kind;
  throw t.mustBe('a string, number, bigint, boolean, Uint8Array, embedding or document with a schemaType', value);
}

function wrong(key: string, expected: string, value: unknown): unknown {
  return t.FieldError.within(`.${key}`, t.mustBe(expected, value));
}

function whole(key: string, value: number, max: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  throw wrong(key, `a whole number from 0 to ${max}`, value);
}

function millis(key: string, value: number): number {
  if (Number.isFinite(value) && value >= 0) return value;
  throw wrong(key, 'a number of milliseconds, 0 or more', value);
}

function bounded<T extends { length: number }>(value: T): T {
  if (value.length > MAX_DOCUMENT_BYTES) throw tooLarge();
  return value;
}

function tooLarge(): AppSearchError {
  return invalidArgument('it is larger than the limit of 16 MiB for one document');
}
