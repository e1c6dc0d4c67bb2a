// The field types of the declarative codec. Each checks its value as it writes, so a message is validated once.
import { AppSearchError, describe, quote } from '../errors.js';
import { bytesOf, isBytes } from './format.js';
import { malformed, type ParcelReader } from './reader.js';
import { hasLoneSurrogate } from './utf8.js';
import type { ParcelWriter } from './writer.js';

/** How one kind of value is written as a field and read back. */
export interface FieldType<T> {
  /** Writes `value` as field `id`, or throws if it is of another type. */
  write(writer: ParcelWriter, id: number, value: T): void;
  /** Reads the reader's current field. */
  read(reader: ParcelReader): T;
}

/** A value that does not fit its field. Each enclosing field adds its name on the way out. */
export class FieldError extends AppSearchError {
  private path = '';
  private readonly problem: string;

  constructor(problem: string) {
    super('INVALID_ARGUMENT', `The value ${problem}`);
    this.problem = problem;
  }

  static within(step: string, error: unknown): unknown {
    if (error instanceof FieldError) {
      error.path = step + error.path;
      error.message = `${error.path.replace(/^\./, '').slice(0, 200)} ${error.problem}`;
    }
    return error;
  }
}

export function mustBe(expected: string, value: unknown): FieldError {
  return new FieldError(`must be ${expected}, not ${describe(value)}`);
}

export function isPlainRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.prototype.toString.call(value) === '[object Object]';
}

/** Plain assignment to `__proto__` would change the prototype. */
export function setOwn<T>(target: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

export function getOwn<T>(source: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return source !== undefined && Object.hasOwn(source, key) ? source[key] : undefined;
}

/** A signed 32-bit integer. */
export const int32: FieldType<number> = {
  write(writer, id, value) {
    if (typeof value !== 'number' || (value | 0) !== value) throw mustBe('a 32-bit integer', value);
    writer.writeInt32(id, value);
  },
  read: (reader) => reader.readInt32(),
};

/** A signed 64-bit integer. */
export const int64: FieldType<bigint> = {
  write(writer, id, value) {
    if (typeof value !== 'bigint' || BigInt.asIntN(64, value) !== value) throw mustBe('a 64-bit bigint', value);
    writer.writeInt64(id, value);
  },
  read: (reader) => reader.readInt64(),
};

/** Any number. */
export const float64: FieldType<number> = {
  write(writer, id, value) {
    if (typeof value !== 'number') throw mustBe('a number', value);
    writer.writeFloat64(id, value);
  },
  read: (reader) => reader.readFloat64(),
};

/** True or false. */
export const boolean: FieldType<boolean> = {
  write(writer, id, value) {
    if (typeof value !== 'boolean') throw mustBe('true or false', value);
    writer.writeBoolean(id, value);
  },
  read: (reader) => reader.readBoolean(),
};

/** Text. A lone surrogate becomes U+FFFD. */
export const string: FieldType<string> = {
  write(writer, id, value) {
    if (typeof value !== 'string') throw mustBe('a string', value);
    writer.writeString(id, value);
  },
  read: (reader) => reader.readString(),
};

/** Text that identifies something, and so must arrive unchanged: a lone surrogate is an error. */
export const identifier: FieldType<string> = {
  write(writer, id, value) {
    if (typeof value === 'string' && hasLoneSurrogate(value)) throw mustBe('well-formed Unicode', value);
    string.write(writer, id, value);
  },
  read: string.read,
};

/** Bytes. They are read as a view of the parcel. */
export const bytes: FieldType<Uint8Array> = {
  write(writer, id, value) {
    if (!isBytes(value)) throw mustBe('a Uint8Array', value);
    writer.writeBytes(id, value);
  },
  read: (reader) => reader.readBytes(),
};

function alignedCopy(reader: ParcelReader, elementBytes: number): ArrayBuffer {
  if (reader.size % elementBytes) throw malformed(`field ${reader.id} does not hold ${elementBytes}-byte numbers`);
  return reader.readBytes().slice().buffer;
}

/** Packed 64-bit floats. */
export const float64Array: FieldType<Float64Array> = {
  write(writer, id, value) {
    if (!(value instanceof Float64Array)) throw mustBe('a Float64Array', value);
    writer.writeBytes(id, bytesOf(value));
  },
  read: (reader) => new Float64Array(alignedCopy(reader, 8)),
};

/** Packed finite 32-bit floats. They are read as a Float32Array. */
export const float32Array: FieldType<Float32Array | number[]> = {
  write(writer, id, value) {
    const isList = Array.isArray(value) ? value.every((item) => typeof item === 'number') : ArrayBuffer.isView(value);
    if (!isList) throw mustBe('a Float32Array or an array of numbers', value);
    const floats = value instanceof Float32Array ? value : new Float32Array(value);
    for (let i = 0; i < floats.length; i++) {
      if (!Number.isFinite(floats[i])) throw FieldError.within(`[${i}]`, mustBe('a finite 32-bit float', value[i]));
    }
    writer.writeBytes(id, bytesOf(floats));
  },
  read: (reader) => new Float32Array(alignedCopy(reader, 4)),
};

/** One of a fixed list of values. It travels as its index, so add new ones at the end. */
export function enumeration<const T extends string | number>(values: readonly T[]): FieldType<T> {
  return {
    write(writer, id, value) {
      const index = values.indexOf(value);
      if (index < 0) throw mustBe(`one of ${values.map(describe).join(', ')}`, value);
      writer.writeInt32(id, index);
    },
    read(reader) {
      const index = reader.readInt32();
      if (!(index in values)) throw malformed(`field ${reader.id} has the unknown value ${index}`);
      return values[index];
    },
  };
}

const ITEM = 1;
const KEY = 2;

/** An array: one inner field for each item. */
export function list<T>(item: FieldType<T>): FieldType<T[]> {
  return {
    write(writer, id, values) {
      if (!Array.isArray(values)) throw mustBe('an array', values);
      const mark = writer.beginField();
      let index = 0;
      try {
        for (; index < values.length; index++) item.write(writer, ITEM, values[index]);
      } catch (error) {
        throw FieldError.within(`[${index}]`, error);
      }
      writer.endField(id, mark);
    },
    read(reader) {
      const values: T[] = [];
      for (const items = reader.fields(); items.next(); ) if (items.id === ITEM) values.push(item.read(items));
      return values;
    },
  };
}

/** An object with any keys: inner fields that alternate between key and value. */
export function record<T>(item: FieldType<T>): FieldType<Record<string, T>> {
  return {
    write(writer, id, values) {
      if (!isPlainRecord(values)) throw mustBe('a plain object', values);
      const mark = writer.beginField();
      for (const key of Object.keys(values)) {
        if (values[key] === undefined) continue;
        try {
          identifier.write(writer, KEY, key);
          item.write(writer, ITEM, values[key]);
        } catch (error) {
          throw FieldError.within(`[${quote(key)}]`, error);
        }
      }
      writer.endField(id, mark);
    },
    read(reader) {
      const values: Record<string, T> = {};
      let key = '';
      for (const items = reader.fields(); items.next(); ) {
        if (items.id === KEY) key = items.readString();
        else if (items.id === ITEM) setOwn(values, key, item.read(items));
      }
      return values;
    },
  };
}

/** A type that is defined later, for messages that contain each other. */
export function lazy<T>(resolve: () => FieldType<T>): FieldType<T> {
  return {
    write: (writer, id, value) => resolve().write(writer, id, value),
    read: (reader) => resolve().read(reader),
  };
}
