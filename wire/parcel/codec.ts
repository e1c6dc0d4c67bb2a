import { describe, invalidArgument, quote } from '../errors.js';
import { isBytes, MAX_NESTING } from './format.js';
import { malformed, ParcelReader } from './reader.js';
import { FieldError, type FieldType, isPlainRecord, mustBe } from './types.js';
import { buildObject, type ParcelWriter } from './writer.js';

/** A field's id and type. It is optional unless marked `'required'`. */
export type FieldSpec<T = unknown> = readonly [id: number, type: FieldType<T>, presence?: 'required'];

type ValueOf<F> = F extends FieldSpec<infer T> ? T : never;
type RequiredKeys<F> = { [K in keyof F]: F[K] extends readonly [number, unknown, 'required'] ? K : never }[keyof F];

/** The object that a list of fields describes. */
export type ObjectOf<F> = { -readonly [K in RequiredKeys<F>]: ValueOf<F[K]> } & {
  -readonly [K in Exclude<keyof F, RequiredKeys<F>>]?: ValueOf<F[K]>;
};

/** Encodes and decodes one kind of object. It is also a field type, so codecs nest. */
export interface ParcelCodec<T> extends FieldType<T> {
  /** Throws INVALID_ARGUMENT for a key that is not a field, or a value of the wrong type. */
  encode(value: T): Uint8Array;
  /** Skips unknown fields and accepts any order. Throws INVALID_ARGUMENT for a damaged parcel. */
  decode(parcel: Uint8Array): T;
}

/** The object type of a codec. */
export type Decoded<C> = C extends FieldType<infer T> ? T : never;

interface Field {
  name: string;
  id: number;
  type: FieldType<unknown>;
}

/** Objects being written right now. Stops a value that contains itself. */
let nesting = 0;

class Codec<T> implements ParcelCodec<T> {
  private readonly byName = new Map<string, Field>();
  private readonly byId: (Field | undefined)[] = [];
  private readonly required: string[] = [];

  constructor(specs: Record<string, FieldSpec>) {
    for (const [name, [id, type, presence]] of Object.entries(specs)) {
      if (!Number.isInteger(id) || id < 1 || id > 0xffff || this.byId[id]) {
        throw invalidArgument(`Field ${quote(name)} needs an id of its own from 1 to 65535, not ${id}`);
      }
      this.byId[id] = { name, id, type };
      this.byName.set(name, this.byId[id]);
      if (presence === 'required') this.required.push(name);
    }
  }

  encode(value: T): Uint8Array {
    return buildObject((writer) => this.writeFields(writer, value));
  }

  decode(parcel: Uint8Array): T {
    if (!isBytes(parcel)) throw invalidArgument(`A parcel is a Uint8Array, not ${describe(parcel)}`);
    return this.readFields(new ParcelReader(parcel).nextObject());
  }

  write(writer: ParcelWriter, id: number, value: T): void {
    // The long form from the start, so that a large value never has to move.
    const field = writer.beginObject(id);
    const object = writer.beginObject();
    this.writeFields(writer, value);
    writer.endObject(object);
    writer.endObject(field);
  }

  read(reader: ParcelReader): T {
    return this.readFields(reader.fields().nextObject());
  }

  private writeFields(writer: ParcelWriter, value: unknown): void {
    if (!isPlainRecord(value)) throw mustBe('an object', value);
    if (nesting * 2 >= MAX_NESTING) throw new FieldError('is nested too deeply');
    let name = '';
    nesting++;
    try {
      for (name of this.required) if (value[name] === undefined) throw new FieldError('is required');
      for (name in value) {
        const field = this.byName.get(name);
        if (!field) throw new FieldError(`is not a known option; those are ${[...this.byName.keys()].join(', ')}`);
        const item = value[name];
        if (item !== undefined) field.type.write(writer, field.id, item);
      }
    } catch (error) {
      throw FieldError.within(`.${name}`, error);
    } finally {
      nesting--;
    }
  }

  private readFields(reader: ParcelReader): T {
    const value: Record<string, unknown> = {};
    while (reader.next()) {
      const field = this.byId[reader.id];
      if (field) value[field.name] = field.type.read(reader);
    }
    for (const name of this.required) if (value[name] === undefined) throw malformed(`${name} is missing`);
    return value as T;
  }
}

/**
 * Makes a codec from a list of fields. Never reuse an id: old parcels may still carry it.
 *
 *     const Point = defineParcel({ x: [1, float64, 'required'], y: [2, float64, 'required'], label: [3, string] });
 *     Point.decode(Point.encode({ x: 1, y: 2 }));
 */
export function defineParcel<const F extends Record<string, FieldSpec>>(fields: F): ParcelCodec<ObjectOf<F>> {
  return new Codec(fields);
}
