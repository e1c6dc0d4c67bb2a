// Between records and documents. `toRecord` and `toDocument` undo each other.
import {
  type AppSearchSchema,
  type DocumentInit,
  type EmbeddingVector,
  GenericDocument,
  type PropertyConfig,
  type Value,
} from '../../bindings/index.js';
import { quote, RecordError } from '../errors.js';
import { DEFAULT_NAMESPACE, DEFAULT_TYPE, type Entry } from '../input/entries.js';
import { namedEntries } from '../input/names.js';
import { exactValue } from '../input/numbers.js';
import { type Fields, isFields, Literal, type Raw, toText } from '../input/record.js';
import { isOverflowing, OVERFLOW } from './overflow.js';

/** `whole` fits a long and a double alike; `large` only a long. */
export type Kind = 'string' | 'whole' | 'large' | 'double' | 'boolean' | 'bytes' | 'embedding' | 'document';

export type Types = Map<string, AppSearchSchema>;
type Properties = NonNullable<DocumentInit['properties']>;

export function kindOf(raw: Raw): Kind {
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

export function toDocument({ metadata, fields }: Pick<Entry, 'metadata' | 'fields'>, types: Types): DocumentInit {
  const overflow: string[] = [];
  const convert = (record: Fields, type: string): Properties => {
    const configs = types.get(type)?.properties ?? {};
    const properties: Properties = Object.create(null);
    for (const [name, raw] of namedEntries(record)) {
      if (raw === null) continue;
      if (!Object.hasOwn(configs, name)) throw new RecordError(`${name} is new: the file changed while it was read`);
      const config = configs[name];
      const one = (item: Raw): Value => {
        if (isOverflowing(config)) overflow.push(toText(item));
        if (config.type !== 'document' || !isFields(item)) return toValue(item, config, name);
        return { schemaType: config.schemaType, properties: convert(item, config.schemaType) };
      };
      properties[name] = Array.isArray(raw) ? raw.filter((item) => item !== null).map(one) : one(raw);
    }
    return properties;
  };
  const properties = convert(fields, metadata.schemaType);
  if (overflow.length > 0) properties[OVERFLOW] = overflow;
  const { id, schemaType, namespace, score, ttlMillis, creationTimestampMillis } = metadata;
  return { id, schemaType, namespace, score, ttlMillis, creationTimestampMillis, properties };
}

/** Throws if the type cannot hold the value. A string that spells a number will do for one. */
export function toValue(raw: Raw, { type }: PropertyConfig, name: string): Value {
  if (type === 'string') return toText(raw);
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

/** A flat object. Metadata comes under names with a `$`, and only where it is not the default. */
export function toRecord(document: GenericDocument): Fields {
  const { id, namespace, schemaType, score, ttlMillis } = document;
  const fields = fieldsOf(document);
  return {
    ['id' in fields ? '$id' : 'id']: id,
    ...fields,
    ...(schemaType !== DEFAULT_TYPE && { $type: schemaType }),
    ...(namespace !== DEFAULT_NAMESPACE && { $namespace: namespace }),
    ...(score !== 0 && { $score: score }),
    ...(ttlMillis !== 0 && { $ttlMillis: ttlMillis }),
  };
}

export function fieldsOf({ properties }: GenericDocument): Fields {
  const entries = Object.entries(properties).filter(([name]) => name !== OVERFLOW);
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
