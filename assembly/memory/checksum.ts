// The checksums of stored data. Persisted: files depend on every detail.
import { absorb, loadUpTo8, MULTIPLIER } from './bytes';

// In halves, since the linter reads a literal as a double.
const PRIME_1: u64 = ((<u64>0x9e3779b1) << 32) | 0x85ebca87;
const PRIME_2: u64 = ((<u64>0xc2b2ae3d) << 32) | 0x27d4eb4f;
const PRIME_3: u64 = ((<u64>0x165667b1) << 32) | 0x9e3779f9;
const PRIME_4: u64 = ((<u64>0x85ebca77) << 32) | 0xc2b2ae63;
const PRIME_5: u64 = ((<u64>0x27d4eb2f) << 32) | 0x165667c5;
const STRIPE_BYTES: u32 = 32;

/** The low half of XXH64. */
export function checksum(address: usize, length: u32, seed: u32): u32 {
  return <u32>xxh64(address, length, seed);
}

/** XXH64, by Yann Collet's specification of xxHash. */
export function xxh64(address: usize, length: u32, seed: u64): u64 {
  let hash = (length >= STRIPE_BYTES ? hashStripes(address, length, seed) : seed + PRIME_5) + length;
  let at = length & ~(STRIPE_BYTES - 1);
  for (; length - at >= 8; at += 8) hash = rotl<u64>(hash ^ round(0, load<u64>(address + at)), 27) * PRIME_1 + PRIME_4;
  for (; length - at >= 4; at += 4) {
    hash = rotl<u64>(hash ^ (<u64>load<u32>(address + at) * PRIME_1), 23) * PRIME_2 + PRIME_3;
  }
  for (; at < length; at++) hash = rotl<u64>(hash ^ (<u64>load<u8>(address + at) * PRIME_5), 11) * PRIME_1;
  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return hash ^ (hash >> 32);
}

function hashStripes(address: usize, length: u32, seed: u64): u64 {
  let a = seed + PRIME_1 + PRIME_2;
  let b = seed + PRIME_2;
  let c = seed;
  let d = seed - PRIME_1;
  for (const end = address + (length & ~(STRIPE_BYTES - 1)); address < end; address += STRIPE_BYTES) {
    a = round(a, load<u64>(address));
    b = round(b, load<u64>(address, 8));
    c = round(c, load<u64>(address, 16));
    d = round(d, load<u64>(address, 24));
  }
  const hash = rotl<u64>(a, 1) + rotl<u64>(b, 7) + rotl<u64>(c, 12) + rotl<u64>(d, 18);
  return mergeLane(mergeLane(mergeLane(mergeLane(hash, a), b), c), d);
}

function round(lane: u64, word: u64): u64 {
  return rotl<u64>(lane + word * PRIME_2, 31) * PRIME_1;
}

function mergeLane(hash: u64, lane: u64): u64 {
  return (hash ^ round(0, lane)) * PRIME_1 + PRIME_4;
}

/** That of format 1. It is weak: two flipped bits that lie 28 bytes apart can cancel. */
export function checksumOfFormat1(address: usize, length: u32, seed: u32): u32 {
  let a = absorb(<u64>seed + 1, length);
  let b: u64 = 2;
  let c: u64 = 3;
  let d: u64 = 4;
  let at: u32 = 0;
  for (; length - at >= 32; at += 32) {
    a = absorb(a, load<u64>(address + at));
    b = absorb(b, load<u64>(address + at, 8));
    c = absorb(c, load<u64>(address + at, 16));
    d = absorb(d, load<u64>(address + at, 24));
  }
  let state = absorb(absorb(absorb(a, b), c), d);
  for (; at < length; at += 8) state = absorb(state, loadUpTo8(address + at, length - at));
  return <u32>(((state ^ (state >> 32)) * MULTIPLIER) >> 32);
}
