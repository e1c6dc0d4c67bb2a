import { ValueKind } from '../../wire/documents.js';
import { describe, invalidArgument, quote } from '../../wire/errors.js';
import { isBytes } from '../../wire/parcel/format.js';
import { isPlainRecord } from '../../wire/parcel/types.js';
import type { EmbeddingVector } from '../../wire/specs.js';
import type { GenericDocument } from './generic-document.js';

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

/** Undefined for what no property can hold. */
export function kindOf(value: unknown): ValueKind | undefined {
  if (typeof value === 'string') return ValueKind.String;
  if (typeof value === 'number') return ValueKind.Number;
  if (typeof value === 'boolean') return ValueKind.Boolean;
  if (typeof value === 'bigint') return ValueKind.BigInt;
  if (isBytes(value)) return ValueKind.Bytes;
  if (!isPlainRecord(value)) return undefined;
  if ('schemaType' in value) return ValueKind.Document;
  return 'modelSignature' in value ? ValueKind.Embedding : undefined;
}

export function checkDocumentShape(init: unknown): asserts init is NestedInit {
  if (typeof init !== 'object' || init === null) {
    throw invalidArgument(`a document must be an object, not ${describe(init)}`);
  }
  for (const key in init) {
    if (key === 'schemaType' || key === 'id' || key === 'properties' || key === 'namespace') continue;
    if (key === 'score' || key === 'ttlMillis' || key === 'creationTimestampMillis') continue;
    throw invalidArgument(`${quote(key)} is not a key of a document; its own values go under "properties"`);
  }
  const { properties } = init as NestedInit;
  if (properties != null && properties.constructor !== Object && !isPlainRecord(properties)) {
    throw invalidArgument(`"properties" must be a plain object, not ${describe(properties)}`);
  }
}

export function narrowLong(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
