// Finds the terms within a few edits of a pattern. The sorted dictionary is walked as a trie, with one row of the
// edit-distance table for each level; swapping two neighbours is one edit. While an edit is left every child is
// tried. After that only the pattern's own characters can go on, and each is found by binary search.
import { Segment } from '../index/segment';
import { STEM_MARK } from '../index/stems';
import { List } from '../memory/arena';
import { Slice, sliceAt } from '../memory/vec';
import { MAX_TERM_BYTES } from '../text/tokens';
import { addCompletions, addWord, TermRange } from './expand';
import { Pattern } from './plan';

const MAX_EDITS: u32 = 2;
const ROW_LENGTH: u32 = MAX_TERM_BYTES + 1;

// A character is kept as its UTF-8 bytes, first byte highest, so that characters sort as terms do.
const wanted = changetype<Slice<u32>>(memory.data(MAX_TERM_BYTES * 4, 16));
const rows = memory.data((MAX_TERM_BYTES + MAX_EDITS + 2) * ROW_LENGTH, 16);

let found = changetype<List<TermRange>>(0);
let segment = changetype<Segment>(0);
let pattern = changetype<Pattern>(0);
let wantedCount: u32 = 0;

function byteLengthOf(character: u32): u32 {
  return max<u32>(1, min<u32>(clz(~character), 4));
}

/** `available` is at least 1. */
function characterAt(address: usize, available: u32): u32 {
  const bytes = bswap(load<u32>(address));
  return bytes & (u32.MAX_VALUE << (32 - (min(byteLengthOf(bytes), available) << 3)));
}

function characterOf(term: u32, byteOffset: u32): u32 {
  const terms = segment.terms;
  const address = terms.addressOf(term) + byteOffset;
  const first = <u32>load<u8>(address);
  return first < 0x80 ? first << 24 : characterAt(address, terms.lengthOf(term) - byteOffset);
}

function rowAt(depth: u32): Slice<u8> {
  return sliceAt<u8>(rows + depth * ROW_LENGTH);
}

export function walkWithTypos(ranges: List<TermRange>, within: Segment, sought: Pattern): void {
  found = ranges;
  segment = within;
  pattern = sought;
  wantedCount = 0;
  for (let at: u32 = 0; at < sought.length && wantedCount < MAX_TERM_BYTES; at += byteLengthOf(wanted[wantedCount++])) {
    wanted[wantedCount] = characterAt(sought.text + at, sought.length - at);
  }
  const row = rowAt(0);
  for (let i: u32 = 0; i <= wantedCount; i++) row[i] = <u8>i;
  const count = within.terms.count;
  walk(0, firstFrom(0, count, 0, (<u32>STEM_MARK) << 24), 0, 0, 0, 0);
}

/** The terms from `first` to `limit` share `depth` characters in `byteOffset` bytes, the last being `previous`. */
function walk(first: u32, limit: u32, byteOffset: u32, depth: u32, previous: u32, leastEdits: u32): void {
  const maxEdits = pattern.maxEdits;
  const row = rowAt(depth);
  const isMatch = row[wantedCount] <= maxEdits;
  if (isMatch && pattern.isPrefix) {
    addCompletions(found, segment, first, limit, pattern);
    return;
  }
  for (; first < limit && segment.terms.lengthOf(first) <= byteOffset; first++) {
    if (isMatch) addWord(found, segment, first);
  }
  if (leastEdits < maxEdits) {
    while (first < limit) first = descend(first, limit, byteOffset, depth, previous, characterOf(first, byteOffset));
    return;
  }
  const from = depth > maxEdits ? depth - maxEdits - 1 : 0;
  const to = min(wantedCount, depth + maxEdits + 1);
  for (let i = from; i < to && first < limit; i++) {
    if (!canGoOn(i, depth, previous) || isTriedBefore(from, i, depth, previous)) continue;
    const child = firstFrom(first, limit, byteOffset, wanted[i]);
    if (child < limit && characterOf(child, byteOffset) === wanted[i]) {
      descend(child, limit, byteOffset, depth, previous, wanted[i]);
    }
  }
}

/** Whether the pattern's `i`th character can come next at no cost: in its place, or completing a swap. */
function canGoOn(i: u32, depth: u32, previous: u32): bool {
  if (rowAt(depth)[i] <= pattern.maxEdits) return true;
  return depth > 0 && i + 1 < wantedCount && wanted[i + 1] === previous && rowAt(depth - 1)[i] < pattern.maxEdits;
}

function isTriedBefore(from: u32, i: u32, depth: u32, previous: u32): bool {
  for (let j = from; j < i; j++) if (wanted[j] === wanted[i] && canGoOn(j, depth, previous)) return true;
  return false;
}

/** Walks the child that starts at term `first`, and returns the term after it. */
function descend(first: u32, limit: u32, byteOffset: u32, depth: u32, previous: u32, character: u32): u32 {
  let low = first;
  let step: u32 = 1;
  for (; low + step < limit && characterOf(low + step, byteOffset) === character; step <<= 2) low += step;
  const childLimit = max(low + 1, firstFrom(low + 1, min(low + step, limit), byteOffset, character + 1));
  const leastEdits = fillRow(depth + 1, previous, character);
  if (leastEdits <= pattern.maxEdits) {
    walk(first, childLimit, byteOffset + byteLengthOf(character), depth + 1, character, leastEdits);
  }
  return childLimit;
}

/** The first term whose character at `byteOffset` is at least `character`. */
function firstFrom(low: u32, high: u32, byteOffset: u32, character: u32): u32 {
  for (let count = high - low; count > 0; ) {
    const half = count >> 1;
    const term = low + half;
    const isBelow = inline.always(characterOf(term, byteOffset)) < character;
    low = select(term + 1, low, isBelow);
    count = select(count - half - 1, half, isBelow);
  }
  return low;
}

/** Returns the least entry of the row. */
function fillRow(depth: u32, previous: u32, character: u32): u32 {
  const row = rowAt(depth);
  const above = rowAt(depth - 1);
  let left = depth;
  let least = depth;
  row[0] = <u8>depth;
  for (let i: u32 = 1; i <= wantedCount; i++) {
    let edits = min(min(left, <u32>above[i]) + 1, <u32>above[i - 1] + <u32>(wanted[i - 1] !== character));
    if (wanted[i - 1] === previous && i > 1 && depth > 1 && wanted[i - 2] === character) {
      edits = min(edits, <u32>rowAt(depth - 2)[i - 2] + 1);
    }
    row[i] = <u8>edits;
    left = edits;
    least = min(least, edits);
  }
  return least;
}
