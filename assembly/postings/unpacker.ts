import { create, reallocate, release } from '../memory/heap';
import { Slice, sliceAt } from '../memory/vec';
import { BLOCK_SIZE, packedBytes, runValue, unpackBlock, unpackGapBlock, unpackRun } from './bitpack';
import { PostingList, WIDTH_BITS, WIDTH_MASK, WIDTHS_BYTES } from './format';
import { Postings } from './writer';

/** Undoes `writeList` for lists, one after another. A search reads single blocks, with a `BlockReader`. */
@unmanaged
export class Unpacker extends Postings {
  private docCapacity: u32;
  private positionCapacity: u32;

  clear(): void {
    this.classes = 0;
    this.docCount = 0;
    this.positionCount = 0;
  }

  /** For so many postings with one position each. Growing later would copy those that are there by then. */
  reserve(docCount: u32): void {
    if (docCount > this.docCapacity) this.growDocs(docCount);
    if (docCount > this.positionCapacity) this.growPositions(docCount);
  }

  /** Up to `mostBlocks` of the list, from `firstBlock` on. */
  append(list: PostingList, firstBlock: u32, mostBlocks: u32): void {
    const limit = this.docCount + min(list.docCount - firstBlock * BLOCK_SIZE, mostBlocks * BLOCK_SIZE);
    if (limit > this.docCapacity) this.growDocs(limit);
    let at = firstBlock ? list.blocks + list.skipEntry(firstBlock).byteOffset : list.blocks;
    let doc = firstBlock ? list.skipEntry(firstBlock - 1).lastDoc : list.firstDoc;
    for (let first = this.docCount; first < limit; first += BLOCK_SIZE) {
      const count = min(BLOCK_SIZE, limit - first);
      const docs = this.docs.from(first);
      const frequencies = this.frequencies.from(first);
      const widths = <u32>load<u16>(at);
      const gapWidth = widths & WIDTH_MASK;
      const repeatWidth = (widths >> WIDTH_BITS) & WIDTH_MASK;
      const positionWidth = widths >> (2 * WIDTH_BITS);
      const gaps = at + WIDTHS_BYTES;
      const repeats = gaps + packedBytes(count, gapWidth);
      const positions = repeats + packedBytes(count, repeatWidth);
      let occurrences: u32 = 0;
      if (count === BLOCK_SIZE) {
        unpackGapBlock(gaps, gapWidth, doc, docs);
        unpackBlock(repeats, repeatWidth, 1, frequencies);
        for (let i: u32 = 0; i < BLOCK_SIZE; i++) occurrences += frequencies[i];
        doc = docs[BLOCK_SIZE - 1];
      } else {
        for (let i: u32 = 0; i < count; i++) {
          doc += inline.always(runValue(gaps, gapWidth, i));
          const frequency = inline.always(runValue(repeats, repeatWidth, i)) + 1;
          docs[i] = doc;
          frequencies[i] = frequency;
          occurrences += frequency;
        }
      }
      const positionLimit = this.positionCount + occurrences;
      if (positionLimit > this.positionCapacity) this.growPositions(positionLimit);
      const target = this.positions.from(this.positionCount);
      inline.always(unpackRun(positions, occurrences, positionWidth, target));
      this.positionCount = positionLimit;
      at = positions + packedBytes(occurrences, positionWidth);
    }
    this.docCount = limit;
  }

  destroy(): void {
    release(this.docs.addressOf(0));
    release(this.frequencies.addressOf(0));
    release(this.positions.addressOf(0));
    release(changetype<usize>(this));
  }

  private growDocs(count: u32): void {
    this.docs = withRoom(this.docs, count);
    this.frequencies = withRoom(this.frequencies, count);
    this.docCapacity = capacityFor(count);
  }

  private growPositions(count: u32): void {
    this.positions = withRoom(this.positions, count);
    this.positionCapacity = capacityFor(count);
  }
}

function capacityFor(count: u32): u32 {
  return count + (count >> 2) + BLOCK_SIZE;
}

/** `unpackRun` may write a few values too many. */
function withRoom(values: Slice<u32>, count: u32): Slice<u32> {
  return sliceAt<u32>(reallocate(values.addressOf(0), (<u64>capacityFor(count) + 4) << 2));
}

export function newUnpacker(): Unpacker {
  return create<Unpacker>();
}
