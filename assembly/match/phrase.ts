import { extentAt, firstExtentOf } from '../index/documents';
import { scratchRecord, scratchSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Node } from '../plan/plan';
import { Cursor } from '../postings/cursor';

/** Returned in place of a position. */
export const NO_PHRASE: u32 = u32.MAX_VALUE;

/** Finds the places in a document where the words of a phrase stand at their distances. */
@unmanaged
export class PhraseMatcher {
  node: Node;
  /** By word. The owner sets them. */
  cursors: Slice<Cursor>;
  /** By word: the next of its occurrences to try. */
  nextOccurrences: Slice<u32>;

  @inline
  get wordCount(): u32 {
    return this.node.children.length;
  }

  /** From the first word. */
  @inline
  distanceOf(word: u32): u32 {
    return this.node.children[word].offset - this.node.children[0].offset;
  }

  /** The position of the first word in the first such place, or `NO_PHRASE`. All cursors are at `doc`. */
  first(doc: u32): u32 {
    for (let word: u32 = 0; word < this.wordCount; word++) this.nextOccurrences[word] = 0;
    return this.next(doc);
  }

  next(doc: u32): u32 {
    const lead = this.cursors[0];
    const allowedFields = this.node.children[0].allowedFields;
    const first = lead.firstOccurrence;
    for (let at = this.nextOccurrences[0], count = lead.frequency; at < count; at++) {
      const position = lead.block.position(first + at);
      let word: u32 = 1;
      while (word < this.wordCount && this.reaches(word, position + this.distanceOf(word))) word++;
      if (word < this.wordCount) continue;
      if (allowedFields && !allowedFields[extentAt(firstExtentOf(doc), position).field]) continue;
      this.nextOccurrences[0] = at + 1;
      return position;
    }
    return NO_PHRASE;
  }

  /** Moves through the word's positions up to `wanted`, and says whether it is one of them. */
  private reaches(word: u32, wanted: u32): bool {
    const cursor = this.cursors[word];
    const first = cursor.firstOccurrence;
    for (let at = this.nextOccurrences[word], count = cursor.frequency; at < count; at++) {
      const position = cursor.block.position(first + at);
      if (position < wanted) continue;
      this.nextOccurrences[word] = at;
      return position === wanted;
    }
    this.nextOccurrences[word] = cursor.frequency;
    return false;
  }
}

export function newPhraseMatcher(node: Node): PhraseMatcher {
  const matcher = scratchRecord<PhraseMatcher>();
  matcher.node = node;
  matcher.cursors = scratchSlice<Cursor>(node.children.length);
  matcher.nextOccurrences = scratchSlice<u32>(node.children.length);
  return matcher;
}
