// The best of the documents that lack a main word of the text. They have no placement, so their words' frequencies alone
// bound their scores. The lists are read one after another into a bound for each document, which is cheaper than probing
// the many words of prose. The documents with the highest bounds are scored first, and set a threshold that few others reach.
import { Bits, newBits } from '../index/bits';
import { docCount } from '../index/documents';
import { blocksOf } from '../match/cursors';
import { scratchRecord, zeroedSlice } from '../memory/arena';
import { Grade, Plan, Role } from '../plan/plan';
import { END } from '../postings/format';
import { pointsApart, pointsForWords } from '../score/text/points';
import { relevanceFactorOf } from '../score/text/relevance';
import { MAX_TIE_BREAK, TextScorer } from '../score/text/scorer';
import { Word, WordForm } from '../score/text/words';
import { Collector, hitAt, newCollector } from './collector';

/** Covers the rounding of 32-bit sums. */
const SLACK: f64 = 1.001;

/** What is known of one document. */
@unmanaged
class Tally {
  relevance: f32;
  /** The word that was met last, counted from 1, and how much of the relevance is its. */
  ofLastWord: f32;
  lastWord: u16;
  mainCount: u16;
  /** Likewise the terms of that word, and their occurrences so far. */
  lastForm: u32;
  occurrences: u32;
}

export function collectPartialMatches(scorer: TextScorer, collector: Collector, matches: Bits): void {
  const plan = scorer.run.plan;
  if (matches.isEmpty || boundOf(plan, plan.mainCount - 1, 1) < collector.threshold) return;
  const search = scratchRecord<PartialMatchSearch>();
  search.scorer = scorer;
  search.collector = collector;
  search.matches = matches;
  search.tallies = zeroedSlice<u32>(docCount() * <u32>(offsetof<Tally>() / 4)).addressOf(0);
  search.collect();
}

/** The later documents first, since they win ties. */
export function offerAll(scorer: TextScorer, collector: Collector, docs: Bits): void {
  scorer.run.upcoming = docs;
  for (let doc = docs.previous(docCount()); doc !== END; doc = docs.previous(doc)) {
    const score = scorer.score(doc, collector.threshold);
    if (score > 0) collector.offer(doc, score);
  }
}

function boundOf(plan: Plan, mainCount: u32, relevance: f64): f64 {
  return (
    pointsForWords(plan, mainCount) + pointsApart(plan, mainCount, Grade.Typed) + relevance * SLACK + MAX_TIE_BREAK
  );
}

@unmanaged
class PartialMatchSearch {
  scorer: TextScorer;
  collector: Collector;
  matches: Bits;
  tallies: usize;
  /** What the optional words can add. Their long lists are not worth reading. */
  private unread: f64;

  collect(): void {
    const words = this.scorer.words;
    const matches = this.matches;
    for (let i: u32 = 0; i < words.length; i++) this.readWord(words[i]);
    const likeliest = newCollector(this.collector.capacity, false, null);
    for (let doc = matches.next(0); doc !== END; doc = matches.next(doc + 1)) {
      const bound = this.boundAt(doc);
      if (bound >= likeliest.threshold) likeliest.offer(doc, bound);
    }
    const first = newBits();
    for (let i: u32 = 0; i < likeliest.count; i++) first.add(hitAt(likeliest.hits, i).doc);
    offerAll(this.scorer, this.collector, first);
    const rest = newBits();
    for (let doc = matches.exclude(first).next(0); doc !== END; doc = matches.next(doc + 1)) {
      if (this.boundAt(doc) >= this.collector.threshold) rest.add(doc);
    }
    offerAll(this.scorer, this.collector, rest);
  }

  @inline
  private tallyOf(doc: u32): Tally {
    return changetype<Tally>(this.tallies + doc * offsetof<Tally>());
  }

  /** Occurrences in fields that do not count can make it seem to have all the words. */
  private boundAt(doc: u32): f64 {
    const plan = this.scorer.run.plan;
    const tally = this.tallyOf(doc);
    return boundOf(plan, min<u32>(tally.mainCount, plan.mainCount - 1), <f64>tally.relevance + this.unread);
  }

  private readWord(word: Word): void {
    if (word.role === Role.Optional || word.role === Role.Trailing) this.unread += word.share * relevanceFactorOf(word);
    else for (let i: u32 = 0; i < word.formCount; i++) this.readForm(word.forms[i]);
  }

  private readForm(form: WordForm): void {
    const word = form.word;
    const factor = word.share * form.form.quality * relevanceFactorOf(word);
    const formNumber = <u32>form.terms.index + 1;
    const scan = blocksOf(this.scorer.run, form.matcher, this.matches);
    const block = scan.block;
    while (scan.next()) {
      for (let i: u32 = 0, frequencies = block.frequencies; i < block.count; i++) {
        const tally = this.tallyOf(block.docs[i]);
        if (tally.lastWord !== word.clause.scoredIndex + 1) {
          tally.lastWord = <u16>(word.clause.scoredIndex + 1);
          tally.ofLastWord = 0;
          tally.lastForm = 0;
          tally.mainCount += <u16>(word.role === Role.Main);
        }
        tally.occurrences = (tally.lastForm === formNumber ? tally.occurrences : 0) + frequencies[i];
        tally.lastForm = formNumber;
        const part = <f32>(factor * this.scorer.strengths.bound(tally.occurrences));
        if (part <= tally.ofLastWord) continue;
        tally.relevance += part - tally.ofLastWord;
        tally.ofLastWord = part;
      }
    }
  }
}
