import { bytesOf } from '../../wire/parcel/format.js';
import { readUtf8, writeUtf8 } from '../../wire/parcel/utf8.js';
import type { Address, CoreExports } from './abi.generated.js';

/** The exports and the memory of one instance. The other classes of this folder are all that may use it. */
export class Wasm {
  readonly exports: CoreExports;
  /** The byte length of the text that `putText` or `putKey` wrote last. */
  textLength = 0;
  private byteView = new Uint8Array(0);
  private wordView = new Uint32Array(0);
  private floatView = new Float64Array(0);

  constructor(exports: CoreExports) {
    this.exports = exports;
  }

  // Views of the whole memory. Each lasts until the core next allocates.

  get bytes(): Uint8Array {
    if (this.byteView.length === 0) this.renewViews();
    return this.byteView;
  }

  get words(): Uint32Array {
    if (this.byteView.length === 0) this.renewViews();
    return this.wordView;
  }

  get floats(): Float64Array {
    if (this.byteView.length === 0) this.renewViews();
    return this.floatView;
  }

  view(address: Address, byteLength: number): Uint8Array {
    return this.bytes.subarray(address >>> 0, (address >>> 0) + byteLength);
  }

  longs(address: Address, count: number): BigInt64Array {
    return new BigInt64Array(this.bytes.buffer, address >>> 0, count);
  }

  readText(address: Address, byteLength: number): string {
    return readUtf8(this.bytes, address >>> 0, byteLength);
  }

  /** Copies into the input buffer, which holds one thing at a time. */
  putInput(bytes: Uint8Array): Address {
    const address = this.exports.reserveInput(bytes.length) >>> 0;
    this.bytes.set(bytes, address);
    return address;
  }

  /** Copies into scratch memory. Undefined gives the null address. */
  put(values: ArrayBufferView | undefined): Address {
    if (!values) return 0;
    const address = this.exports.allocateScratch(values.byteLength) >>> 0;
    this.bytes.set(values instanceof Uint8Array ? values : bytesOf(values), address);
    return address;
  }

  /** Writes text into scratch memory, after `gap` bytes that count as part of it. Sets `textLength`. */
  putText(text: string, gap = 0): Address {
    const address = this.exports.allocateScratch(gap + text.length * 3) >>> 0;
    this.textLength = gap + writeUtf8(text, this.bytes, address + gap);
    return address;
  }

  /** Like `putText`, for a look-up or for analysis: the text lasts only until the next one. */
  putKey(text: string): Address {
    const address = this.exports.reserveText(text.length * 3) >>> 0;
    this.textLength = writeUtf8(text, this.bytes, address);
    return address;
  }

  private renewViews(): void {
    const { buffer } = this.exports.memory;
    this.byteView = new Uint8Array(buffer);
    this.wordView = new Uint32Array(buffer);
    this.floatView = new Float64Array(buffer);
  }
}
