// Between records and documents. `toRecord` and `toDocument` undo each other.
import {
  type AppSearchSchema,
  type DocumentInit,
  type EmbeddingVector,
  GenericDocument,
  type PropertyConfig,
  type Value,
} from '../../bindings/index.js';
import { DEFAULT_NAMESPACE } from '../../wire/documents.js';
import { quote, RecordError } from '../errors.js';
import type { Entry } from '../input/entries.js';
import { withPropertyNames } from '../input/names.js';
import { exactValue } from '../input/numbers.js';
import { type Fields, isFields, Literal, type Raw, toText } from '../input/record.js';
import { DEFAULT_TYPE, isOverflowing, isReserved, OVERFLOW } from './reserved.js';

/** `whole` fits a long and a double alike; `large` only a long. */
export type Kind = 'string' | 'whole' | 'large' | 'double' | 'boolean' | 'bytes' | 'embedding' | 'document';

type Properties = NonNullable<DocumentInit['properties']>;

export function kindOf(raw: Raw): Kind {
  if (typeof raw === 'string') return 'string';
  const value = raw instanceof Literal ? raw.value : raw;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'whole' : 'double';
  if (typeof value === 'bigint') return 'large';
  if (typeof value === 'boolean') return 'boolean';
  if (!isFields(raw)) return 'string';
  const { length } = Object.keys(raw);
  if (length === 1 && typeof raw.$base64 === 'string') return 'bytes';
  const isVector = Array.isArray(raw.values) && raw.values.length > 0 && raw.values.every(isNumeric);
  return length === 2 && typeof raw.modelSignature === 'string' && isVector ? 'embedding' : 'document';
}

function isNumeric(raw: Raw): boolean {
  return typeof raw === 'number' || raw instanceof Literal;
}

/** Makes documents of records. It changes their fields in place, since most values are already what they should be. */
export class Converter {
  private readonly configs = new Map<string, Map<string, PropertyConfig>>();
  private readonly overflow: string[] = [];

  constructor(schemas: AppSearchSchema[]) {
    for (const { schemaType, properties } of schemas) this.configs.set(schemaType, new Map(Object.entries(properties)));
  }

  toDocument({ metadata, fields }: Pick<Entry, 'metadata' | 'fields'>): DocumentInit {
    const { id, schemaType, namespace, score, ttlMillis, creationTimestampMillis } = metadata;
    const properties = this.toProperties(fields, schemaType);
    if (this.overflow.length > 0) properties[OVERFLOW] = this.overflow.splice(0);
    return { id, schemaType, namespace, score, ttlMillis, creationTimestampMillis, properties };
  }

  private toProperties(written: Fields, type: string): Properties {
    const configs = this.configs.get(type);
    const fields = withPropertyNames(written);
    const properties = fields as Properties;
    for (const name in fields) {
      const raw = fields[name];
      if (raw === undefined || raw === null) continue;
      const config = configs?.get(name);
      if (!config) throw new RecordError(`${name} is new: the file changed while it was read`);
      if (typeof raw !== 'object' && isStoredAsItIs(raw, config)) continue;
      const value = Array.isArray(raw)
        ? raw.filter((item) => item !== null).map((item) => this.toItem(item, config, name))
        : this.toItem(raw, config, name);
      if (value !== raw) properties[name] = value;
    }
    return properties;
  }

  private toItem(raw: Raw, config: PropertyConfig, name: string): Value {
    if (isOverflowing(config)) this.overflow.push(toText(raw));
    if (config.type !== 'document' || !isFields(raw)) return toValue(raw, config, name);
    return { schemaType: config.schemaType, properties: this.toProperties(raw, config.schemaType) };
  }
}

function isStoredAsItIs(raw: Raw, config: PropertyConfig): boolean {
  const { type } = config;
  if (typeof raw === 'string') return type === 'string' && !isOverflowing(config);
  if (typeof raw === 'number') return type === 'double' || (type === 'long' && Number.isSafeInteger(raw));
  return typeof raw === 'boolean' && type === 'boolean';
}

/** Throws if the type cannot hold the value. A string that spells a number will do for one. */
export function toValue(raw: Raw, config: PropertyConfig, name: string): Value {
  const { type } = config;
  if (type === 'string') return toText(raw);
  if (raw instanceof Literal && raw.value !== undefined && isStoredAsItIs(raw.value, config)) return raw.value;
  const spellsNumber = typeof raw === 'string' && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(raw);
  const read = spellsNumber ? new Literal(raw, exactValue(raw)) : raw;
  const value = read instanceof Literal ? read.value : read;
  const kind = kindOf(read);
  if (type === 'long' && (kind === 'whole' || kind === 'large')) return value as number | bigint;
  if (type === 'double' && (isNumeric(read) || kind === 'large') && kind !== 'boolean') {
    const number = Number(value ?? toText(read));
    if (Number.isFinite(number)) return number;
  }
  if (type === 'boolean' && kind === type) return value as boolean;
  if (type === 'bytes' && kind === type) return Buffer.from((raw as Fields).$base64 as string, 'base64');
  if (type === 'embedding' && kind === type) {
    const { modelSignature, values } = raw as { modelSignature: string; values: Raw[] };
    return { modelSignature, values: values.map((item) => Number(toText(item))) };
  }
  throw new RecordError(`${name} is ${quote(toText(raw))}, but the schema wants the type ${type}`);
}

export function toRecord(document: GenericDocument): Fields {
  const fields = fieldsOf(document);
  return { ['id' in fields ? '$id' : 'id']: document.id, ...fields, ...metadataOf(document) };
}

/** Under names with a `$`, and only where it is not the default. */
export function metadataOf({ namespace, schemaType, score, ttlMillis }: GenericDocument): Fields {
  return {
    ...(schemaType !== DEFAULT_TYPE && { $type: schemaType }),
    ...(namespace !== DEFAULT_NAMESPACE && { $namespace: namespace }),
    ...(score !== 0 && { $score: score }),
    ...(ttlMillis !== 0 && { $ttlMillis: ttlMillis }),
  };
}

export function fieldsOf({ properties }: GenericDocument): Fields {
  const entries = Object.entries(properties).filter(([name]) => !isReserved(name));
  return Object.fromEntries(
    entries.map(([name, value]) => [name, Array.isArray(value) ? value.map(toRaw) : toRaw(value)]),
  );
}

function toRaw(value: Value): Raw {
  if (typeof value === 'number' && !Number.isSafeInteger(value) && Number.isInteger(value)) {
    // Written out in full, a large double would be read back as a long with other digits.
    return new Literal(value.toExponential(), value);
  }
  if (typeof value !== 'object') return value;
  if (value instanceof GenericDocument) return fieldsOf(value);
  if (value instanceof Uint8Array) return { $base64: Buffer.from(value).toString('base64') };
  const { modelSignature, values } = value as EmbeddingVector;
  return { modelSignature, values: [...values] };
}
