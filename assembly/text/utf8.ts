/** What `decode` gives for a byte that does not start a well-formed sequence: U+FFFD, one byte long. */
const MALFORMED: u32 = (0xfffd << 3) | 1;

export function isContinuation(byte: u32): bool {
  return (byte & 0xc0) === 0x80;
}

/** The sequence outside ASCII at `at`, as `code point << 3 | byte length`. Reads four bytes, whatever is available. */
export function decode(at: usize, available: u32): u32 {
  const bytes = load<u32>(at);
  const second = (bytes >> 8) & 0x3f;
  const third = (bytes >> 16) & 0x3f;
  if ((bytes & 0xc0e0) === 0x80c0 && available >= 2) {
    const code = ((bytes & 0x1f) << 6) | second;
    return code >= 0x80 ? (code << 3) | 2 : MALFORMED;
  }
  if ((bytes & 0xc0c0f0) === 0x8080e0 && available >= 3) {
    const code = ((bytes & 0x0f) << 12) | (second << 6) | third;
    return code >= 0x800 && code - 0xd800 >= 0x800 ? (code << 3) | 3 : MALFORMED;
  }
  if ((bytes & 0xc0c0c0f8) === 0x808080f0 && available >= 4) {
    const code = ((bytes & 0x07) << 18) | (second << 12) | (third << 6) | ((bytes >> 24) & 0x3f);
    return code >= 0x10000 && code <= 0x10ffff ? (code << 3) | 4 : MALFORMED;
  }
  return MALFORMED;
}

/** Returns the byte length. May write four bytes, whatever that is. */
export function encode(code: u32, out: usize): u32 {
  if (code < 0x80) {
    store<u32>(out, code);
    return 1;
  }
  const last = code & 0x3f;
  if (code < 0x800) {
    store<u32>(out, 0x80c0 | (code >> 6) | (last << 8));
    return 2;
  }
  const lastTwo = ((code >> 6) & 0x3f) | (last << 8);
  if (code < 0x10000) {
    store<u32>(out, 0x8080e0 | (code >> 12) | (lastTwo << 8));
    return 3;
  }
  store<u32>(out, 0x808080f0 | (code >> 18) | (((code >> 12) & 0x3f) << 8) | (lastTwo << 16));
  return 4;
}

/** The length of the longest start of a well-formed text that fits `limit` bytes and splits no code point. */
export function cutLength(text: usize, byteLength: u32, limit: u32): u32 {
  if (byteLength <= limit) return byteLength;
  while (isContinuation(load<u8>(text + limit))) limit--;
  return limit;
}
