// Finds the terms within one or two edits of a pattern; swapping two neighbours is one edit. Each segment's trie is walked
// with a Levenshtein automaton whose states are the bits of one number.
//
// After `depth` characters of a term, only the pattern's starts of `depth - 2` to `depth + 2` characters can be within two
// edits. Byte `e` of a state has a bit for each of these five, set if that start is within `e` edits.
//
// One walk finds both the whole words and the words that start so, since an unfinished word wants both.
import { Segment, segments } from '../index/segment';
import { bitOf, branch, byteLengthOf, characterAt, edgeAt, FEW_TERMS, NO_CHARACTER } from '../index/trie';
import { List, newList, scratchRecord, zeroedSlice } from '../memory/arena';
import { bytesEqual } from '../memory/bytes';
import { Slice, Vec } from '../memory/vec';
import { Pattern } from '../plan/plan';
import { MAX_TERM_BYTES } from '../text/tokens';
import { addCompletions, addWord, TermRange } from './term-range';
import { keepTrail, Stretch, stretchesFor } from './typo-trail';

/** The bit of the start that is as long as the term so far. */
const CENTRE: u32 = 2;
const BAND: u32 = 0x1f;
const EACH_BYTE: u32 = 0x010101;
/** Nothing has been read, and each edit can drop one of the pattern's characters. */
const FIRST_STATE: u32 = 0x1c0c04;

/** `walks` are those that the run has made. */
export function addTypos(found: List<TermRange>, pattern: Pattern, walks: List<TypoWalk>): void {
  let index: u32 = 0;
  while (index < walks.length && !walks[index].serves(pattern)) index++;
  if (index === walks.length) walks.push(walkFor(pattern));
  const ranges = pattern.isPrefix ? walks[index].completions : walks[index].words;
  for (let i: u32 = 0; i < ranges.length; i++) found.push(ranges[i]);
}

function walkFor(pattern: Pattern): TypoWalk {
  assert(pattern.maxEdits <= CENTRE, 'more edits than the band has room for');
  const walk = scratchRecord<TypoWalk>();
  walk.words = newList<TermRange>();
  walk.completions = newList<TermRange>();
  walk.pattern = pattern;
  walk.levels = (BAND * EACH_BYTE) >> ((CENTRE - pattern.maxEdits) << 3);
  walk.wanted = zeroedSlice<u32>(pattern.length + 4 * CENTRE + 1);
  walk.wantedBits = zeroedSlice<u32>(pattern.length + 4 * CENTRE + 2);
  for (let at: u32 = 0; at < pattern.length && walk.wantedCount < MAX_TERM_BYTES; ) {
    const character = characterAt(pattern.text + at, pattern.length - at);
    walk.wantedBits[CENTRE + walk.wantedCount] = bitOf(character);
    walk.wanted[CENTRE + walk.wantedCount++] = character;
    at += byteLengthOf(character);
  }
  for (let i: u32 = 0; i < segments.length; i++) {
    const segment = segments[i];
    const earlierCount = walk.completions.length;
    segment.prepareTrie();
    walk.segment = segment;
    walk.stretch = stretchesFor(segment, pattern);
    walk.visit(0, 0, 0, FIRST_STATE & walk.statesAt(0), 0);
    keepTrail(segment, pattern, walk.completions, earlierCount);
  }
  return walk;
}

@unmanaged
export class TypoWalk {
  words: List<TermRange>;
  completions: List<TermRange>;
  pattern: Pattern;
  segment: Segment;
  /** The first that the walk has not passed, of those where matches can be. */
  stretch: Stretch;
  /** The pattern's characters from `CENTRE` on, and around them none. */
  wanted: Slice<u32>;
  wantedBits: Slice<u32>;
  wantedCount: u32;
  /** The bits of the numbers of edits that are allowed. */
  levels: u32;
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

  /** The bits that a state can have: no start is longer than the pattern. */
  @inline
  statesAt(depth: u32): u32 {
    const count = min<u32>(this.wantedCount + CENTRE + 1 - depth, 5);
    return (((1 << count) - 1) * EACH_BYTE) & this.levels;
  }

  /**
   * The edge's terms share `depth` characters in `byteOffset` bytes. `swaps` are the bits that the next character sets if
   * it is the first of two that have changed places.
   */
  visit(index: u32, byteOffset: u32, depth: u32, state: u32, swaps: u32): void {
    const segment = this.segment;
    const edges = segment.trie;
    const first = edgeAt(edges, index).first;
    const limit = edgeAt(edges, index + 1).first;
    if (limit - first <= FEW_TERMS) {
      for (let term = first; term < limit; term++) this.readTerm(term, byteOffset, depth, state, swaps);
      return;
    }
    const wasCompleted = this.isCompleted;
    if (this.isMatch(state, depth)) {
      if (!wasCompleted) addCompletions(this.completions, this.pattern, segment, first, limit);
      if (segment.terms.lengthOf(first) <= byteOffset) addWord(this.words, this.pattern, segment, first);
      this.isCompleted = true;
    }
    const followers = this.followersOf(state, swaps, depth);
    let next = edgeAt(edges, index).onward;
    if (next === 0) next = branch(edges, segment.terms, index, byteOffset);
    for (let character = edgeAt(edges, next).character; character !== NO_CHARACTER; ) {
      if (followers & bitOf(character) && this.mayLeadToMatches(edges, next)) {
        const equal = this.compare(character, depth);
        const after = this.step(state, swaps, equal, depth);
        const swapsNext = swapsAfter(state, equal);
        const canGoOn = edgeAt(edges, next).followers & this.followersOf(after, swapsNext, depth + 1);
        if (canGoOn || this.isMatch(after, depth + 1)) {
          this.visit(next, byteOffset + byteLengthOf(character), depth + 1, after, swapsNext);
        }
      }
      character = edgeAt(edges, ++next).character;
    }
    this.isCompleted = wasCompleted;
  }

  @inline
  private mayLeadToMatches(edges: Vec<u32>, index: u32): bool {
    while (this.stretch.limit <= edgeAt(edges, index).first) this.stretch = this.stretch.next;
    return this.stretch.first < edgeAt(edges, index + 1).first;
  }

  @inline
  private readTerm(term: u32, byteOffset: u32, depth: u32, state: u32, swaps: u32): void {
    const segment = this.segment;
    const text = segment.terms.addressOf(term);
    const length = segment.terms.lengthOf(term);
    for (let isListed = this.isCompleted; state; depth++) {
      if (this.isMatch(state, depth)) {
        if (!isListed) addCompletions(this.completions, this.pattern, segment, term, term + 1);
        if (byteOffset >= length) addWord(this.words, this.pattern, segment, term);
        isListed = true;
      }
      if (byteOffset >= length) break;
      const available = length - byteOffset;
      const address = text + byteOffset;
      const character = inline.always(characterAt(address, available));
      const equal = this.compare(character, depth);
      const after = this.step(state, swaps, equal, depth);
      swaps = swapsAfter(state, equal);
      state = after;
      byteOffset += byteLengthOf(character);
    }
  }

  /** The bits of the characters that can come next. With no edit to spare, those are only the pattern's own. */
  @inline
  private followersOf(state: u32, swaps: u32, depth: u32): u32 {
    const levels = this.levels;
    const starts = (state | (swaps >> 1)) >> (this.pattern.maxEdits << 3);
    const bits = this.wantedBits.from(depth);
    let followers = select<u32>(u32.MAX_VALUE, 0, state & (levels >> 8));
    followers |= (bits[0] & -(starts & 1)) | (bits[1] & -((starts >> 1) & 1)) | (bits[2] & -((starts >> 2) & 1));
    return followers | (bits[3] & -((starts >> 3) & 1)) | (bits[4] & -((starts >> 4) & 1));
  }

  /** Whether the whole pattern is among the starts. */
  @inline
  private isMatch(state: u32, depth: u32): bool {
    const bit = this.wantedCount + CENTRE - depth;
    return bit < 5 && (state & (EACH_BYTE << bit)) !== 0;
  }

  /** A bit for each start that the character continues. */
  @inline
  private compare(character: u32, depth: u32): u32 {
    const next = this.wanted.addressOf(depth);
    return (
      i32x4.bitmask(i32x4.eq(v128.load(next), i32x4.splat(character))) | (u32(load<u32>(next, 16) === character) << 4)
    );
  }

  /** Zero if no term that goes on so can match. */
  @inline
  private step(state: u32, swaps: u32, equal: u32, depth: u32): u32 {
    const matched = (state & (equal * EACH_BYTE)) | (swaps & ((equal << 1) * EACH_BYTE));
    const replacedOrAdded = ((state | (state >> 1)) & (BAND * EACH_BYTE)) << 8;
    const read = matched | replacedOrAdded;
    // Each further edit can drop one of the pattern's characters.
    return (read | (read << 9) | (read << 18)) & this.statesAt(depth + 1);
  }
}

function swapsAfter(state: u32, equal: u32): u32 {
  return (state & ((equal >> 1) * EACH_BYTE)) << 8;
}
