// SafeParcel framing. A field is a little-endian word `size << 16 | id`, then `size` bytes, then padding to 4.

/** As a size: the real one follows in the next word. */
export const LONG_FORM = 0xffff;
/** The id of the long-form field that wraps an object. */
export const OBJECT_ID = 0x4f45;
/** Keeps recursive readers and writers far from the end of the stack. */
export const MAX_NESTING = 256;

export function padded(size: number): number {
  return size + (-size & 3);
}

/** Eight bytes seen as each kind of number, to convert without a DataView per parcel. */
export const numberBytes = new Uint8Array(8);
export const numberWords = new Int32Array(numberBytes.buffer);
export const numberAsFloat = new Float64Array(numberBytes.buffer);
export const numberAsLong = new BigInt64Array(numberBytes.buffer);

export function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** Unlike `instanceof`, also true for arrays of another realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}
