// Finds a typed word where it is written as several: "icecream" in "ice cream", "dont" in "don't". Every way to cut it
// into terms of a segment is tried as a phrase. Among the parts of words, all pieces stand at one position.
import { Bits, newBits } from '../index/bits';
import { DERIVED_PREFIX_BYTES } from '../index/derived';
import { countVisible } from '../index/live-counts';
import { Segment, segments } from '../index/segment';
import { List, markScratch, newList, scratch, scratchRecord, scratchSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { newPattern } from '../plan/builder';
import { Pattern, PatternKind, SPLIT_WIDTH_BITS } from '../plan/plan';
import { newCursor } from '../postings/cursor';
import { END, PostingList } from '../postings/format';
import { isContinuation } from '../text/utf8';
import { addPrefixed } from './expand';
import { newPhraseMatcher, PhraseMatcher } from './phrase';
import { Run } from './run';
import { TermRange } from './term-range';
import { newUnion, noLists, Union, unite } from './union';

/** As many as a telephone number has. At most one of them is a single character. */
const MAX_PIECES: u32 = 5;
/** Or all are, as in "U.S.S.R." */
const MAX_INITIALS: u32 = 1 << SPLIT_WIDTH_BITS;
/** In a shorter word no number is cut: "12" is not "1 2". */
export const LEAST_CUT_NUMBER_BYTES: u32 = 5;

/**
 * With a prefix for a pattern, the last piece is one too. That is tried only if no word starts with the text, or
 * "there" would find "the rest", and every keystroke would pay for a prefix of one letter.
 */
export function listsOfSplit(run: Run, pattern: Pattern, among: Bits): List<PostingList> {
  if (pattern.isPrefix && startsAWord(run, pattern)) return newList<PostingList>();
  const mark = markScratch();
  const search = scratchRecord<SplitSearch>();
  search.run = run;
  search.among = among;
  search.isUnfinished = pattern.isPrefix;
  search.markBytes = pattern.isDerived ? DERIVED_PREFIX_BYTES : 0;
  search.text = pattern.text + search.markBytes;
  search.length = pattern.length - search.markBytes;
  search.key = scratch(pattern.length);
  memory.copy(search.key, pattern.text, search.markBytes);
  search.piecesFrom = scratchSlice<List<Piece> | null>(search.length);
  search.chosen = scratchSlice<Piece>(MAX_INITIALS);
  for (let i: u32 = 0; i < segments.length; i++) search.searchSegment(segments[i]);
  const union = search.union;
  return union ? union.finish(mark) : noLists(mark);
}

function startsAWord(run: Run, pattern: Pattern): bool {
  const list = scratchRecord<PostingList>();
  for (let i: u32 = 0; i < segments.length; i++) {
    const segment = segments[i];
    let term = segment.lowerBound(pattern.text, pattern.length);
    for (; segment.startsWith(term, pattern.text, pattern.length); term++) {
      if (countVisible(segment.openList(term, list), run.plan.visible, run.block) > 0) return true;
    }
  }
  return false;
}

/** A stretch of the text that is a term. */
@unmanaged
class Piece {
  end: u32;
  isSingle: bool;
  /** Of the one term. */
  lists: List<PostingList>;
}

@unmanaged
class SplitSearch {
  run: Run;
  among: Bits;
  isUnfinished: bool;
  text: usize;
  length: u32;
  /** Room for a piece, after the `markBytes` that every term of its kind starts with. */
  key: usize;
  markBytes: u32;
  /** By offset, once they have been looked up in the segment. */
  piecesFrom: Slice<List<Piece> | null>;
  chosen: Slice<Piece>;
  /** Both are made when the first cut is found, which for most words is never. */
  union: Union | null;
  private phrase: PhraseMatcher;
  private segment: Segment;

  searchSegment(segment: Segment): void {
    this.segment = segment;
    memory.fill(this.piecesFrom.addressOf(0), 0, <usize>this.length * sizeof<usize>());
    this.cutFrom(0, 0, 0);
  }

  /** `count` pieces have been chosen up to `start`, and `singles` of them are one character. */
  private cutFrom(start: u32, count: u32, singles: u32): void {
    if (this.isUnfinished && count > 0 && !(singles && this.isLastCharacter(start))) this.matchUnfinished(count, start);
    const pieces = this.piecesAt(start);
    for (let i: u32 = 0; i < pieces.length; i++) {
      const piece = pieces[i];
      const singlesNow = singles + <u32>piece.isSingle;
      const isLast = piece.end === this.length;
      const areWords = singlesNow <= 1 && count + <u32>!isLast < MAX_PIECES;
      const areInitials = !this.isUnfinished && singlesNow === count + 1 && count + <u32>!isLast < MAX_INITIALS;
      if (!areWords && !areInitials) continue;
      this.chosen[count] = piece;
      if (!isLast) this.cutFrom(piece.end, count + 1, singlesNow);
      else if (count > 0 && !this.isUnfinished) this.gather(this.phraseOf(count + 1));
    }
  }

  private piecesAt(start: u32): List<Piece> {
    const known = this.piecesFrom[start];
    if (known) return known;
    const pieces = newList<Piece>();
    const segment = this.segment;
    const key = this.keyFrom(start);
    for (let end = start + 1, characters = 0; end <= this.length; end++) {
      if (end < this.length && isContinuation(load<u8>(this.text + end))) continue;
      characters++;
      const keyLength = this.markBytes + end - start;
      const term = segment.lowerBound(key, keyLength);
      if (!segment.startsWith(term, key, keyLength)) break;
      if (segment.terms.lengthOf(term) !== keyLength || this.cutsShortNumber(end)) continue;
      const piece = scratchRecord<Piece>();
      piece.end = end;
      piece.isSingle = characters === 1;
      piece.lists = newList<PostingList>();
      piece.lists.push(segment.openList(term, scratchRecord<PostingList>()));
      pieces.push(piece);
    }
    this.piecesFrom[start] = pieces;
    return pieces;
  }

  private isLastCharacter(start: u32): bool {
    let end = start + 1;
    while (end < this.length && isContinuation(load<u8>(this.text + end))) end++;
    return end === this.length;
  }

  private keyFrom(start: u32): usize {
    memory.copy(this.key + this.markBytes, this.text + start, this.length - start);
    return this.key;
  }

  private cutsShortNumber(at: u32): bool {
    if (at === this.length || this.length >= LEAST_CUT_NUMBER_BYTES) return false;
    return <u32>load<u8>(this.text + at - 1) - 0x30 < 10 && <u32>load<u8>(this.text + at) - 0x30 < 10;
  }

  /** Of the first `count` chosen pieces. */
  private phraseOf(count: u32): PhraseMatcher {
    if (!this.union) this.prepare();
    const phrase = this.phrase;
    phrase.wordCount = count;
    for (let i: u32 = 0; i < count; i++) phrase.cursors[i].reset(this.chosen[i].lists);
    return phrase;
  }

  private prepare(): void {
    this.union = newUnion(this.among, true, this.run.block);
    this.phrase = newPhraseMatcher(MAX_INITIALS, null);
    for (let i: u32 = 0; i < MAX_INITIALS; i++) {
      this.phrase.cursors[i] = newCursor(newList<PostingList>());
      this.phrase.distances[i] = this.markBytes ? 0 : i;
    }
  }

  private gather(phrase: PhraseMatcher): void {
    changetype<Union>(this.union).gatherPhrase(phrase, SPLIT_WIDTH_BITS, phrase.distances[phrase.wordCount - 1]);
  }

  /** The completions of the rest are united only for the documents that have the chosen pieces. */
  private matchUnfinished(count: u32, start: u32): void {
    const ranges = newList<TermRange>();
    addPrefixed(ranges, newPattern(this.text + start, this.length - start, 0, PatternKind.Prefix), this.segment);
    if (ranges.length === 0) return;
    const head = this.phraseOf(count);
    let doc = head.seek(0, this.among);
    if (doc === END) return;
    const withHead = newBits();
    for (; doc !== END; doc = head.seek(doc + 1, this.among)) withHead.add(doc);
    this.chosen[count] = scratchRecord<Piece>();
    this.chosen[count].lists = unite(ranges, withHead, true, this.run.block);
    withHead.recycle();
    this.gather(this.phraseOf(count + 1));
  }
}
