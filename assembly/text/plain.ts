// The plain tokenizer's fast path. It classifies a window of 64 bytes into bit masks, takes simple ASCII words and
// symbols straight from them, and leaves only the stretch around anything else to scalar.ts.
import { scanScalar } from './scalar';
import { Token, TokenKind, Tokens } from './tokens';

const WINDOW_BYTES: u32 = 64;
const SPACE: u8 = 0x20;

/** Adds the tokens of bytes `from` to `to` of `text`, reading up to 16 bytes further. */
export function scanPlain(out: Tokens, text: usize, from: u32, to: u32): void {
  while (from < to) from = inline.always(scanWindow(out, text, from, to));
}

/** A bit for each byte that is in a set. Bit `h` of the set's lane `l` stands for the character `h << 4 | l`. */
function membersOf(set: v128, lowNibbles: v128, highNibbleBits: v128): u64 {
  const hits = v128.and(i8x16.swizzle(set, lowNibbles), highNibbleBits);
  return <u64>(i8x16.bitmask(i8x16.eq(hits, i8x16.splat(0))) ^ 0xffff);
}

/** Whether each byte is one of the `count` characters from `first` on. */
function inRange(bytes: v128, first: i32, count: i32): v128 {
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat(<i8>(128 - first))), i8x16.splat(<i8>(count - 128)));
}

function bitsBelow(index: u32): u64 {
  return ((<u64>1) << index) - 1;
}

/** Takes what it can of the window at `from`, which is not inside a token, and returns where the next one starts. */
function scanWindow(out: Tokens, text: usize, from: u32, to: u32): u32 {
  const available = to - from;
  const lowered = out.termBytes.reserve(WINDOW_BYTES);
  let alphanumerics: u64 = 0;
  let symbols: u64 = 0;
  let joiners: u64 = 0;
  /** `_`, `#`, and everything outside ASCII. */
  let irregular: u64 = 0;
  for (let i: u32 = 0; i < min(available, WINDOW_BYTES); i += 16) {
    const bytes = v128.load(text + from + i);
    const small = v128.or(bytes, i8x16.splat(0x20));
    const letters = inline.always(inRange(small, 0x61, 26));
    v128.store(lowered + i, v128.bitselect(small, bytes, letters));
    alphanumerics |= (<u64>i8x16.bitmask(v128.or(letters, inline.always(inRange(bytes, 0x30, 10))))) << i;
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(0x5f)), i8x16.eq(bytes, i8x16.splat(0x23)));
    irregular |= (<u64>i8x16.bitmask(v128.or(bytes, marks))) << i;

    const low = v128.and(bytes, i8x16.splat(15));
    const high = i8x16.swizzle(i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0), i8x16.shr_u(bytes, 4));
    // $ + < = > ^ ` | ~
    const symbolSet = i8x16(0x40, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 4, <i8>0x88, 8, <i8>0xa8, 0);
    // ' , . ; and the * that can start a keycap
    const joinerSet = i8x16(0, 0, 0, 0, 0, 0, 0, 4, 0, 0, 4, 8, 4, 0, 4, 0);
    symbols |= inline.always(membersOf(symbolSet, low, high)) << i;
    joiners |= inline.always(membersOf(joinerSet, low, high)) << i;
  }

  const isLast = available < WINDOW_BYTES;
  if (isLast) {
    alphanumerics &= bitsBelow(available);
    irregular &= bitsBelow(available);
  }
  const joining = joiners & (alphanumerics << 1) & (alphanumerics >> 1);
  const obstacles = irregular | joining | ((joiners | symbols) & (irregular >> 1));

  // The window's last byte is undecided, as what follows it is unknown. So is a word that touches the stop.
  const stop = obstacles ? <u32>ctz(obstacles) : min(available, WINDOW_BYTES - 1);
  const taken = isLast && !obstacles ? stop : WINDOW_BYTES - <u32>clz(~alphanumerics & bitsBelow(stop));
  inline.always(addSimpleTokens(out, alphanumerics & bitsBelow(taken), symbols & bitsBelow(taken), from));
  out.termBytes.length += taken;
  if (taken && !obstacles) return from + taken;

  let end = from + stop;
  while (end < to && load<u8>(text + end) > SPACE) end++;
  scanScalar(out, text, from + taken, end);
  return end;
}

/** Adds each run of alphanumerics and each symbol. The window's lowered bytes are at the end of `termBytes`. */
function addSimpleTokens(out: Tokens, alphanumerics: u64, symbols: u64, windowStart: u32): void {
  let firstBytes = (alphanumerics & ~(alphanumerics << 1)) | symbols;
  let lastBytes = (alphanumerics & ~(alphanumerics >> 1)) | symbols;
  const count = <u32>popcnt(firstBytes);
  const termsStart = out.termBytes.length;
  let position = out.positionCount;
  let address = out.records.reserve(count * <u32>offsetof<Token>());
  while (firstBytes) {
    const start = <u32>ctz(firstBytes);
    const end = <u32>ctz(lastBytes) + 1;
    const token = changetype<Token>(address);
    token.termOffset = termsStart + start;
    token.termLength = end - start;
    token.start = windowStart + start;
    token.end = windowStart + end;
    token.position = position++;
    token.kind = TokenKind.Word;
    address += offsetof<Token>();
    firstBytes &= firstBytes - 1;
    lastBytes &= lastBytes - 1;
  }
  out.records.length += count * <u32>offsetof<Token>();
  out.count += count;
  out.wordCount += count;
  out.positionCount = position;
}
