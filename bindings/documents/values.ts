import { ValueKind } from '../../wire/documents.js';
import { describe, invalidArgument, quote } from '../../wire/errors.js';
import { isBytes } from '../../wire/parcel/format.js';
import { isPlainRecord } from '../../wire/parcel/types.js';

/** The data of a `GenericDocument`, for the code that the class is built on. */
export interface DocumentData {
  readonly schemaType: string;
  readonly id: string;
  readonly namespace: string;
  readonly score: number;
  readonly ttlMillis: number;
  readonly creationTimestampMillis: number;
  readonly properties: Readonly<Record<string, unknown>>;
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

export function checkDocumentShape(init: unknown): void {
  if (typeof init !== 'object' || init === null) {
    throw invalidArgument(`a document must be an object, not ${describe(init)}`);
  }
  for (const key in init) {
    if (key === 'schemaType' || key === 'id' || key === 'properties' || key === 'namespace') continue;
    if (key === 'score' || key === 'ttlMillis' || key === 'creationTimestampMillis') continue;
    throw invalidArgument(`${quote(key)} is not a key of a document; its own values go under "properties"`);
  }
  const { properties } = init as Partial<DocumentData>;
  if (properties != null && properties.constructor !== Object && !isPlainRecord(properties)) {
    throw invalidArgument(`"properties" must be a plain object, not ${describe(properties)}`);
  }
}

export function narrowLong(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
