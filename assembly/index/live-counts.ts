// How many live documents a posting list has. Part of the index: counts of long lists are kept by the list's address
// until the next removal or merge.
import { Slice } from '../memory/vec';
import { BlockReader } from '../postings/block';
import { PostingList } from '../postings/format';
import { Bits, liveDocuments } from './bits';
import { removalEpoch } from './removal';

const KEPT_COUNTS: u32 = 1024;
const keys = changetype<Slice<u64>>(memory.data(KEPT_COUNTS * 8, 16));
const counts = changetype<Slice<u32>>(memory.data(KEPT_COUNTS * 4, 16));

/** `visible` holds only live documents. */
export function countVisible(list: PostingList, visible: Bits, block: BlockReader): u32 {
  return visible === liveDocuments() ? liveCountOfList(list, block) : countAmong(list, visible, block);
}

function liveCountOfList(list: PostingList, block: BlockReader): u32 {
  if (!list.hasRemoved) return list.docCount;
  if (list.blockCount === 1) return countAmong(list, liveDocuments(), block);
  const key = ((<u64>removalEpoch) << 32) | list.blocks;
  const slot = ((<u32>list.blocks * 0x9e3779b1) >> 16) % KEPT_COUNTS;
  if (keys[slot] !== key) {
    keys[slot] = key;
    counts[slot] = countAmong(list, liveDocuments(), block);
  }
  return counts[slot];
}

function countAmong(list: PostingList, set: Bits, block: BlockReader): u32 {
  let count: u32 = 0;
  for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
    block.read(list, blockIndex);
    for (let i: u32 = 0; i < block.count; i++) count += <u32>set.has(block.docs[i]);
  }
  return count;
}
