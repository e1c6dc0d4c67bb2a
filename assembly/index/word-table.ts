// Numbers the write buffer's words as they are written, so that all that follows from a word's spelling (its term, its
// stems, its parts) is worked out once. Every token is looked up here, and cache misses are most of the cost, so a
// slot holds the word itself. The few words that do not fit a slot are kept in an ordinary table.
import { bytesEqual, MULTIPLIER } from '../memory/bytes';
import { allocate, create, release } from '../memory/heap';
import { newInterner } from '../memory/interner';
import { Slice, Vec } from '../memory/vec';
import { isAscii } from '../text/parts';
import { Token, Tokenizer, Tokens } from '../text/tokens';

// A slot is 16 bytes: the word padded with zeros, the style of its field, which is never zero, and its number in three
// bytes. A free slot is all zeros.
const SLOT_WORD_BYTES: u32 = 12;
const KEY_LANES: i32 = 0x1fff;
const STYLE_BITS: u32 = 8;
const MIN_SLOTS: u32 = 128;

/** Linear probing, at most half full. */
let slots: usize = 0;
let slotCount: u32 = 0;
let usedSlots: u32 = 0;
resetSlots(MIN_SLOTS);

/** The style, the token's kind, its term unless that is just the word in small letters, and the word. */
let otherKeys = newInterner();
const otherWords = create<Vec<u32>>();
const otherKey = create<Vec<u8>>();

/** Sixteen bytes of ones, then sixteen of zeros. */
const byteMasks = memory.data<u64>([u64.MAX_VALUE, u64.MAX_VALUE, 0, 0], 16);

export const NO_WORD: u32 = u32.MAX_VALUE;

/** Reads 16 bytes. That of a longer word is in no slot. */
function slotKeyOf(word: usize, length: u32, style: u32): v128 {
  const kept = select<u32>(length, 0, length <= SLOT_WORD_BYTES);
  return i32x4.replace_lane(v128.and(v128.load(word), v128.load(byteMasks + 16 - kept)), 3, style);
}

/** The top bits of a product are the best mixed. */
function hashOfKey(key: v128): u32 {
  const low = <u64>i64x2.extract_lane(key, 0) * MULTIPLIER;
  return <u32>(((rotl<u64>(low, 32) ^ <u64>i64x2.extract_lane(key, 1)) * MULTIPLIER) >> 38);
}

function slotAt(hash: u32): usize {
  return slots + ((hash & (slotCount - 1)) << 4);
}

function tagOf(slot: usize): u32 {
  return load<u32>(slot, SLOT_WORD_BYTES);
}

function holds(slot: usize, key: v128): bool {
  return (i8x16.bitmask(i8x16.eq(v128.load(slot), key)) & KEY_LANES) === KEY_LANES;
}

/** This loop has no branch to mispredict, so its cache misses overlap, while those of `findWord` would follow one another. */
export function prefetchSlots(hashes: Slice<u32>, count: u32): void {
  const table = slots;
  const mask = slotCount - 1;
  let tags: u32 = 0;
  for (let i: u32 = 0; i < count; i++) tags ^= tagOf(table + ((hashes[i] & mask) << 4));
  // Stored so that the loads are not optimized away.
  store<u32>(memory.data(4, 4), tags);
}

/** Writes the 16 bytes of a key for `findWord`, and returns its hash. */
export function writeKey(target: usize, word: usize, length: u32, style: u32): u32 {
  const key = inline.always(slotKeyOf(word, length, style));
  v128.store(target, key);
  return inline.always(hashOfKey(key));
}

/** `NO_WORD` if it is in no slot. */
export function findWord(key: usize, hash: u32): u32 {
  const wanted = v128.load(key);
  let slot = slotAt(hash);
  while (!inline.always(holds(slot, wanted))) {
    if (!tagOf(slot)) return NO_WORD;
    slot = slotAt(++hash);
  }
  return tagOf(slot) >> STYLE_BITS;
}

/**
 * Returns the number of a word that `findWord` did not find, which is `unused` if the word is new. Only the plain
 * tokenizer's words may take slots: others can hold zeros, or give the same bytes another term.
 */
export function internWord(
  tokens: Tokens,
  token: Token,
  word: usize,
  style: u32,
  tokenizer: Tokenizer,
  unused: u32,
): u32 {
  const isPlain = tokenizer === Tokenizer.Plain;
  const length = token.end - token.start;
  const term = tokens.termOf(token);
  const isOwnTerm = isPlain && length === token.termLength && (isAscii(word, length) || bytesEqual(word, term, length));
  if (isOwnTerm && length <= SLOT_WORD_BYTES) {
    place(i32x4.replace_lane(slotKeyOf(word, length, 0), 3, style | (unused << STYLE_BITS)));
    if (++usedSlots * 2 > slotCount) grow();
    return unused;
  }
  const termLength = isOwnTerm ? 0 : token.termLength;
  const key = otherKey.reserve(length + termLength + 24);
  store<u8>(key, style);
  store<u8>(key, token.kind | (tokenizer << 4), 1);
  store<u32>(key, termLength, 2);
  copyWord(key + 6, term, termLength);
  copyWord(key + 6 + termLength, word, length);
  const id = otherKeys.intern(key, 6 + termLength + length);
  if (id === otherWords.length) otherWords.push(unused);
  return otherWords[id];
}

/** For so few bytes `memory.copy` is slow. This may copy up to 15 more. */
export function copyWord(target: usize, word: usize, length: u32): void {
  for (let at: u32 = 0; at < length; at += 16) v128.store(target + at, v128.load(word + at));
}

function place(entry: v128): void {
  let hash = hashOfKey(i32x4.replace_lane(entry, 3, i8x16.extract_lane_u(entry, 12)));
  while (tagOf(slotAt(hash))) hash++;
  v128.store(slotAt(hash), entry);
}

function resetSlots(count: u32): void {
  slots = allocate((<u64>count) << 4);
  slotCount = count;
  memory.fill(slots, 0, count << 4);
}

function grow(): void {
  const old = slots;
  const end = old + (slotCount << 4);
  resetSlots(slotCount * 2);
  for (let slot = old; slot < end; slot += 16) if (tagOf(slot)) place(v128.load(slot));
  release(old);
}

/** Sizes the table for as many words again, so that small batches after a large one do not keep clearing it. */
export function clearWords(): void {
  release(slots);
  resetSlots(min(slotCount, max<u32>(MIN_SLOTS, 1 << (32 - clz(usedSlots * 2)))));
  usedSlots = 0;
  otherKeys.clear();
  otherWords.length = 0;
}

/** Gives back the memory of an empty table. */
export function trimWords(): void {
  clearWords();
  otherKeys.destroy();
  otherKeys = newInterner();
  otherWords.free();
  otherKey.free();
}
