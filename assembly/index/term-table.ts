// The write buffer's terms. Every word that is indexed is looked up here, so a hit touches just two cache lines: a
// slot, and an entry that holds the term's first 16 bytes. Entries are in order of first use, which packs the
// common words together.
import { bytesEqual, hashBytes, MULTIPLIER } from '../memory/bytes';
import { create } from '../memory/heap';
import { newStrings } from '../memory/interner';
import { Vec } from '../memory/vec';

const HEAD_BYTES: u32 = 16;
const ENTRY_BYTES: u32 = 32;
const MIN_SLOTS: u32 = 256;

@unmanaged
export class TermEntry {
  /** Padded with zeros. */
  head: v128;
  length: u32;
  hash: u32;
  /** Of its occurrences. */
  count: u32;
  classes: u32;
}

export const termTexts = newStrings();
const entries = create<Vec<u8>>();
/** A term's number plus one, or 0 where free. Linear probing, at most a quarter full. */
const slots = create<Vec<u32>>();
slots.padTo(MIN_SLOTS);

/** Sixteen bytes of ones, then sixteen of zeros. */
const headMasks = memory.data<u64>([u64.MAX_VALUE, u64.MAX_VALUE, 0, 0], 16);

export function termEntry(term: u32): TermEntry {
  return changetype<TermEntry>(entries.data + term * ENTRY_BYTES);
}

/** May read 16 bytes at `text`. */
function headOf(text: usize, length: u32): v128 {
  return v128.and(v128.load(text), v128.load(headMasks + HEAD_BYTES - min(length, HEAD_BYTES)));
}

function hashOfHead(head: v128): u32 {
  const mixed = (<u64>i64x2.extract_lane(head, 0) * MULTIPLIER) ^ <u64>i64x2.extract_lane(head, 1);
  return <u32>(((mixed ^ (mixed >> 32)) * MULTIPLIER) >> 32);
}

const prefetched = memory.data(4);

/**
 * Brings the term's slot and entry into the cache. A loop over this has no branch to mispredict, so its cache misses
 * overlap, while those of `internTerm` would follow one another.
 */
export function prefetchTerm(text: usize, length: u32): void {
  const head = inline.always(headOf(text, length));
  const found = slots[inline.always(hashOfHead(head)) & (slots.length - 1)];
  store<u32>(prefetched, termEntry(max<u32>(found, 1) - 1).length);
}

/** Returns the term's number. */
export function internTerm(text: usize, length: u32): u32 {
  const head = inline.always(headOf(text, length));
  const hash = length > HEAD_BYTES ? hashBytes(text, length) : inline.always(hashOfHead(head));
  const mask = slots.length - 1;
  let index = hash & mask;
  let found = slots[index];
  for (; found; found = slots[index]) {
    const entry = termEntry(found - 1);
    const isSameHead = !v128.any_true(v128.xor(entry.head, head)) && entry.length === length;
    if (isSameHead && (length <= HEAD_BYTES || bytesEqual(termTexts.addressOf(found - 1), text, length))) break;
    index = (index + 1) & mask;
  }
  return found ? found - 1 : addTerm(text, length, head, hash, index);
}

function addTerm(text: usize, length: u32, head: v128, hash: u32, slot: u32): u32 {
  const term = termTexts.count;
  termTexts.push(text, length);
  entries.reserve(ENTRY_BYTES);
  entries.length += ENTRY_BYTES;
  const entry = termEntry(term);
  entry.head = head;
  entry.length = length;
  entry.hash = hash;
  entry.count = 0;
  entry.classes = 0;
  slots[slot] = term + 1;
  if (term * 4 >= slots.length) resize(slots.length * 2);
  return term;
}

function resize(slotCount: u32): void {
  slots.length = 0;
  slots.padTo(slotCount);
  for (let term: u32 = 0; term < termTexts.count; term++) {
    let index = termEntry(term).hash & (slotCount - 1);
    while (slots[index]) index = (index + 1) & (slotCount - 1);
    slots[index] = term + 1;
  }
}

/** Sizes the table for as many terms again, so that small batches after a large one do not keep clearing it. */
export function clearTerms(): void {
  const slotCount = max<u32>(MIN_SLOTS, 1 << (32 - clz(termTexts.count * 4)));
  termTexts.clear();
  entries.length = 0;
  resize(min(slotCount, slots.length));
}

/** Gives back the memory of an empty table. */
export function trimTerms(): void {
  termTexts.shrink();
  entries.free();
  slots.free();
  slots.padTo(MIN_SLOTS);
}
