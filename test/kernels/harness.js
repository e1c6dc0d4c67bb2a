import { readFileSync } from 'node:fs';

const module = new WebAssembly.Module(readFileSync(new URL('../../build/kernels.wasm', import.meta.url)));

/** What follows every array in the core: kernels may read past an end, but must not depend on it. */
const GARBAGE_BYTES = 64;
export const GARBAGE = 0xa5;

/** A new instance of build/kernels.wasm. Any call that it makes to its host throws the name of the function. */
export class Kernels {
  constructor() {
    const imports = {};
    for (const { module: group, name } of WebAssembly.Module.imports(module)) {
      imports[group] ??= {};
      imports[group][name] = () => {
        throw new Error(name);
      };
    }
    this.exports = new WebAssembly.Instance(module, imports).exports;
  }

  /** The address of `byteLength` bytes of garbage. */
  reserve(byteLength) {
    const address = this.exports.allocate(BigInt(byteLength + GARBAGE_BYTES));
    this.view(Uint8Array, address, byteLength + GARBAGE_BYTES).fill(GARBAGE);
    return address;
  }

  /** Copies a typed array into the core and returns its address. */
  place(array) {
    const address = this.reserve(array.byteLength);
    this.view(array.constructor, address, array.length).set(array);
    return address;
  }

  /** Valid until memory next grows. */
  view(TypedArray, address, length) {
    return new TypedArray(this.exports.memory.buffer, address, length);
  }

  read(TypedArray, address, length) {
    return this.view(TypedArray, address, length).slice();
  }
}
