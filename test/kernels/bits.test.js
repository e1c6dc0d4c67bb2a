import { expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { GARBAGE, Kernels } from './harness.js';

const TWINS = {
  intersectBits: (a, b) => a & b,
  uniteBits: (a, b) => a | b,
  excludeBits: (a, b) => a & ~b,
};

test.each(Object.entries(TWINS))('%s agrees with its twin and changes only its target', (name, twin) => {
  const kernels = new Kernels();
  const random = new Random(1);
  for (const byteLength of [0, 16, 32, 48, 64, 80, 1024, 4112]) {
    // The other set is longer, so that running over the end would show.
    const target = Uint8Array.from({ length: byteLength }, () => random.int(0, 255));
    const other = Uint8Array.from({ length: byteLength + 16 }, () => random.int(0, 255));
    const [targetAddress, otherAddress] = [kernels.place(target), kernels.place(other)];
    kernels.exports[name](targetAddress, otherAddress, byteLength);
    const expected = Uint8Array.of(...target.map((byte, at) => twin(byte, other[at])), ...Array(16).fill(GARBAGE));
    expect(kernels.read(Uint8Array, targetAddress, expected.length)).toEqual(expected);
    expect(kernels.read(Uint8Array, otherAddress, other.length)).toEqual(other);
  }
});
