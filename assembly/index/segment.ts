// A segment indexes a range of documents and never changes: sorted terms, and the posting list of each.
import { bytesEqual, compareBytes } from '../memory/bytes';
import { IS_CHECKED } from '../memory/checks';
import { create, release } from '../memory/heap';
import { NOT_FOUND, newStrings, Strings } from '../memory/interner';
import { Vec } from '../memory/vec';
import { PostingList } from '../postings/format';
import { Postings, writeList } from '../postings/writer';
import { lengths } from './documents';
import { plantRoot } from './trie';

@unmanaged
export class Segment {
  /** Its documents run from the previous segment's limit up to this. */
  docLimit: u32;
  /** Whether its lists may hold removed documents. */
  hasRemoved: bool;
  terms: Strings;
  lists: Strings;

  // What searches have worked out so far. None of it is persisted.
  /** The edges of trie.ts. */
  trie: Vec<u32>;
  /** Of match/document-sets.ts. */
  denseKeys: Vec<u64>;
  denseSets: Vec<u8>;
  /** Of match/typo-trail.ts, and how many have been begun. */
  trails: Vec<u8>;
  trailCount: u32;

  get byteLength(): u32 {
    return this.terms.bytes.length + this.lists.bytes.length;
  }

  /** With each term's two offsets. */
  get heldBytes(): u32 {
    return this.byteLength + this.terms.count * 8;
  }

  /** The term that holds this one's list: itself, or for a derived term perhaps a word with the same postings. */
  @inline
  holderOf(term: u32): u32 {
    const list = this.lists.addressOf(term);
    return load<u8>(list, 1) ? term : load<u32>(list, 2);
  }

  @inline
  openList(term: u32, list: PostingList): PostingList {
    return list.open(this.lists.addressOf(this.holderOf(term)), this.docLimit, this.hasRemoved);
  }

  /** The first term that is not below `key`. */
  lowerBound(key: usize, length: u32): u32 {
    return this.partition(key, length, 0, u32.MAX_VALUE, 0);
  }

  /** The first term from `from` on that is above `key` and does not start with it. */
  prefixLimit(key: usize, length: u32, from: u32): u32 {
    return this.partition(key, length, from, length, 1);
  }

  /** False past the last term. */
  startsWith(term: u32, key: usize, length: u32): bool {
    const terms = this.terms;
    return term < terms.count && terms.lengthOf(term) >= length && bytesEqual(terms.addressOf(term), key, length);
  }

  /** The terms before this one are words, and the rest are derived. */
  get wordLimit(): u32 {
    return this.lowerBound(memory.data<u8>([0xff, 0, 0, 0, 0, 0, 0, 0]), 1);
  }

  prepareTrie(): void {
    if (this.trie.length === 0) plantRoot(this.trie, this.wordLimit);
  }

  find(key: usize, length: u32): i32 {
    const terms = this.terms;
    const term = this.lowerBound(key, length);
    const isEqual = term < terms.count && compareBytes(terms.addressOf(term), terms.lengthOf(term), key, length) === 0;
    return isEqual ? term : NOT_FOUND;
  }

  /** Terms are added in order. */
  add(term: usize, length: u32, postings: Postings): void {
    const start = this.lists.bytes.reserve(postings.maxEncodedBytes);
    this.lists.commit(<u32>(writeList(postings, lengths.items, start) - start));
    const terms = this.terms;
    terms.push(term, length);
    if (IS_CHECKED)
      assert(terms.count < 2 || terms.isAbove(terms.count - 1, terms.count - 2), 'terms are out of order');
    assert(postings.docs[postings.docCount - 1] < this.docLimit, 'a posting lies past its segment');
  }

  finish(): void {
    this.terms.shrink();
    this.lists.shrink();
  }

  destroy(): void {
    this.terms.destroy();
    this.lists.destroy();
    this.trie.destroy();
    this.denseKeys.destroy();
    this.denseSets.destroy();
    this.trails.destroy();
    release(changetype<usize>(this));
  }

  /** The first term whose first `maxLength` bytes compare to `key` as `order` or more. */
  private partition(key: usize, length: u32, from: u32, maxLength: u32, order: i32): u32 {
    const terms = this.terms;
    let low = from;
    let high = terms.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      const term = terms.addressOf(middle);
      const termLength = min(terms.lengthOf(middle), maxLength);
      if (inline.always(compareBytes(term, termLength, key, length)) < order) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export function newSegment(docLimit: u32): Segment {
  const segment = create<Segment>();
  segment.docLimit = docLimit;
  segment.terms = newStrings();
  segment.lists = newStrings();
  segment.trie = create<Vec<u32>>();
  segment.denseKeys = create<Vec<u64>>();
  segment.denseSets = create<Vec<u8>>();
  segment.trails = create<Vec<u8>>();
  return segment;
}

/** Oldest first. */
export const segments = create<Vec<Segment>>();

/** The one that covers a sealed document. */
export function segmentOf(doc: u32): Segment {
  let index: u32 = 0;
  while (segments[index].docLimit <= doc) index++;
  return segments[index];
}

/** The first document that no segment covers. */
export function sealedDocCount(): u32 {
  return segments.length ? segments[segments.length - 1].docLimit : 0;
}
