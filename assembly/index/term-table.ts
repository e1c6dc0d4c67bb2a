// The write buffer's terms. Every word that is indexed is looked up here, and cache misses are most of the cost, so
// a slot holds the term itself: a hit touches one cache line, unless the term is long.
import { bytesEqual, hashBytes, MULTIPLIER } from '../memory/bytes';
import { allocate, release } from '../memory/heap';
import { newStrings } from '../memory/interner';
import { Slice } from '../memory/vec';

// A slot is 16 bytes: the term's first 11 bytes padded with zeros, its length (saturating), its number plus one in
// three bytes, and the classes of the fields that it has occurred in. A free slot is all zeros.
const HEAD_BYTES: u32 = 11;
const TAG_OFFSET: usize = 12;
const NUMBER_MASK: u32 = 0xffffff;
const CLASSES_SHIFT: u32 = 24;
const MIN_SLOTS: u32 = 128;

export const termTexts = newStrings();
/** Linear probing, at most half full. */
let slots: usize = 0;
let slotCount: u32 = 0;
resetSlots(MIN_SLOTS);

/** Sixteen bytes of ones, then sixteen of zeros. */
const byteMasks = memory.data<u64>([u64.MAX_VALUE, u64.MAX_VALUE, 0, 0], 16);

/** The first twelve bytes of the term's slot. May read 16 bytes at `text`. */
function keyOf(text: usize, length: u32): v128 {
  const head = v128.and(v128.load(text), v128.load(byteMasks + 16 - min(length, HEAD_BYTES)));
  return i8x16.replace_lane(head, 11, <i8>min<u32>(length, 0xff));
}

function hashOfKey(key: v128): u32 {
  const mixed = (<u64>i64x2.extract_lane(key, 0) * MULTIPLIER) ^ <u64>(<u32>i32x4.extract_lane(key, 2));
  return <u32>(((mixed ^ (mixed >> 32)) * MULTIPLIER) >> 32);
}

function slotAt(hash: u32): usize {
  return slots + ((hash & (slotCount - 1)) << 4);
}

function tagOf(slot: usize): u32 {
  return load<u32>(slot, TAG_OFFSET);
}

/**
 * Brings the term's slot into the cache; the result means nothing. A loop over this has no branch to mispredict, so
 * its cache misses overlap, while those of `internTerm` would follow one another.
 */
export function prefetchTerm(text: usize, length: u32): u32 {
  const key = inline.always(keyOf(text, length));
  return tagOf(slotAt(inline.always(hashOfKey(key))));
}

/** Returns the term's number. */
export function internTerm(text: usize, length: u32, classes: u32): u32 {
  const key = inline.always(keyOf(text, length));
  let hash = length > HEAD_BYTES ? hashBytes(text, length) : inline.always(hashOfKey(key));
  let slot = slotAt(hash);
  for (; tagOf(slot); slot = slotAt(++hash)) {
    const isSameKey = (i32x4.bitmask(i32x4.eq(v128.load(slot), key)) & 7) === 7;
    if (isSameKey && (length <= HEAD_BYTES || hasText(slot, text, length))) break;
  }
  const tag = tagOf(slot);
  if (tag && !((classes << CLASSES_SHIFT) & ~tag)) return (tag & NUMBER_MASK) - 1;
  return record(slot, key, text, length, classes);
}

function hasText(slot: usize, text: usize, length: u32): bool {
  const term = (tagOf(slot) & NUMBER_MASK) - 1;
  return termTexts.lengthOf(term) === length && bytesEqual(termTexts.addressOf(term), text, length);
}

/** For a term that is new, or new to a class of field. */
function record(slot: usize, key: v128, text: usize, length: u32, classes: u32): u32 {
  if (!tagOf(slot)) termTexts.push(text, length);
  const tag = (tagOf(slot) ? tagOf(slot) : termTexts.count) | (classes << CLASSES_SHIFT);
  v128.store(slot, i32x4.replace_lane(key, 3, tag));
  if (termTexts.count * 2 > slotCount) grow();
  return (tag & NUMBER_MASK) - 1;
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
  for (let from = old; from < end; from += 16) {
    if (!tagOf(from)) continue;
    const term = (tagOf(from) & NUMBER_MASK) - 1;
    const isLong = load<u8>(from, HEAD_BYTES) > HEAD_BYTES;
    let hash = isLong ? hashBytes(termTexts.addressOf(term), termTexts.lengthOf(term)) : hashOfKey(v128.load(from));
    while (tagOf(slotAt(hash))) hash++;
    v128.store(slotAt(hash), v128.load(from));
  }
  release(old);
}

/** Writes each term's classes at its number plus one. The first byte is left with no meaning. */
export function copyClasses(classes: Slice<u8>): void {
  for (let slot = slots, end = slots + (slotCount << 4); slot < end; slot += 16) {
    classes[tagOf(slot) & NUMBER_MASK] = <u8>(tagOf(slot) >> CLASSES_SHIFT);
  }
}

/** Sizes the table for as many terms again, so that small batches after a large one do not keep clearing it. */
export function clearTerms(): void {
  const wanted = max<u32>(MIN_SLOTS, 1 << (32 - clz(termTexts.count * 2)));
  termTexts.clear();
  release(slots);
  resetSlots(min(wanted, slotCount));
}

/** Gives back the memory of an empty table. */
export function trimTerms(): void {
  clearTerms();
  termTexts.shrink();
}
