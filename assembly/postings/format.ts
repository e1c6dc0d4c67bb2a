// The posting list of one term. Persisted, unaligned, and free of absolute addresses, so a merge may copy it.
//
//     list   = field classes (1 byte), document count (varint), first document (varint), [skip entries], blocks
//     block  = widths (2 bytes), document gaps, frequencies minus one, positions
//
// Only a list of several blocks has skip entries. All blocks but the last hold 128 documents. Gaps and frequencies of
// a full block are packed in lanes, those of a shorter one as runs. Positions are a run of absolute values, so any of
// them can be read without the rest. A position counts through all the strings of its document; the document's
// extents say which value it falls in.
//
// In a segment, a derived term may instead name another term whose list it shares (index/sharing.ts).
import { BLOCK_SIZE } from './bitpack';

/** Greater than every document. */
export const END: u32 = 0x7fffffff;

/** How a field matches. A list starts with the union over its occurrences. */
export const enum FieldClass {
  ExactOnly = 1,
  Prefix = 2,
  VerbatimPrefix = 4,
  Any = 7,
}

/**
 * One per block: 16 bytes. The last three fields bound the block's BM25 scores whatever the average length becomes:
 * a score rises with the frequency and falls with length per occurrence.
 */
@unmanaged
export class SkipEntry {
  lastDoc: u32;
  /** From the first block. */
  byteOffset: u32;
  /** Of the documents with one occurrence. Saturates. */
  minLength: u16;
  /** 0xffff stands for that or more. */
  maxFrequency: u16;
  /** Of the documents with several. */
  minLengthPerOccurrence: f32;
}

export const WIDTH_BITS: u32 = 5;
export const WIDTH_MASK: u32 = 31;
export const WIDTHS_BYTES: usize = 2;

export function blockCountOf(docCount: u32): u32 {
  return (docCount + BLOCK_SIZE - 1) / BLOCK_SIZE;
}

export function writeVarint(target: usize, value: u32): usize {
  for (; value >= 0x80; value >>= 7) store<u8>(target++, value | 0x80);
  store<u8>(target, value);
  return target + 1;
}

/** A list's header, decoded. */
@unmanaged
export class PostingList {
  docCount: u32;
  blockCount: u32;
  firstDoc: u32;
  /** Above the list's documents, and at most the first of any list that follows it. */
  docLimit: u32;
  /** Whether some of the documents may have been removed. */
  hasRemoved: bool;
  skipEntries: usize;
  blocks: usize;

  open(address: usize, docLimit: u32, hasRemoved: bool): PostingList {
    this.docLimit = docLimit;
    this.hasRemoved = hasRemoved;
    this.blocks = address + 1;
    this.docCount = this.readVarint();
    this.firstDoc = this.readVarint();
    this.blockCount = blockCountOf(this.docCount);
    this.skipEntries = this.blocks;
    if (this.blockCount > 1) this.blocks += this.blockCount * offsetof<SkipEntry>();
    return this;
  }

  @inline
  skipEntry(blockIndex: u32): SkipEntry {
    return changetype<SkipEntry>(this.skipEntries + blockIndex * offsetof<SkipEntry>());
  }

  @inline
  private readVarint(): u32 {
    let value: u32 = 0;
    let byte: u32 = 0x80;
    for (let shift: u32 = 0; byte & 0x80; shift += 7) {
      byte = load<u8>(this.blocks++);
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }
}

export function classesOf(list: usize): u32 {
  return load<u8>(list);
}
