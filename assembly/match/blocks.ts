import { Bits } from '../index/bits';
import { List, scratchRecord } from '../memory/arena';
import { Strings } from '../memory/interner';
import { Slice } from '../memory/vec';
import { BLOCK_SIZE, runValue } from '../postings/bitpack';
import { BlockReader } from '../postings/block';
import { classesOf, FieldClass, PostingList, WIDTH_MASK, WIDTHS_BYTES } from '../postings/format';
import { TermRange } from './term-range';

/** After `pick`: indexes in the block, and by such an index where the posting's positions start. */
export const picks = changetype<Slice<u32>>(memory.data((BLOCK_SIZE + 1) * 4, 16));
export const firstOccurrences = changetype<Slice<u32>>(memory.data(BLOCK_SIZE * 4, 16));

/**
 * Reads the blocks of many posting lists, one list after another, and passes over most that have none of some documents.
 * Unlike a cursor it merges nothing, so a prefix of ten thousand terms costs no memory.
 */
@unmanaged
export class BlockScan {
  block: BlockReader;
  /** The classes of the fields in which the block's occurrences count. */
  classes: u32;
  among: Bits;
  /** It reads one of the two. */
  ranges: List<TermRange> | null;
  lists: List<PostingList> | null;
  list: PostingList;
  private nextSource: u32;
  private range: TermRange;
  private nextTerm: u32;
  private termLimit: u32;
  private nextBlock: u32;
  private blockCount: u32;
  /** The first of `among` that the rest of the list can have. */
  private wanted: u32;

  /** Returns false after the last block. */
  next(): bool {
    do {
      while (this.nextBlock < this.blockCount) {
        const index = this.nextBlock++;
        if (this.blockCount > 1 && !this.wantsBlock(index)) continue;
        this.block.read(this.list, index);
        return true;
      }
    } while (this.openNextList());
    return false;
  }

  /**
   * Lists the block's postings whose documents are among the scan's in `picks`, and returns their number. Neither loop
   * has a branch to mispredict.
   */
  pick(): u32 {
    const block = this.block;
    const docs = block.docs;
    const among = this.among;
    const count = block.count;
    let pickCount: u32 = 0;
    for (let i: u32 = 0; i < count; i++) {
      picks[pickCount] = i;
      pickCount += <u32>among.has(docs[i]);
    }
    if (pickCount === 0) return 0;
    const frequencies = block.frequencies;
    for (let i: u32 = 0, last = picks[pickCount - 1], sum: u32 = 0; i <= last; sum += frequencies[i++]) {
      firstOccurrences[i] = sum;
    }
    return pickCount;
  }

  @inline
  private wantsBlock(index: u32): bool {
    const first = index ? this.list.skipEntry(index - 1).lastDoc + 1 : this.list.firstDoc;
    if (index === 0 || this.wanted < first) this.wanted = this.among.next(first);
    return this.wanted <= this.list.skipEntry(index).lastDoc;
  }

  private openNextList(): bool {
    const lists = this.lists;
    if (!lists) {
      if (!this.openNextTerm(changetype<List<TermRange>>(this.ranges))) return false;
    } else if (this.nextSource < lists.length) this.list = lists[this.nextSource++];
    else return false;
    this.nextBlock = 0;
    this.blockCount = this.list.blockCount;
    return true;
  }

  @inline
  private openNextTerm(ranges: List<TermRange>): bool {
    const list = this.list;
    while (this.nextTerm < this.termLimit || this.enterNextRange(ranges)) {
      const segment = this.range.segment;
      const term = this.firstWanted(segment.lists, this.nextTerm, this.termLimit);
      this.nextTerm = term + 1;
      if (term === this.termLimit) continue;
      segment.openList(term, list);
      const present = classesOf(segment.lists.addressOf(term));
      const allowed = this.range.classesFor(term);
      this.classes = present & ~allowed ? allowed : FieldClass.Any;
      if (present & allowed) return true;
    }
    return false;
  }

  /** Most terms are in a few documents, none of which is wanted. */
  @inline
  private firstWanted(lists: Strings, from: u32, limit: u32): u32 {
    const bytes = lists.bytes.data;
    const offsets = lists.offsets.items;
    const among = this.among;
    let term = from;
    for (; term < limit; term++) {
      const list = bytes + offsets[term];
      if (inline.always(mayHaveAny(list, among))) break;
    }
    return term;
  }

  private enterNextRange(ranges: List<TermRange>): bool {
    if (this.nextSource === ranges.length) return false;
    this.range = ranges[this.nextSource++];
    this.nextTerm = this.range.first;
    this.termLimit = this.range.limit;
    return true;
  }
}

/** Looks only into a list of less than a block, whose first document's number takes up to three bytes. */
function mayHaveAny(list: usize, among: Bits): bool {
  const count = <u32>load<u8>(list, 1);
  const varint = load<u32>(list, 2);
  const length = (ctz(~varint & 0x808080) >> 3) + 1;
  if (count - 1 >= BLOCK_SIZE - 1 || length > 3) return true;
  const digits = varint & ((1 << (length << 3)) - 1);
  let doc = (digits & 0x7f) | ((digits >> 1) & 0x3f80) | ((digits >> 2) & 0x1fc000);
  const block = list + 2 + length;
  const gaps = block + WIDTHS_BYTES;
  const width = <u32>load<u8>(block) & WIDTH_MASK;
  for (let i: u32 = 1; !among.has(doc); i++) {
    if (i === count) return false;
    doc += inline.always(runValue(gaps, width, i));
  }
  return true;
}

export function scanRanges(ranges: List<TermRange>, among: Bits, block: BlockReader): BlockScan {
  const scan = newScan(among, block);
  scan.ranges = ranges;
  scan.list = scratchRecord<PostingList>();
  return scan;
}

export function scanLists(lists: List<PostingList>, among: Bits, block: BlockReader): BlockScan {
  const scan = newScan(among, block);
  scan.lists = lists;
  return scan;
}

function newScan(among: Bits, block: BlockReader): BlockScan {
  const scan = scratchRecord<BlockScan>();
  scan.among = among;
  scan.block = block;
  scan.classes = FieldClass.Any;
  return scan;
}
