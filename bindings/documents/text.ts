// A document as text. Every value has one spelling, so the same text also decides equality.
import { ValueKind } from '../../wire/documents.js';
import { describe } from '../../wire/errors.js';
import type { EmbeddingVector } from '../../wire/specs.js';
import { type DocumentData, kindOf } from './values.js';

const METADATA = ['namespace', 'id', 'score', 'schemaType', 'creationTimestampMillis', 'ttlMillis'] as const;

function valueText(value: unknown, indent: string): string {
  switch (kindOf(value)) {
    case ValueKind.String:
      return JSON.stringify(value);
    case ValueKind.Number:
      return String(Number.isInteger(value) && Math.abs(value as number) <= 2 ** 63 ? BigInt(value as number) : value);
    case ValueKind.Bytes:
      return `bytes(${(value as Uint8Array).join(', ')})`;
    case ValueKind.Embedding: {
      const { modelSignature, values = [] } = value as EmbeddingVector;
      return `embedding(${JSON.stringify(modelSignature)}: ${Float32Array.from(values).join(', ')})`;
    }
    case ValueKind.Document:
      return documentText(value as DocumentData, indent);
    default:
      return describe(value);
  }
}

export function documentText(document: DocumentData, indent = ''): string {
  const inner = `${indent}    `;
  const lines = METADATA.map((key) => `${indent}  ${key}: ${valueText(document[key], inner)},`);
  lines.push(`${indent}  properties: {`);
  for (const name of Object.keys(document.properties).sort()) {
    const values = [document.properties[name]].flat().map((value) => valueText(value, inner));
    lines.push(`${inner}${JSON.stringify(name)}: [${values.join(', ')}],`);
  }
  return `{\n${lines.join('\n')}\n${indent}  }\n${indent}}`;
}
