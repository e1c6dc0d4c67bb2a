// The entry `fondant-search/parcel`.
export { AppSearchError } from '../errors.js';
export { type Decoded, defineParcel, type FieldSpec, type ObjectOf, type ParcelCodec } from './codec.js';
export { ParcelReader } from './reader.js';
export {
  boolean,
  bytes,
  enumeration,
  type FieldType,
  float32Array,
  float64,
  float64Array,
  identifier,
  int32,
  int64,
  lazy,
  list,
  record,
  string,
} from './types.js';
export { ParcelWriter } from './writer.js';
