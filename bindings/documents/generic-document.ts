import { recognizeAcrossCopies } from '../../wire/copies.js';
import { DEFAULT_NAMESPACE, ValueKind } from '../../wire/documents.js';
import { describe, invalidArgument } from '../../wire/errors.js';
import { MAX_DOCUMENT_DEPTH, MAX_INDEXED_PROPERTIES } from '../../wire/limits.js';
import type { AppSearchSchema } from '../../wire/messages/schema.js';
import { getOwn, setOwn } from '../../wire/parcel/types.js';
import type { EmbeddingVector } from '../../wire/specs.js';
import { flatten } from './flatten.js';
import { documentText } from './text.js';
import { checkDocumentShape, kindOf } from './values.js';

/** One value of a property. A long comes back as a number where that is exact, else as a bigint. */
export type Value = string | number | bigint | boolean | Uint8Array | EmbeddingVector | GenericDocument | NestedInit;

/** A document inside another one. It needs no id. */
export type NestedInit = Omit<DocumentInit, 'id'> & { id?: string };

/** A document as a plain object. */
export interface DocumentInit {
  schemaType: string;
  /** Unique within the namespace, across types. */
  id: string;
  /** Default, here and in every request: "default". */
  namespace?: string;
  /** A whole number from 0 to 2³¹ − 1, for the `documentScore` ranking. Default: 0. */
  score?: number;
  /** How long after its creation the document expires. Default: 0, never. */
  ttlMillis?: number;
  /** Default: now. */
  creationTimestampMillis?: number;
  /** `undefined` and `null` mean not set. */
  properties?: Record<string, Value | Value[] | null | undefined>;
}

declare const fieldsType: unique symbol;

/** A schema type that also converts between documents and flat objects: `Init` going in, `T` coming out. */
export interface DocumentClass<T, Init = T> extends AppSearchSchema {
  /** Makes a document from a flat object. */
  create(fields: Init): GenericDocument;
  /** Only carries the type. */
  readonly [fieldsType]?: T;
}

const IS_ONE_NAME = /^[^.[\]]+$/;

/** Constructors running right now. Stops a document that contains itself. */
let nesting = 0;

/** A document of any type. `put` checks it against the schema. */
export class GenericDocument {
  readonly schemaType: string;
  readonly id: string;
  readonly namespace: string;
  readonly score: number;
  readonly ttlMillis: number;
  readonly creationTimestampMillis: number;
  /** Each value as it was given: single, or an array. Nested documents are `GenericDocument`s. */
  readonly properties: Readonly<Record<string, Value | Value[]>>;

  constructor(init: DocumentInit) {
    checkDocumentShape(init);
    this.schemaType = init.schemaType;
    this.id = init.id ?? '';
    this.namespace = init.namespace ?? DEFAULT_NAMESPACE;
    this.score = init.score ?? 0;
    this.ttlMillis = init.ttlMillis ?? 0;
    this.creationTimestampMillis = init.creationTimestampMillis ?? Date.now();
    this.properties = init.properties ? copyProperties(init.properties, this.creationTimestampMillis) : {};
  }

  /** The most indexed properties that one type may have, nested ones included. */
  static getMaxIndexedProperties(): number {
    return MAX_INDEXED_PROPERTIES;
  }

  /** The properties that are set, empty arrays included. */
  getPropertyNames(): Set<string> {
    return new Set(Object.keys(this.properties));
  }

  /** Paths: "subject", "to[1].email", "to.email". Always an array, or null where there is no such path. */
  getProperty(path: string): Value[] | null {
    let values: Value[] | null = [this];
    for (const { name, index } of parsePath(path)) {
      const parents: Value[] = values ?? [];
      values = null;
      for (const parent of parents) {
        const property = parent instanceof GenericDocument ? getOwn(parent.properties, name) : undefined;
        if (property === undefined) continue;
        const all = Array.isArray(property) ? property : [property];
        if (index !== undefined && index >= all.length) continue;
        values ??= [];
        for (const value of index === undefined ? all : [all[index]]) values.push(value);
      }
    }
    return values;
  }

  /** The first value, or null if there is none or it is not a string. */
  getPropertyString(path: string): string | null {
    const plain = typeof path === 'string' && getOwn(this.properties, path);
    if (typeof plain === 'string' && IS_ONE_NAME.test(path)) return plain;
    return this.getPropertyStringArray(path)?.[0] ?? null;
  }

  /** The first value, or 0 if there is none or it is not a whole number. */
  getPropertyLong(path: string): number | bigint {
    return this.getPropertyLongArray(path)?.[0] ?? 0;
  }

  /** The first value, or 0 if there is none or it is not a number. */
  getPropertyDouble(path: string): number {
    return this.getPropertyDoubleArray(path)?.[0] ?? 0;
  }

  /** The first value, or false if there is none or it is not a boolean. */
  getPropertyBoolean(path: string): boolean {
    return this.getPropertyBooleanArray(path)?.[0] ?? false;
  }

  /** The first value, or null if there is none or it is not bytes. */
  getPropertyBytes(path: string): Uint8Array | null {
    return this.getPropertyBytesArray(path)?.[0] ?? null;
  }

  /** The first value, or null if there is none or it is not a document. */
  getPropertyDocument(path: string): GenericDocument | null {
    return this.getPropertyDocumentArray(path)?.[0] ?? null;
  }

  /** The first value, or null if there is none or it is not an embedding. */
  getPropertyEmbedding(path: string): EmbeddingVector | null {
    return this.getPropertyEmbeddingArray(path)?.[0] ?? null;
  }

  /** All values, or null if the path is unset or holds another type. */
  getPropertyStringArray(path: string): string[] | null {
    return valuesOfKind(this.getProperty(path), ValueKind.String);
  }

  /** All values, or null if the path is unset or holds another type. */
  getPropertyLongArray(path: string): (number | bigint)[] | null {
    const values = this.getProperty(path);
    const areLongs = values?.every((value) => typeof value === 'bigint' || Number.isInteger(value));
    return areLongs ? (values as (number | bigint)[]) : null;
  }

  /** All values, or null if the path is unset or holds another type. */
  getPropertyDoubleArray(path: string): number[] | null {
    return valuesOfKind(this.getProperty(path), ValueKind.Number);
  }

  /** All values, or null if the path is unset or holds another type. */
  getPropertyBooleanArray(path: string): boolean[] | null {
    return valuesOfKind(this.getProperty(path), ValueKind.Boolean);
  }

  /** All values, or null if the path is unset or holds another type. */
  getPropertyBytesArray(path: string): Uint8Array[] | null {
    return valuesOfKind(this.getProperty(path), ValueKind.Bytes);
  }

  /** All values, or null if the path is unset or holds another type. */
  getPropertyDocumentArray(path: string): GenericDocument[] | null {
    return valuesOfKind(this.getProperty(path), ValueKind.Document);
  }

  /** All values, or null if the path is unset or holds another type. */
  getPropertyEmbeddingArray(path: string): EmbeddingVector[] | null {
    return valuesOfKind(this.getProperty(path), ValueKind.Embedding);
  }

  /** This document as the flat object of a class from `defineDocument`. It must be of that type or a subtype. */
  as<T>(documentClass: DocumentClass<T, never>): T {
    return flatten(this, documentClass) as T;
  }

  /** Compares metadata and values. A single value equals an array of just that value. */
  equals(other: unknown): boolean {
    return other instanceof GenericDocument && documentText(this) === documentText(other);
  }

  /** A 32-bit integer that is the same for equal documents. */
  hashCode(): number {
    const text = documentText(this);
    let hash = 0;
    for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
    return hash;
  }

  /** The whole document, indented, with properties in name order. */
  toString(): string {
    return documentText(this);
  }
}

recognizeAcrossCopies(GenericDocument, 'GenericDocument');

function valuesOfKind<T>(values: Value[] | null, kind: ValueKind): T[] | null {
  return values?.every((value) => kindOf(value) === kind) ? (values as T[]) : null;
}

function parsePath(path: string): { name: string; index?: number }[] {
  const malformed = (): Error => invalidArgument(`${describe(path)} is not a property path such as "to[1].email"`);
  if (typeof path !== 'string') throw malformed();
  return path.split('.').map((step) => {
    const parts = /^([^[\]]+)(?:\[(\d+)\])?$/.exec(step);
    if (!parts) throw malformed();
    return { name: parts[1], index: parts[2] === undefined ? undefined : Number(parts[2]) };
  });
}

function copyProperties(given: NonNullable<DocumentInit['properties']>, now: number): Record<string, Value | Value[]> {
  const properties: Record<string, Value | Value[]> = {};
  for (const name of Object.keys(given)) {
    const value = given[name];
    if (value === undefined || value === null) continue;
    setOwn(properties, name, Array.isArray(value) ? value.map((item) => adopt(item, now)) : adopt(value, now));
  }
  return properties;
}

function adopt(value: Value, now: number): Value {
  if (typeof value !== 'object' || value instanceof GenericDocument) return value;
  if (kindOf(value) !== ValueKind.Document) return value;
  if (nesting + 1 >= MAX_DOCUMENT_DEPTH) {
    throw invalidArgument(`documents are nested more than the limit of ${MAX_DOCUMENT_DEPTH} deep`);
  }
  const init = value as DocumentInit;
  nesting++;
  try {
    return new GenericDocument({ ...init, creationTimestampMillis: init.creationTimestampMillis ?? now });
  } finally {
    nesting--;
  }
}
