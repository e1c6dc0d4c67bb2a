import { scratch } from '../memory/arena';
import { IS_CHECKED } from '../memory/checks';
import { Slice, sliceAt } from '../memory/vec';
import { BLOCK_SIZE, packedBytes, runValue, unpackBlock, unpackGapBlock } from './bitpack';
import { END, PostingList, WIDTH_BITS, WIDTH_MASK, WIDTHS_BYTES } from './format';

/** A `BlockReader` is followed in memory by its two arrays. */
const FIELDS_BYTES: usize = 48;
export const BLOCK_READER_BYTES: usize = FIELDS_BYTES + 2 * BLOCK_SIZE * 4;

/** One block of a posting list. Documents are decoded at once, frequencies when first needed, positions singly. */
@unmanaged
export class BlockReader {
  count: u32;
  private packedFrequencies: usize;
  private frequencyWidth: u32;
  private hasFrequencies: bool;
  packedPositions: usize;
  positionWidth: u32;
  /** The occurrences of the first `summedCount` documents. */
  private summedCount: u32;
  private summedOccurrences: u32;

  /** Padded with `END` to a multiple of 16. */
  @inline
  get docs(): Slice<u32> {
    return sliceAt<u32>(changetype<usize>(this) + FIELDS_BYTES);
  }

  @inline
  get frequencies(): Slice<u32> {
    if (!this.hasFrequencies) this.unpackFrequencies();
    return sliceAt<u32>(this.docs.addressOf(BLOCK_SIZE));
  }

  read(list: PostingList, blockIndex: u32): void {
    assert(blockIndex < list.blockCount, 'a block past the end of its list');
    const block = blockIndex ? list.blocks + list.skipEntry(blockIndex).byteOffset : list.blocks;
    const base = blockIndex ? list.skipEntry(blockIndex - 1).lastDoc : list.firstDoc;
    const count = min(BLOCK_SIZE, list.docCount - blockIndex * BLOCK_SIZE);
    const widths = <u32>load<u16>(block);
    const gaps = block + WIDTHS_BYTES;
    const gapWidth = widths & WIDTH_MASK;
    this.count = count;
    this.frequencyWidth = (widths >> WIDTH_BITS) & WIDTH_MASK;
    this.positionWidth = widths >> (2 * WIDTH_BITS);
    this.packedFrequencies = gaps + packedBytes(count, gapWidth);
    this.packedPositions = this.packedFrequencies + packedBytes(count, this.frequencyWidth);
    this.hasFrequencies = false;
    this.summedCount = 0;
    this.summedOccurrences = 0;

    const docs = this.docs;
    if (count === BLOCK_SIZE) {
      unpackGapBlock(gaps, gapWidth, base, docs);
      return;
    }
    const padding = docs.addressOf(count & ~15);
    for (let at: usize = 0; at < 64; at += 16) v128.store(padding + at, i32x4.splat(END));
    for (let i: u32 = 0, doc = base; i < count; i++) {
      doc += inline.always(runValue(gaps, gapWidth, i));
      docs[i] = doc;
    }
  }

  /** Where the positions of the block's `index`th document start. `index` must not decrease between calls. */
  @inline
  firstOccurrence(index: u32): u32 {
    if (IS_CHECKED) assert(index >= this.summedCount && index <= this.count, 'positions are read out of order');
    const frequencies = this.frequencies;
    let sum = this.summedOccurrences;
    for (let i = this.summedCount; i < index; i++) sum += frequencies[i];
    this.summedCount = index;
    this.summedOccurrences = sum;
    return sum;
  }

  @inline
  position(occurrence: u32): u32 {
    const source = this.packedPositions;
    const width = this.positionWidth;
    return inline.always(runValue(source, width, occurrence));
  }

  private unpackFrequencies(): void {
    const frequencies = sliceAt<u32>(this.docs.addressOf(BLOCK_SIZE));
    const source = this.packedFrequencies;
    const width = this.frequencyWidth;
    const count = this.count;
    if (count === BLOCK_SIZE) unpackBlock(source, width, 1, frequencies);
    else for (let i: u32 = 0; i < count; i++) frequencies[i] = inline.always(runValue(source, width, i)) + 1;
    this.hasFrequencies = true;
  }
}

export function newBlockReader(): BlockReader {
  return changetype<BlockReader>(scratch(BLOCK_READER_BYTES));
}
