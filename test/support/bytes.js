/** A copy with one bit of the byte at `at` flipped. */
export function flipped(bytes, at) {
  const copy = Uint8Array.from(bytes);
  copy[at] ^= 1 << (at % 7);
  return copy;
}
