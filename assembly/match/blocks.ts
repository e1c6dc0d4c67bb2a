import { Bits } from '../index/bits';
import { List, scratchRecord } from '../memory/arena';
import { BlockReader } from '../postings/block';
import { classesOf, FieldClass, PostingList } from '../postings/format';
import { TermRange } from './term-range';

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
      const term = this.nextTerm++;
      segment.openList(term, list);
      // Half of all terms are in one document.
      if (list.docCount === 1 && !this.among.has(list.firstDoc)) continue;
      const present = classesOf(segment.lists.addressOf(term));
      const allowed = this.range.classesFor(term);
      this.classes = present & ~allowed ? allowed : FieldClass.Any;
      if (present & allowed) return true;
    }
    return false;
  }

  private enterNextRange(ranges: List<TermRange>): bool {
    if (this.nextSource === ranges.length) return false;
    this.range = ranges[this.nextSource++];
    this.nextTerm = this.range.first;
    this.termLimit = this.range.limit;
    return true;
  }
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
