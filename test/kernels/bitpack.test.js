import { describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { GARBAGE, Kernels } from './harness.js';

const BLOCK_SIZE = 128;
const WIDTHS = Array.from({ length: 33 }, (_, width) => width);

const kernels = new Kernels();
const { exports } = kernels;
const readWords = (address, count) => kernels.read(Uint32Array, address, count);

/** The twin of both packers: one bit at a time, with `locate` giving the place of bit `bit` of value `index`. */
function packBits(values, width, locate) {
  const bytes = new Uint8Array(Math.ceil((values.length * width) / 8));
  for (const [index, value] of values.entries()) {
    for (let bit = 0; bit < width; bit++) {
      const at = locate(index, bit);
      bytes[at >> 3] |= ((value >>> bit) & 1) << (at & 7);
    }
  }
  return bytes;
}

const packedRun = (values, width) => packBits(values, width, (index, bit) => index * width + bit);

const packedBlock = (values, width) =>
  packBits(values, width, (index, bit) => {
    const inLane = (index >> 2) * width + bit;
    return (inLane >> 5) * 128 + (index & 3) * 32 + (inLane & 31);
  });

/** Random values, all zeros and all ones. */
function samples(width, count) {
  const random = new Random(width * 1000 + count);
  const largest = 2 ** width - 1;
  const makers = [() => random.int(0, largest), () => random.pick([0, largest]), () => 0, () => largest];
  return makers.map((make) => Uint32Array.from({ length: count }, make));
}

describe.each(WIDTHS)('at width %i', (width) => {
  test('widthOf finds the widest value in any place', () => {
    const random = new Random(width);
    for (const count of [1, 2, 3, 4, 5, 7, 8, 9, 127, 128]) {
      const found = Array.from({ length: count }, (_, widest) => {
        const values = Uint32Array.from({ length: count }, () => random.int(0, Math.floor(2 ** width / 4)));
        values[widest] = 2 ** (width - 1);
        return exports.widthOf(kernels.place(values), count);
      });
      expect(found).toEqual(Array(count).fill(width));
    }
  });

  test('packBlock writes the lane layout and nothing after it', () => {
    for (const values of samples(width, BLOCK_SIZE)) {
      const target = kernels.reserve(16 * width);
      expect(exports.packBlock(kernels.place(values), width, target)).toBe(target + 16 * width);
      const expected = Uint8Array.of(...packedBlock(values, width), ...Array(16).fill(GARBAGE));
      expect(kernels.read(Uint8Array, target, expected.length)).toEqual(expected);
    }
  });

  test('unpackBlock reads it and adds the offset', () => {
    for (const [offset, values] of samples(width, BLOCK_SIZE).entries()) {
      const target = kernels.reserve(4 * BLOCK_SIZE);
      exports.unpackBlock(kernels.place(packedBlock(values, width)), width, offset, target);
      expect(readWords(target, BLOCK_SIZE)).toEqual(values.map((value) => value + offset));
    }
  });

  test('gaps reach four values back, and sum up again', () => {
    const base = 1000 + width;
    for (const gaps of samples(width, BLOCK_SIZE)) {
      const values = new Uint32Array(BLOCK_SIZE);
      for (const [i, gap] of gaps.entries()) values[i] = (i < 4 ? base : values[i - 4]) + gap;
      const target = kernels.reserve(4 * BLOCK_SIZE);
      exports.gapsOfBlock(kernels.place(values), base, target);
      expect(readWords(target, BLOCK_SIZE)).toEqual(gaps);
      exports.unpackGapBlock(kernels.place(packedBlock(gaps, width)), width, base, target);
      expect(readWords(target, BLOCK_SIZE)).toEqual(values);
    }
  });

  test('runs of any length are packed, and read singly', () => {
    for (const values of [0, 1, 2, 7, 8, 9, 127, 300].flatMap((count) => samples(width, count))) {
      const expected = packedRun(values, width);
      const target = kernels.reserve(expected.length);
      expect(exports.packRun(kernels.place(values), values.length, width, target)).toBe(target + expected.length);
      expect(kernels.read(Uint8Array, target, expected.length)).toEqual(expected);
      expect(kernels.read(Uint8Array, target + expected.length + 8, 8)).toEqual(new Uint8Array(8).fill(GARBAGE));
      const source = kernels.place(expected);
      expect(values.map((_, index) => exports.runValue(source, width, index))).toEqual(values);
      const unpacked = kernels.reserve(values.byteLength + 12);
      exports.unpackRun(source, values.length, width, unpacked);
      expect(kernels.read(Uint32Array, unpacked, values.length)).toEqual(values);
    }
  });
});

test('widthOf nothing is 0', () => {
  expect(exports.widthOf(kernels.reserve(0), 0)).toBe(0);
});

test('countBelow16 counts as a loop does', () => {
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const largest = random.pick([3, 100, 70_000, 2 ** 31 - 1]);
    const values = Uint32Array.from({ length: 16 }, () => random.int(0, largest));
    const address = kernels.place(values);
    const targets = [0, largest, ...values, ...values.map((value) => Math.min(value + 1, largest))];
    expect(targets.map((target) => exports.countBelow16(address, target))).toEqual(
      targets.map((target) => values.filter((value) => value < target).length),
    );
  }
});
