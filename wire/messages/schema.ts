import { defineParcel, type ParcelCodec } from '../parcel/codec.js';
import { boolean, enumeration, type FieldType, identifier, list, record, string } from '../parcel/types.js';

/** A document type: its name and its properties. */
export interface AppSearchSchema {
  schemaType: string;
  properties: Record<string, PropertyConfig>;
  /** Types whose filters and projections also cover this one. It must repeat their properties. */
  parentTypes?: string[];
  description?: string;
}

/** One property of a document type: what it holds, how many, and how it is indexed. */
export type PropertyConfig = {
  /** Default: "optional". */
  cardinality?: 'optional' | 'required' | 'repeated';
  description?: string;
} & (
  | {
      type: 'string';
      /** Default: "none". */
      indexing?: 'none' | 'exactTerms' | 'prefixes';
      /** Default where indexed: "plain". */
      tokenizer?: 'plain' | 'verbatim' | 'rfc822';
      /** The value is the qualified id of a parent document. */
      joinable?: 'qualifiedId';
      /** Removing the parent removes this document. Needs `joinable`. */
      deletePropagation?: boolean;
      /** Stems words of this language ("en", "es", …) as well as indexing them as written. */
      language?: string;
    }
  | { type: 'long'; indexing?: 'none' | 'range'; scoring?: boolean }
  | { type: 'double'; indexing?: 'none' | 'range'; scoring?: boolean }
  | { type: 'boolean'; scoring?: boolean }
  | { type: 'bytes' }
  | { type: 'document'; schemaType: string; indexNestedProperties?: boolean; indexableNestedProperties?: string[] }
  | { type: 'embedding'; indexing?: 'none' | 'similarity'; quantization?: 'none' | '8bit' }
);

/** Who else may read the documents of one type through a platform host. */
export interface Visibility {
  /** Whether the host's system keys may. Default: true. */
  displayedBySystem?: boolean;
  visibleToPackages?: { packageName: string; sha256Certificate: string }[];
}

/** The keys of every kind of property. The engine checks which belong together. */
const AnyProperty = defineParcel({
  type: [1, enumeration(['string', 'long', 'double', 'boolean', 'bytes', 'document', 'embedding']), 'required'],
  cardinality: [2, enumeration(['optional', 'required', 'repeated'])],
  description: [3, string],
  indexing: [4, enumeration(['none', 'exactTerms', 'prefixes', 'range', 'similarity'])],
  tokenizer: [5, enumeration(['plain', 'verbatim', 'rfc822'])],
  joinable: [6, enumeration(['qualifiedId'])],
  deletePropagation: [7, boolean],
  language: [8, string],
  scoring: [9, boolean],
  schemaType: [10, identifier],
  indexNestedProperties: [11, boolean],
  indexableNestedProperties: [12, list(string)],
  quantization: [13, enumeration(['none', '8bit'])],
});

export const SchemaParcel: ParcelCodec<AppSearchSchema> = defineParcel({
  schemaType: [1, identifier, 'required'],
  properties: [2, record(AnyProperty as FieldType<PropertyConfig>), 'required'],
  parentTypes: [3, list(identifier)],
  description: [4, string],
});

const Grantee = defineParcel({
  packageName: [1, identifier, 'required'],
  sha256Certificate: [2, string, 'required'],
});

export const VisibilityParcel: ParcelCodec<Visibility> = defineParcel({
  displayedBySystem: [1, boolean],
  visibleToPackages: [2, list(Grantee)],
});

/** @internal The types that can be reached from `start` in one step or more. */
export function reachable(start: string, next: (type: string) => string[]): Set<string> {
  const found = new Set(next(start));
  for (const type of found) for (const other of next(type)) found.add(other);
  return found;
}
