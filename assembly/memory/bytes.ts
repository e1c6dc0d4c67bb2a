// Byte strings, eight bytes at a time. Every function may read up to 7 bytes past the end of one.

export const MULTIPLIER: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

/** The first `count` bytes at `address`, or the first eight, with zeros above them. */
export function loadUpTo8(address: usize, count: u32): u64 {
  return load<u64>(address) & select<u64>(~(<u64>0), ((<u64>1) << (<u64>(count << 3))) - 1, count >= 8);
}

export function bytesEqual(a: usize, b: usize, length: u32): bool {
  for (let at: u32 = 0; at < length; at += 8) {
    if (loadUpTo8(a + at, length - at) !== loadUpTo8(b + at, length - at)) return false;
  }
  return true;
}

/** Negative, zero or positive, in byte order. */
export function compareBytes(a: usize, aLength: u32, b: usize, bLength: u32): i32 {
  const common = min(aLength, bLength);
  for (let at: u32 = 0; at < common; at += 8) {
    const difference = load<u64>(a + at) ^ load<u64>(b + at);
    if (difference === 0) continue;
    const first = at + (<u32>ctz(difference) >> 3);
    if (first >= common) break;
    return <i32>load<u8>(a + first) - <i32>load<u8>(b + first);
  }
  return <i32>(aLength - bLength);
}

/** For hash tables. Never persisted. */
export function hashBytes(address: usize, length: u32): u32 {
  let hash = (loadUpTo8(address, length) ^ length) * MULTIPLIER;
  for (let at: u32 = 8; at < length; at += 8) hash = absorb(hash, loadUpTo8(address + at, length - at));
  return <u32>(((hash ^ (hash >> 32)) * MULTIPLIER) >> 32);
}

/** Format 1's checksum depends on this, and on `MULTIPLIER`. */
export function absorb(state: u64, word: u64): u64 {
  return (rotl<u64>(state, 29) ^ word) * MULTIPLIER;
}
