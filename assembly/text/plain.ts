// The plain tokenizer's fast path. It classifies a window of 64 bytes into bit masks, takes ASCII words and symbols
// straight from them, and leaves only the stretch around anything else to scalar.ts.
import { isCompound } from './compound';
import { scanScalar } from './scalar';
import { Token, TokenKind, Tokens } from './tokens';
import { asciiClass, CharClass } from './unicode';

const WINDOW_BYTES: u32 = 64;
const SPACE: u8 = 0x20;
const HASH: i32 = 0x23;
const APOSTROPHE: i32 = 0x27;
const ASTERISK: i32 = 0x2a;
const DOT: i32 = 0x2e;
const ZERO: i32 = 0x30;
const UNDERSCORE: i32 = 0x5f;

/** Adds the tokens of bytes `from` to `to` of `text`, reading up to 64 bytes further. */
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
  for (let i: u32 = 0; i < WINDOW_BYTES; i += 16) {
    const bytes = v128.load(text + from + i);
    const small = v128.or(bytes, i8x16.splat(0x20));
    const letters = inline.always(inRange(small, 0x61, 26));
    v128.store(lowered + i, v128.bitselect(small, bytes, letters));
    alphanumerics |= (<u64>i8x16.bitmask(v128.or(letters, inline.always(inRange(bytes, ZERO, 10))))) << i;
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>UNDERSCORE)), i8x16.eq(bytes, i8x16.splat(<i8>HASH)));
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

  const inText = available < WINDOW_BYTES ? bitsBelow(available) : u64.MAX_VALUE;
  alphanumerics &= inText;
  irregular &= inText;
  const window = text + from;
  let glue = joiners & (alphanumerics << 1) & (alphanumerics >> 1);
  let obstacles: u64 = 0;
  if (glue) glue = joinersThatJoin(window, glue);
  if (irregular) {
    const underscores = bytesInRange(window, UNDERSCORE, 1) & inText;
    const hashes = bytesInRange(window, HASH, 1) & inText;
    const others = irregular & ~underscores & ~hashes;
    glue |= underscores;
    obstacles = others | ((joiners | symbols | hashes) & (others >> 1)) | (hashes & (alphanumerics << 1));
  }

  // The window's last byte is undecided, as what follows it is unknown. So is a word that touches the stop.
  const words = alphanumerics | glue;
  const stop = obstacles ? <u32>ctz(obstacles) : min(available, WINDOW_BYTES - 1);
  const taken = available < WINDOW_BYTES && !obstacles ? stop : WINDOW_BYTES - <u32>clz(~words & bitsBelow(stop));
  let left = bitsBelow(taken);
  while (glue & left) {
    const word = runAround(words, <u32>ctz(glue & left));
    const before = left & bitsBelow(<u32>ctz(word));
    const count = addRuns(out, alphanumerics & before, symbols & before, from, TokenKind.Word);
    out.wordCount += count;
    if (word & alphanumerics) addGluedWord(out, window, word, glue & word, from);
    left &= ~(before | word);
  }
  out.wordCount += inline.always(addRuns(out, alphanumerics & left, symbols & left, from, TokenKind.Word));
  out.termBytes.length += taken;
  if (taken && !obstacles) return from + taken;

  let end = from + stop;
  while (end < to && load<u8>(text + end) > SPACE) end++;
  scanScalar(out, text, from + taken, end);
  return end;
}

/** A bit for each byte of the window that is one of the `count` characters from `first` on. */
function bytesInRange(window: usize, first: i32, count: i32): u64 {
  let bits: u64 = 0;
  for (let i: u32 = 0; i < WINDOW_BYTES; i += 16) {
    bits |= (<u64>i8x16.bitmask(inline.always(inRange(v128.load(window + i), first, count)))) << i;
  }
  return bits;
}

/** Of joiners between two alphanumerics. All join two digits, and `.` and `'` also two letters. */
function joinersThatJoin(window: usize, candidates: u64): u64 {
  let joining: u64 = 0;
  for (; candidates; candidates &= candidates - 1) {
    const at = window + <u32>ctz(candidates);
    const byte = <i32>load<u8>(at);
    const digits = i32(<i32>load<u8>(at - 1) <= ZERO + 9) + i32(<i32>load<u8>(at + 1) <= ZERO + 9);
    const joins = digits === 2 ? byte !== ASTERISK : digits === 0 && (byte === DOT || byte === APOSTROPHE);
    joining |= (<u64>joins) << ctz(candidates);
  }
  return joining;
}

/** The run of set bits that includes the one at `index`. */
function runAround(bits: u64, index: u32): u64 {
  const start = WINDOW_BYTES - <u32>clz(~bits & bitsBelow(index));
  return bits & ~(bits + ((<u64>1) << start));
}

/** Adds a number such as `1,250.5`, or a compound and its parts. */
function addGluedWord(out: Tokens, window: usize, word: u64, glue: u64, windowStart: u32): void {
  const start = <u32>ctz(word);
  const length = <u32>popcnt(word);
  const termOffset = out.termBytes.length + start;
  out.wordCount++;
  if (!isCompound(out.termBytes.data + termOffset, length)) {
    addRuns(out, word, 0, windowStart, TokenKind.Word);
    return;
  }
  out.add(termOffset, length, windowStart + start, windowStart + start + length, TokenKind.Compound);
  let parts = word;
  for (; glue; glue &= glue - 1) {
    if (asciiClass(load<u8>(window + <u32>ctz(glue))) !== CharClass.DigitJoiner) parts ^= glue & -glue;
  }
  addRuns(out, parts, 0, windowStart, TokenKind.Part);
}

/**
 * Adds each run of `runs` and each symbol, and returns their number. The window's lowered bytes are at the end of
 * `termBytes`.
 */
function addRuns(out: Tokens, runs: u64, symbols: u64, windowStart: u32, kind: TokenKind): u32 {
  let firstBytes = (runs & ~(runs << 1)) | symbols;
  let lastBytes = (runs & ~(runs >> 1)) | symbols;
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
    token.kind = kind;
    address += offsetof<Token>();
    firstBytes &= firstBytes - 1;
    lastBytes &= lastBytes - 1;
  }
  out.records.length += count * <u32>offsetof<Token>();
  out.count += count;
  out.positionCount = position;
  return count;
}
