// Upper bounds on what a form can add to a score: over all its documents, over a block, and for each posting.
import { lengths } from '../index/documents';
import { cursorOf } from '../match/cursors';
import { Slice } from '../memory/vec';
import { Form } from '../plan/plan';
import { BlockReader } from '../postings/block';
import { PostingList } from '../postings/format';
import { MAX_SATURATION, markSaturating } from './bm25';
import { ClauseScorer, Scorer } from './scorer';
import { maxStrength, PROXIMITY_BONUS, tierScore } from './text';

/** Covers rounding, the 32-bit arithmetic of `markPromising` included. */
const SLACK: f64 = 1.00002;

/** Times a clause's score, a bound on its share of a document's total. */
export function boundFactor(scorer: Scorer): f64 {
  return (scorer.isText && scorer.clauseCount > 1 ? 1 + PROXIMITY_BONUS : 1) * SLACK;
}

function ceilingOf(scorer: Scorer, form: Form): f64 {
  return scorer.isText ? tierScore(form, maxStrength(Infinity)) : MAX_SATURATION;
}

/** Before the clause's weight and `boundFactor`. */
export function blockBound(scorer: Scorer, form: Form, list: PostingList, blockIndex: u32): f64 {
  if (list.blockCount === 1) return ceilingOf(scorer, form);
  const entry = list.skipEntry(blockIndex);
  if (!scorer.isText) return scorer.bm25.blockSaturation(entry);
  return tierScore(form, maxStrength(entry.maxFrequency === 0xffff ? Infinity : <f64>entry.maxFrequency));
}

/** On its share of a document's total. It does not expand a form that has a ceiling of its own. */
export function formBound(scorer: Scorer, word: ClauseScorer, formIndex: u32): f64 {
  const matcher = word.matcher.forms[formIndex];
  const form = matcher.form;
  const factor = word.weight * boundFactor(scorer);
  if (form.damping > 0) return form.ceiling * factor;
  // With nothing to compare it to, the bound is not worth a pass over the skip entries.
  const isAlone = scorer.clauseCount === 1 && word.matcher.formCount === 1;
  if (isAlone || (scorer.isText && form.patterns[0].isPrefix)) return ceilingOf(scorer, form) * factor;
  const lists = cursorOf(scorer.run, matcher, scorer.run.candidates).lists;
  let bound: f64 = 0;
  for (let i: u32 = 0; i < lists.length; i++) {
    for (let block: u32 = 0; block < lists[i].blockCount; block++) {
      const candidate = blockBound(scorer, form, lists[i], block);
      if (candidate > bound) bound = candidate;
    }
  }
  return bound * factor;
}

/** Sets a bit for each posting whose bound reaches `wanted`, and perhaps some past the end of the block. */
export function markPromising(scorer: Scorer, form: Form, block: BlockReader, wanted: f64, marks: Slice<u16>): void {
  v128.store(marks.addressOf(0), i32x4.splat(-1));
  if (wanted <= 0) return;
  if (!scorer.isText) {
    const perWord = <f32>scorer.bm25.leastPenaltyPerWord;
    markSaturating(block.docs, block.frequencies, block.count, lengths.items, perWord, <f32>wanted, marks);
    return;
  }
  // Strength stops rising after a few occurrences, so the search for the least that will do is short.
  let frequency: u32 = 1;
  while (frequency < 8 && tierScore(form, maxStrength(<f64>frequency)) < wanted) frequency++;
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
