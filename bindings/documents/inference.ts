// The flat object types that `defineDocument` infers from a list of properties.
import type { AppSearchSchema, PropertyConfig } from '../../wire/messages/schema.js';
import type { EmbeddingVector } from '../../wire/specs.js';
import type { DocumentClass, GenericDocument, NestedInit } from './generic-document.js';

type DocumentProperty = Extract<PropertyConfig, { type: 'document' }>;

/** A property of a document class. A nested type may be given by name or as another class. */
export type ClassProperty =
  | Exclude<PropertyConfig, DocumentProperty>
  | (Omit<DocumentProperty, 'schemaType'> & { schemaType: string | AppSearchSchema });

interface Scalars {
  string: string;
  long: number | bigint;
  double: number;
  boolean: boolean;
  bytes: Uint8Array;
  embedding: EmbeddingVector;
}

interface Metadata {
  namespace: string;
  score: number;
  ttlMillis: number;
  creationTimestampMillis: number;
}

type OutputValue<C> = C extends { type: infer T extends keyof Scalars }
  ? Scalars[T]
  : C extends { schemaType: DocumentClass<infer T, never> }
    ? T
    : GenericDocument;

type InputValue<C> = C extends { type: infer T extends keyof Scalars }
  ? Scalars[T]
  : C extends { schemaType: { create(fields: infer Init): unknown } }
    ? Flat<Omit<Init, 'id'> & { id?: string }> | GenericDocument
    : GenericDocument | NestedInit;

type RequiredNames<P> = { [K in keyof P]: P[K] extends { cardinality: 'required' } ? K : never }[keyof P];
type OptionalNames<P> = Exclude<keyof P, RequiredNames<P>>;
type Repeated = { cardinality: 'repeated' };
type Flat<T> = { [K in keyof T]: T[K] } & {};

/** What `document.as(Class)` returns. A property named like a piece of metadata takes its place. */
export type Fields<P> = Flat<
  { id: string } & Omit<Metadata, keyof P> & { [K in RequiredNames<P>]: OutputValue<P[K]> } & {
      [K in OptionalNames<P>]?: P[K] extends Repeated ? OutputValue<P[K]>[] : OutputValue<P[K]>;
    }
>;

/** What `Class.create` takes. */
export type InitFields<P> = Flat<
  { id: string } & Partial<Omit<Metadata, keyof P>> & { [K in RequiredNames<P>]: InputValue<P[K]> } & {
      [K in OptionalNames<P>]?: (P[K] extends Repeated ? readonly InputValue<P[K]>[] : InputValue<P[K]>) | null;
    }
>;
