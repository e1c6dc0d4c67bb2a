// Finds the terms within a few edits of a pattern. The sorted dictionary is walked as a trie, with one row of the
// edit-distance table for each level; swapping two neighbours is one edit. While an edit is left every child is
// tried. After that only the pattern's own characters can go on, and each is found by binary search.
//
// One walk finds both the whole words and the words that start so, since an unfinished word wants both.
import { Segment, segments } from '../index/segment';
import { List, newList, scratch, scratchRecord, scratchSlice } from '../memory/arena';
import { bytesEqual } from '../memory/bytes';
import { Strings } from '../memory/interner';
import { Slice, sliceAt } from '../memory/vec';
import { Pattern } from '../plan/plan';
import { MAX_TERM_BYTES } from '../text/tokens';
import { addCompletions, addWord, TermRange } from './term-range';

/** `walks` are those that the run has made. */
export function addTypos(found: List<TermRange>, pattern: Pattern, walks: List<TypoWalk>): void {
  let index: u32 = 0;
  while (index < walks.length && !walks[index].serves(pattern)) index++;
  if (index === walks.length) walks.push(walkFor(pattern));
  const ranges = pattern.isPrefix ? walks[index].completions : walks[index].words;
  for (let i: u32 = 0; i < ranges.length; i++) found.push(ranges[i]);
}

function walkFor(pattern: Pattern): TypoWalk {
  const walk = scratchRecord<TypoWalk>();
  walk.words = newList<TermRange>();
  walk.completions = newList<TermRange>();
  walk.pattern = pattern;
  walk.maxEdits = pattern.maxEdits;
  walk.wanted = scratchSlice<u32>(pattern.length);
  for (let at: u32 = 0; at < pattern.length && walk.wantedCount < MAX_TERM_BYTES; ) {
    const character = characterAt(pattern.text + at, pattern.length - at);
    walk.wanted[walk.wantedCount++] = character;
    at += byteLengthOf(character);
  }
  walk.rows = scratch((walk.wantedCount + pattern.maxEdits + 2) * (walk.wantedCount + 1));
  for (let i: u32 = 0; i <= walk.wantedCount; i++) walk.rowAt(0)[i] = <u8>i;
  for (let i: u32 = 0; i < segments.length; i++) {
    walk.segment = segments[i];
    walk.visit(0, segments[i].wordLimit, 0, 0, 0, 0);
  }
  return walk;
}

@unmanaged
export class TypoWalk {
  words: List<TermRange>;
  completions: List<TermRange>;
  pattern: Pattern;
  maxEdits: u32;
  segment: Segment;
  /** The pattern's characters. Each is kept as its UTF-8 bytes, first byte highest, so that they sort as terms do. */
  wanted: Slice<u32>;
  wantedCount: u32;
  rows: usize;
  /** Whether the walk is below a node whose terms have all been listed as completions. */
  private isCompleted: bool;

  serves(pattern: Pattern): bool {
    const own = this.pattern;
    return (
      own.maxEdits === pattern.maxEdits &&
      own.length === pattern.length &&
      bytesEqual(own.text, pattern.text, own.length)
    );
  }

  @inline
  rowAt(depth: u32): Slice<u8> {
    return sliceAt<u8>(this.rows + depth * (this.wantedCount + 1));
  }

  /** The terms from `first` to `limit` share `depth` characters in `byteOffset` bytes, the last being `previous`. */
  visit(first: u32, limit: u32, byteOffset: u32, depth: u32, previous: u32, leastEdits: u32): void {
    const maxEdits = this.maxEdits;
    const terms = this.segment.terms;
    const wanted = this.wanted;
    const isMatch = this.rowAt(depth)[this.wantedCount] <= maxEdits;
    if (isMatch && !this.isCompleted) {
      addCompletions(this.completions, this.pattern, this.segment, first, limit);
      this.isCompleted = true;
      this.visit(first, limit, byteOffset, depth, previous, leastEdits);
      this.isCompleted = false;
      return;
    }
    for (; first < limit && terms.lengthOf(first) <= byteOffset; first++) {
      if (isMatch) addWord(this.words, this.pattern, this.segment, first);
    }
    if (leastEdits < maxEdits) {
      while (first < limit) {
        const character = inline.always(characterOf(terms, first, byteOffset));
        first = this.descend(first, limit, byteOffset, depth, previous, character);
      }
      return;
    }
    const from = depth > maxEdits ? depth - maxEdits - 1 : 0;
    const to = min(this.wantedCount, depth + maxEdits + 1);
    for (let i = from; i < to && first < limit; i++) {
      if (!this.canGoOn(i, depth, previous) || this.isTriedBefore(from, i, depth, previous)) continue;
      const child = firstFrom(terms, first, limit, byteOffset, wanted[i]);
      if (child < limit && characterOf(terms, child, byteOffset) === wanted[i]) {
        this.descend(child, limit, byteOffset, depth, previous, wanted[i]);
      }
    }
  }

  /** Whether the pattern's `i`th character can come next at no cost: in its place, or completing a swap. */
  private canGoOn(i: u32, depth: u32, previous: u32): bool {
    if (this.rowAt(depth)[i] <= this.maxEdits) return true;
    const completesSwap = depth > 0 && i + 1 < this.wantedCount && this.wanted[i + 1] === previous;
    return completesSwap && this.rowAt(depth - 1)[i] < this.maxEdits;
  }

  private isTriedBefore(from: u32, i: u32, depth: u32, previous: u32): bool {
    for (let j = from; j < i; j++)
      if (this.wanted[j] === this.wanted[i] && this.canGoOn(j, depth, previous)) return true;
    return false;
  }

  /** Visits the child that starts at term `first`, and returns the term after it. */
  private descend(first: u32, limit: u32, byteOffset: u32, depth: u32, previous: u32, character: u32): u32 {
    const terms = this.segment.terms;
    let low = first;
    let step: u32 = 1;
    for (; low + step < limit; step <<= 2) {
      const term = low + step;
      if (inline.always(characterOf(terms, term, byteOffset)) !== character) break;
      low = term;
    }
    const high = min(low + step, limit);
    // Most children are one term, and need no search.
    const childLimit = high > low + 1 ? firstFrom(terms, low + 1, high, byteOffset, character + 1) : low + 1;
    const leastEdits = this.fillRow(depth + 1, previous, character);
    if (leastEdits <= this.maxEdits) {
      this.visit(first, childLimit, byteOffset + byteLengthOf(character), depth + 1, character, leastEdits);
    }
    return childLimit;
  }

  /** Returns the least entry of the row. */
  private fillRow(depth: u32, previous: u32, character: u32): u32 {
    assert(depth <= this.wantedCount + this.maxEdits + 1, 'the walk went deeper than a match can be');
    const wanted = this.wanted;
    const row = this.rowAt(depth);
    const above = this.rowAt(depth - 1);
    let left = depth;
    let least = depth;
    row[0] = <u8>depth;
    for (let i: u32 = 1, count = this.wantedCount; i <= count; i++) {
      let edits = min(min(left, <u32>above[i]) + 1, <u32>above[i - 1] + <u32>(wanted[i - 1] !== character));
      if (wanted[i - 1] === previous && i > 1 && depth > 1 && wanted[i - 2] === character) {
        edits = min(edits, <u32>this.rowAt(depth - 2)[i - 2] + 1);
      }
      row[i] = <u8>edits;
      left = edits;
      least = min(least, edits);
    }
    return least;
  }
}

function byteLengthOf(character: u32): u32 {
  return max<u32>(1, min<u32>(clz(~character), 4));
}

/** `available` is at least 1. */
function characterAt(address: usize, available: u32): u32 {
  const bytes = bswap(load<u32>(address));
  return bytes & (u32.MAX_VALUE << (32 - (min(byteLengthOf(bytes), available) << 3)));
}

function characterOf(terms: Strings, term: u32, byteOffset: u32): u32 {
  const address = terms.addressOf(term) + byteOffset;
  const first = <u32>load<u8>(address);
  return first < 0x80 ? first << 24 : characterAt(address, terms.lengthOf(term) - byteOffset);
}

/** The first term whose character at `byteOffset` is at least `character`. */
function firstFrom(terms: Strings, low: u32, high: u32, byteOffset: u32, character: u32): u32 {
  for (let count = high - low; count > 0; ) {
    const half = count >> 1;
    const term = low + half;
    const isBelow = inline.always(characterOf(terms, term, byteOffset)) < character;
    low = select(term + 1, low, isBelow);
    count = select(count - half - 1, half, isBelow);
  }
  return low;
}
