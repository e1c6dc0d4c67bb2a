import { expect, test } from 'vitest';
import { Kernels } from './harness.js';

const PRIME = 2654435761n;

/** The input of xxHash's own sanity check. */
function sanityBytes(length) {
  let state = PRIME;
  return Uint8Array.from({ length }, () => {
    const byte = Number(state >> 56n);
    state = BigInt.asUintN(64, state * 11400714785074694797n);
    return byte;
  });
}

test.each([
  [0, 0n, 0xef46db3751d8e999n],
  [0, PRIME, 0xac75fda2929b17efn],
  [1, 0n, 0xe934a84adb052768n],
  [1, PRIME, 0x5014607643a9b4c3n],
  [4, 0n, 0x9136a0dca57457een],
  [14, 0n, 0x8282dcc4994e35c8n],
  [14, PRIME, 0xc3bd6bf63deb6df0n],
  [222, 0n, 0xb641ae8cb691c174n],
  [222, PRIME, 0x20cb8ab7ae10c14an],
])('XXH64 of %i bytes with seed %d is the published value', (length, seed, expected) => {
  const kernels = new Kernels();
  const hash = kernels.exports.xxh64(kernels.place(sanityBytes(length)), length, seed);
  expect(BigInt.asUintN(64, hash)).toBe(expected);
});
