// Upper bounds on what a term can add to a score: over all its documents, over a block, and for each posting.
import { lengths } from '../index/documents';
import { Slice } from '../memory/vec';
import { BLOCK_SIZE } from '../postings/bitpack';
import { BlockReader } from '../postings/block';
import { PostingList } from '../postings/format';
import { query, Term } from '../search/plan';
import { cursorOf } from '../search/terms';
import { blockSaturation, leastPenaltyPerWord, MAX_SATURATION, markSaturating } from './bm25';
import { maxStrength, PROXIMITY_BONUS, tierScore } from './text';

/** Covers rounding, the 32-bit arithmetic of the vector filter included. */
const SLACK: f64 = 1.00002;

/** Times a saturation or a tier's score, a bound on the term's share of a document's total. */
export function boundFactor(term: Term): f64 {
  const bonus = query.isText && query.clauses.length > 1 ? 1 + PROXIMITY_BONUS : 1;
  return term.clause.weight * bonus * SLACK;
}

function ceilingOf(term: Term): f64 {
  return query.isText ? tierScore(term, maxStrength(Infinity)) : MAX_SATURATION;
}

export function blockBound(term: Term, list: PostingList, blockIndex: u32): f64 {
  if (list.blockCount === 1) return ceilingOf(term);
  const entry = list.skipEntry(blockIndex);
  if (!query.isText) return blockSaturation(entry);
  return tierScore(term, maxStrength(entry.maxFrequency === 0xffff ? Infinity : <f64>entry.maxFrequency));
}

/** Does not expand a term that has a ceiling of its own. */
export function termBound(term: Term): f64 {
  if (term.damping > 0) return (term.floor + term.gain / term.damping) * boundFactor(term);
  // With nothing to compare it to, the bound is not worth a pass over the skip entries.
  const isAlone = query.clauses.length === 1 && term.clause.terms.length === 1;
  if (isAlone || (query.isText && term.patterns[0].isPrefix)) return ceilingOf(term) * boundFactor(term);
  const lists = cursorOf(term, query.candidates).lists;
  let bound: f64 = 0;
  for (let i: u32 = 0; i < lists.length; i++) {
    for (let block: u32 = 0; block < lists[i].blockCount; block++) {
      const candidate = blockBound(term, lists[i], block);
      if (candidate > bound) bound = candidate;
    }
  }
  return bound * boundFactor(term);
}

/** A bit for each posting of a block. */
export const marks = changetype<Slice<u16>>(memory.data(BLOCK_SIZE / 8, 16));

/** Marks the postings whose bound reaches `wanted`, and perhaps some past the end of the block. */
export function markPromising(term: Term, block: BlockReader, wanted: f64): void {
  v128.store(marks.addressOf(0), i32x4.splat(-1));
  if (wanted <= 0) return;
  if (!query.isText) {
    markSaturating(
      block.docs,
      block.frequencies,
      block.count,
      lengths.items,
      <f32>leastPenaltyPerWord,
      <f32>wanted,
      marks,
    );
    return;
  }
  // Strength stops rising after a few occurrences, so the search for the least that will do is short.
  let frequency: u32 = 1;
  while (frequency < 8 && tierScore(term, maxStrength(<f64>frequency)) < wanted) frequency++;
  if (frequency === 1) return;
  const frequencies = block.frequencies;
  const least = i32x4.splat(frequency);
  for (let group: u32 = 0; group < block.count; group += 16) {
    let bits = 0;
    for (let i: u32 = 0; i < 16; i += 4) {
      bits |= i32x4.bitmask(i32x4.ge_s(v128.load(frequencies.addressOf(group + i)), least)) << i;
    }
    marks[group >> 4] = <u16>bits;
  }
}
