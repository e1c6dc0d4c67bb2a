import { Bits } from '../index/bits';
import { Extent, extentAt, firstExtentOf } from '../index/documents';
import { scratchRecord, scratchSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Node } from '../plan/plan';
import { runValue } from '../postings/bitpack';
import { Cursor } from '../postings/cursor';
import { END } from '../postings/format';

/** Returned in place of a position. */
export const NO_PHRASE: u32 = u32.MAX_VALUE;

/** A word that is frequent in a document is passed this many occurrences at a time. */
const STRIDE: u32 = 8;

/** The positions of one word in a document that have not been passed. 16 bytes. */
@unmanaged
class Positions {
  packed: usize;
  width: u32;
  next: u32;
  limit: u32;

  /** Moves up to `wanted`, and says whether it is one of them. */
  @inline
  reach(wanted: u32): bool {
    const packed = this.packed;
    const width = this.width;
    const limit = this.limit;
    let at = this.next;
    while (at + STRIDE < limit && inline.always(runValue(packed, width, at + STRIDE)) < wanted) at += STRIDE;
    while (at < limit && inline.always(runValue(packed, width, at)) < wanted) at++;
    this.next = at;
    return at < limit && inline.always(runValue(packed, width, at)) === wanted;
  }
}

/** Finds the places in a document where the words of a phrase stand at their distances. */
@unmanaged
export class PhraseMatcher {
  wordCount: u32;
  /** By word: its cursor, and its distance from the first. The owner sets them. */
  cursors: Slice<Cursor>;
  distances: Slice<u32>;
  allowedFields: Slice<u8> | null;
  /** By word. */
  positions: Slice<v128>;
  /** The cursors again, so that a common word's blocks are read only for documents that have the rare ones. */
  rarestFirst: Slice<Cursor>;
  /** The word with the fewest occurrences in the document. */
  private lead: u32;
  /** That of the place found last, if fields are limited. */
  private extent: Extent;

  /** Moves to the first of the `candidates`, from `from` on, that has the phrase, and returns it or `END`. Begin at 0. */
  seek(from: u32, candidates: Bits): u32 {
    if (from === 0) this.orderByRarity();
    for (let doc = candidates.next(from); doc !== END; ) {
      let furthest = doc;
      for (let i: u32 = 0; i < this.wordCount && furthest === doc; i++) furthest = this.rarestFirst[i].seek(doc);
      if (furthest === END) break;
      if (furthest === doc && this.first(doc) !== NO_PHRASE) return doc;
      doc = candidates.next(max(furthest, doc + 1));
    }
    return END;
  }

  /** The position of the first word in the first such place, or `NO_PHRASE`. All cursors are at `doc`. */
  first(doc: u32): u32 {
    let lead: u32 = 0;
    let least = u32.MAX_VALUE;
    for (let word: u32 = 0; word < this.wordCount; word++) {
      const cursor = this.cursors[word];
      const positions = this.positionsOf(word);
      const frequency = cursor.frequency;
      positions.packed = cursor.block.packedPositions;
      positions.width = cursor.block.positionWidth;
      positions.next = cursor.firstOccurrence;
      positions.limit = positions.next + frequency;
      lead = select(word, lead, frequency < least);
      least = min(least, frequency);
    }
    this.lead = lead;
    if (this.allowedFields) this.extent = firstExtentOf(doc);
    return this.next();
  }

  next(): u32 {
    const lead = this.lead;
    const leading = this.positionsOf(lead);
    const packed = leading.packed;
    const width = leading.width;
    const distances = this.distances;
    const allowedFields = this.allowedFields;
    for (let at = leading.next; at < leading.limit; at++) {
      const own = inline.always(runValue(packed, width, at));
      if (own < distances[lead]) continue;
      const position = own - distances[lead];
      let word: u32 = 0;
      while (word < this.wordCount && (word === lead || this.positionsOf(word).reach(position + distances[word])))
        word++;
      if (word < this.wordCount) continue;
      if (allowedFields) this.extent = extentAt(this.extent, position);
      if (allowedFields && !allowedFields[this.extent.field]) continue;
      leading.next = at + 1;
      return position;
    }
    return NO_PHRASE;
  }

  private orderByRarity(): void {
    const ordered = this.rarestFirst;
    for (let i: u32 = 0; i < this.wordCount; i++) {
      let to = i;
      for (; to > 0 && ordered[to - 1].docCount > this.cursors[i].docCount; to--) ordered[to] = ordered[to - 1];
      ordered[to] = this.cursors[i];
    }
  }

  @inline
  private positionsOf(word: u32): Positions {
    return changetype<Positions>(this.positions.addressOf(word));
  }
}

export function newPhraseMatcher(wordCount: u32, allowedFields: Slice<u8> | null): PhraseMatcher {
  const matcher = scratchRecord<PhraseMatcher>();
  matcher.wordCount = wordCount;
  matcher.allowedFields = allowedFields;
  matcher.cursors = scratchSlice<Cursor>(wordCount);
  matcher.rarestFirst = scratchSlice<Cursor>(wordCount);
  matcher.distances = scratchSlice<u32>(wordCount);
  matcher.positions = scratchSlice<v128>(wordCount);
  return matcher;
}

/** All but its cursors. */
export function matcherOfPhrase(node: Node): PhraseMatcher {
  const words = node.children;
  const matcher = newPhraseMatcher(words.length, words[0].allowedFields);
  for (let i: u32 = 0; i < words.length; i++) matcher.distances[i] = words[i].offset - words[0].offset;
  return matcher;
}
