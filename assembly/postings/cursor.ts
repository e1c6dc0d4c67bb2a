import { List, scratchRecord } from '../memory/arena';
import { countBelow16 } from './bitpack';
import { BlockReader, newBlockReader } from './block';
import { END, PostingList } from './format';

/**
 * Walks the postings of one term through all segments, removed documents included. It only moves forward: seeking a
 * target at or before the current document stays put. Once past the last document it rests at `END`.
 */
@unmanaged
export class Cursor {
  /** In document order. */
  lists: List<PostingList>;
  block: BlockReader;
  /** -1 before the first seek. */
  private doc: i32;
  private index: u32;
  private listIndex: u32;
  /** The first block of the current list that has not been read. */
  private nextBlock: u32;
  /** The last document of `block`, or -1. */
  private blockLast: i32;

  /** With the removed ones. */
  get docCount(): u32 {
    let count: u32 = 0;
    for (let i: u32 = 0; i < this.lists.length; i++) count += this.lists[i].docCount;
    return count;
  }

  reset(lists: List<PostingList>): void {
    this.lists = lists;
    this.rewind();
  }

  rewind(): void {
    this.doc = -1;
    this.blockLast = -1;
    this.listIndex = 0;
    this.nextBlock = 0;
  }

  /** Moves to the first document at or after `target` and returns it. */
  @inline
  seek(target: u32): u32 {
    if (this.doc < <i32>target) this.advance(target);
    return <u32>this.doc;
  }

  /** Reads a block, for a caller that goes through it with `moveTo`. */
  enter(listIndex: u32, blockIndex: u32): void {
    const block = this.block;
    block.read(this.lists[listIndex], blockIndex);
    this.listIndex = listIndex;
    this.nextBlock = blockIndex + 1;
    this.blockLast = block.docs[block.count - 1];
    this.index = 0;
  }

  @inline
  moveTo(index: u32): void {
    this.index = index;
    this.doc = this.block.docs[index];
  }

  @inline
  get frequency(): u32 {
    return this.block.frequencies[this.index];
  }

  /** The current document's positions are `block.position(i)` for the `frequency` values of `i` from here. */
  @inline
  get firstOccurrence(): u32 {
    return this.block.firstOccurrence(this.index);
  }

  private advance(target: u32): void {
    while (this.blockLast < <i32>target) {
      if (!this.enterNextCandidate(target)) {
        this.doc = END;
        return;
      }
    }
    const docs = this.block.docs;
    let group = this.index & ~15;
    while (docs[group + 15] < target) group += 16;
    const groupAddress = docs.addressOf(group);
    this.moveTo(group + inline.always(countBelow16(groupAddress, target)));
    assert(this.index < this.block.count && <u32>this.doc >= target, 'a seek fell short');
  }

  /** Reads the next block that may hold `target` or a later document. */
  private enterNextCandidate(target: u32): bool {
    for (; this.listIndex < this.lists.length; this.listIndex++) {
      const list = this.lists[this.listIndex];
      if (target < list.docLimit) {
        const blockIndex = list.blockCount > 1 ? findBlock(list, this.nextBlock, target) : this.nextBlock;
        if (blockIndex < list.blockCount) {
          this.enter(this.listIndex, blockIndex);
          return true;
        }
      }
      this.nextBlock = 0;
    }
    return false;
  }
}

/** The first block from `from` on that reaches `target`, or the block count. */
function findBlock(list: PostingList, from: u32, target: u32): u32 {
  const count = list.blockCount;
  let block = from;
  while (block + 16 < count && list.skipEntry(block + 16).lastDoc < target) block += 16;
  while (block < count && list.skipEntry(block).lastDoc < target) block++;
  return block;
}

export function newCursor(lists: List<PostingList>): Cursor {
  const cursor = scratchRecord<Cursor>();
  cursor.block = newBlockReader();
  cursor.reset(lists);
  return cursor;
}
