// Integers at a fixed bit width, in two layouts.
//
// A full block is 128 values in four interleaved lanes: value `i` is in lane `i % 4`, so one vector shift serves four
// values. It takes `16 * width` bytes. A run is any number of values, one after another, lowest bit first.
// Readers may load up to 32 bytes past either, and `packRun` may write 8.
import { Slice } from '../memory/vec';

export const BLOCK_SIZE: u32 = 128;

/** The width that the largest of `count` values needs. */
export function widthOf(values: Slice<u32>, count: u32): u32 {
  let lanes = i32x4.splat(0);
  let i: u32 = 0;
  for (; i + 4 <= count; i += 4) lanes = v128.or(lanes, v128.load(values.addressOf(i)));
  const halves = i64x2.extract_lane(lanes, 0) | i64x2.extract_lane(lanes, 1);
  let bits = <u32>(halves | (halves >> 32));
  for (; i < count; i++) bits |= values[i];
  return 32 - clz(bits);
}

export function maskOf(width: u32): u32 {
  return <u32>(((<u64>1) << (<u64>width)) - 1);
}

/** Returns the end of what it wrote. */
export function packBlock(values: Slice<u32>, width: u32, target: usize): usize {
  let pending = i32x4.splat(0);
  let filled: u32 = 0;
  for (let i: u32 = 0; i < BLOCK_SIZE; i += 4) {
    const four = v128.load(values.addressOf(i));
    pending = v128.or(pending, i32x4.shl(four, filled));
    filled += width;
    if (filled < 32) continue;
    v128.store(target, pending);
    target += 16;
    filled -= 32;
    pending = filled ? i32x4.shr_u(four, width - filled) : i32x4.splat(0);
  }
  return target;
}

/** The four values that start `bit` bits into each lane, with later ones above them. */
function fourAt(source: usize, bit: u32): v128 {
  const word = source + ((bit >> 5) << 4);
  // Shift counts wrap at 32, so the upper word is shifted in two steps.
  return v128.or(i32x4.shr_u(v128.load(word), bit), i32x4.shl(i32x4.shl(v128.load(word, 16), 1), ~bit));
}

/** Adds `offset` to each value. */
export function unpackBlock(source: usize, width: u32, offset: u32, values: Slice<u32>): void {
  const mask = i32x4.splat(maskOf(width));
  const offsets = i32x4.splat(offset);
  for (let i: u32 = 0, bit: u32 = 0; i < BLOCK_SIZE; i += 4, bit += width) {
    v128.store(values.addressOf(i), i32x4.add(v128.and(inline.always(fourAt(source, bit)), mask), offsets));
  }
}

/** For values stored as the gap to the one four places earlier, which makes the running sum one add per vector. */
export function unpackGapBlock(source: usize, width: u32, base: u32, values: Slice<u32>): void {
  const mask = i32x4.splat(maskOf(width));
  let sums = i32x4.splat(base);
  for (let i: u32 = 0, bit: u32 = 0; i < BLOCK_SIZE; i += 4, bit += width) {
    sums = i32x4.add(sums, v128.and(inline.always(fourAt(source, bit)), mask));
    v128.store(values.addressOf(i), sums);
  }
}

/** The gaps that `unpackGapBlock` sums up. */
export function gapsOfBlock(values: Slice<u32>, base: u32, gaps: Slice<u32>): void {
  let previous = i32x4.splat(base);
  for (let i: u32 = 0; i < BLOCK_SIZE; i += 4) {
    const four = v128.load(values.addressOf(i));
    v128.store(gaps.addressOf(i), i32x4.sub(four, previous));
    previous = four;
  }
}

/** Up to this width, four values fit a 64-bit word at any bit of its first byte. Most positions are so narrow. */
const NARROW_WIDTH: u32 = 14;

/** Returns the end of what it wrote. */
export function packRun(values: Slice<u32>, count: u32, width: u32, target: usize): usize {
  const end = target + packedBytes(count, width);
  let pending: u64 = 0;
  let filled: u32 = 0;
  let i: u32 = 0;
  for (const fours = width <= NARROW_WIDTH ? count & ~3 : 0; i < fours; i += 4) {
    const low = values[i] | (values[i + 1] << width);
    const high = values[i + 2] | (values[i + 3] << width);
    pending |= (<u64>low | ((<u64>high) << (2 * width))) << filled;
    filled += 4 * width;
    store<u64>(target, pending);
    target += filled >> 3;
    pending >>= <u64>(filled & ~7);
    filled &= 7;
  }
  for (; i < count; i++) {
    pending |= (<u64>values[i]) << (<u64>filled);
    filled += width;
    store<u64>(target, pending);
    target += filled >> 3;
    pending >>= <u64>(filled & ~7);
    filled &= 7;
  }
  return end;
}

/** May write three values more. */
export function unpackRun(source: usize, count: u32, width: u32, values: Slice<u32>): void {
  if (width > NARROW_WIDTH) {
    for (let i: u32 = 0; i < count; i++) values[i] = inline.always(runValue(source, width, i));
    return;
  }
  const mask: u32 = (1 << width) - 1;
  for (let i: u32 = 0, bit: u32 = 0; i < count; i += 4, bit += 4 * width) {
    const four = load<u64>(source + (bit >> 3)) >> (bit & 7);
    const high = <u32>(four >> (2 * width));
    values[i] = <u32>four & mask;
    values[i + 1] = (<u32>four >> width) & mask;
    values[i + 2] = high & mask;
    values[i + 3] = (high >> width) & mask;
  }
}

export function runValue(source: usize, width: u32, index: u32): u32 {
  const bit = <u64>index * width;
  return <u32>(load<u64>(source + <usize>(bit >> 3)) >> (bit & 7)) & maskOf(width);
}

/** The bytes that `count` values take, in either layout. */
export function packedBytes(count: u32, width: u32): usize {
  return (count * width + 7) >> 3;
}

/** How many of the 16 values at `values` are below `target`. All are below 2³¹. */
export function countBelow16(values: usize, target: u32): u32 {
  const targets = i32x4.splat(target);
  const low = i16x8.narrow_i32x4_s(i32x4.lt_s(v128.load(values), targets), i32x4.lt_s(v128.load(values, 16), targets));
  const high = i16x8.narrow_i32x4_s(
    i32x4.lt_s(v128.load(values, 32), targets),
    i32x4.lt_s(v128.load(values, 48), targets),
  );
  return popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
}
