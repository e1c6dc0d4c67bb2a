// Upper bounds on what a clause can add to AppSearch's score: over all its documents, over a block, and for each posting.
import { lengths } from '../index/documents';
import { Slice } from '../memory/vec';
import { BlockReader } from '../postings/block';
import { PostingList } from '../postings/format';
import { MAX_SATURATION, markSaturating } from './bm25';
import { ClauseScorer, Scorer } from './scorer';

/** Covers rounding, the 32-bit arithmetic of `markPromising` included. */
export const SLACK: f64 = 1.00002;

/** Before the clause's weight and `SLACK`. */
export function blockBound(scorer: Scorer, list: PostingList, blockIndex: u32): f64 {
  return list.blockCount === 1 ? MAX_SATURATION : scorer.bm25.blockSaturation(list.skipEntry(blockIndex));
}

/** On its share of a document's total. */
export function clauseBound(scorer: Scorer, word: ClauseScorer): f64 {
  const factor = word.weight * SLACK;
  // With nothing to compare it to, the bound is not worth a pass over the skip entries.
  if (scorer.clauseCount === 1) return MAX_SATURATION * factor;
  const lists = word.cursor.lists;
  let bound: f64 = 0;
  for (let i: u32 = 0; i < lists.length; i++) {
    for (let block: u32 = 0; block < lists[i].blockCount; block++) {
      const candidate = blockBound(scorer, lists[i], block);
      if (candidate > bound) bound = candidate;
    }
  }
  return bound * factor;
}

/** Sets a bit for each posting whose bound reaches `wanted`, and perhaps some past the end of the block. */
export function markPromising(scorer: Scorer, block: BlockReader, wanted: f64, marks: Slice<u16>): void {
  v128.store(marks.addressOf(0), i32x4.splat(-1));
  if (wanted <= 0) return;
  const perWord = <f32>scorer.bm25.leastPenaltyPerWord;
  markSaturating(block.docs, block.frequencies, block.count, lengths.items, perWord, <f32>wanted, marks);
}
