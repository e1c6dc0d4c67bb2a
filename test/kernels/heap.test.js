import { expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { Kernels } from './harness.js';

test.each([1, 2, 3])('blocks never overlap, keep their bytes and are all given back (seed %i)', (seed) => {
  const kernels = new Kernels();
  const { allocate, reallocate, release } = kernels.exports;
  const random = new Random(seed);
  const randomSize = () => random.int(0, random.pick([0, 40, 40, 1000, 70_000]));
  const isIntact = ({ address, size, mark }) => kernels.view(Uint8Array, address, size).every((byte) => byte === mark);
  const blocks = [];

  function track(address, size) {
    expect(address % 16).toBe(0);
    const overlapping = blocks.filter(
      (other) => address < other.address + other.size && other.address < address + size,
    );
    expect(overlapping).toEqual([]);
    const mark = random.int(1, 255);
    kernels.view(Uint8Array, address, size).fill(mark);
    blocks.push({ address, size, mark });
  }

  const largeSize = 64n << 20n;
  const firstLarge = allocate(largeSize);
  release(firstLarge);
  for (let step = 0; step < 3000; step++) {
    const size = randomSize();
    // The number of blocks drifts up, then down again.
    if (blocks.length === 0 || random.chance(step < 1500 ? 0.4 : 0.25)) {
      track(allocate(BigInt(size)), size);
      continue;
    }
    const [block] = blocks.splice(random.int(0, blocks.length - 1), 1);
    expect(isIntact(block)).toBe(true);
    if (random.chance(0.5)) {
      release(block.address);
      continue;
    }
    const address = reallocate(block.address, BigInt(size));
    expect(isIntact({ ...block, address, size: Math.min(size, block.size) })).toBe(true);
    track(address, size);
  }
  expect(blocks.every(isIntact)).toBe(true);
  for (const { address } of blocks) release(address);
  expect(allocate(largeSize)).toBe(firstLarge);
});

test('a freed block is used again', () => {
  const { allocate, release } = new Kernels().exports;
  const [first, second] = [allocate(100_000n), allocate(100_000n), allocate(100_000n)];
  release(second);
  release(first);
  expect(allocate(200_000n)).toBe(first);
});

test('a request past the limit is reported, and smaller ones still succeed', () => {
  const kernels = new Kernels();
  const { allocate, reallocate, setMemoryBudget, setStrict } = kernels.exports;
  setMemoryBudget(4 << 20);
  setStrict(true);
  const kept = kernels.place(Uint8Array.of(1, 2, 3));
  for (const size of [4n << 20n, (1n << 32n) - 8n, 1n << 32n, 1n << 40n]) {
    expect(() => allocate(size)).toThrow('outOfMemory');
    expect(() => reallocate(kept, size)).toThrow('outOfMemory');
  }
  expect(allocate(1n << 20n)).toBeGreaterThan(kept);
  expect(kernels.read(Uint8Array, kept, 3)).toEqual(Uint8Array.of(1, 2, 3));
});

test('a block that is held keeps its bytes until the last release, though its owner moves it', () => {
  const kernels = new Kernels();
  const { allocate, hold, reallocate, release } = kernels.exports;
  const [held] = [allocate(100_000n), allocate(100_000n)];
  const isIntact = () => kernels.view(Uint8Array, held, 100_000).every((byte) => byte === 7);
  kernels.view(Uint8Array, held, 100_000).fill(7);
  hold(held);
  hold(held);
  release(reallocate(reallocate(held, 10n), 300_000n));
  for (const _ of [1, 2]) {
    kernels.view(Uint8Array, allocate(90_000n), 90_000).fill(0);
    expect(isIntact()).toBe(true);
    release(held);
  }
  expect(allocate(100_000n)).toBe(held);
});
