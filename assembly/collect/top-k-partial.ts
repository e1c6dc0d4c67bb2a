// The best of the documents that lack a main word of the text. They have no placement, so their words' frequencies alone
// bound their scores. The lists are read one after another into a bound for each document, which is cheaper than probing
// the many words of prose. The documents with the highest bounds are scored first, and set a threshold that few others reach.
import { Bits, newBits } from '../index/bits';
import { docCount } from '../index/documents';
import { cursorOf } from '../match/cursors';
import { filteredDocuments } from '../match/filters';
import { scratchRecord, zeroedSlice } from '../memory/arena';
import { Grade, Role } from '../plan/plan';
import { END } from '../postings/format';
import { relevanceFactorOf } from '../score/text/relevance';
import { MAX_TIE_BREAK, TextScorer } from '../score/text/scorer';
import { Word, WordForm } from '../score/text/words';
import { Collector, hitAt, newCollector } from './collector';

/** Covers the rounding of 32-bit sums. */
const SLACK: f64 = 1.001;

/** What is known of one document. 12 bytes. */
@unmanaged
class Tally {
  relevance: f32;
  /** The word that was met last, counted from 1, and how much of the relevance is its. */
  ofLastWord: f32;
  lastWord: u16;
  mainCount: u16;
}

/** `scored` are the documents that have been offered already. */
export function collectPartialMatches(scorer: TextScorer, collector: Collector, scored: Bits): void {
  const count = scorer.mainCount - 1;
  if (count === 0 || boundOf(scorer, count, 1) < collector.threshold) return;
  const search = scratchRecord<PartialMatchSearch>();
  search.scorer = scorer;
  search.collector = collector;
  search.tallies = zeroedSlice<u32>(docCount() * 3).addressOf(0);
  search.collect(scored);
}

function boundOf(scorer: TextScorer, mainCount: u32, relevance: f64): f64 {
  return (
    scorer.pointsForWords(mainCount) + scorer.pointsApart(mainCount, Grade.Typed) + relevance * SLACK + MAX_TIE_BREAK
  );
}

@unmanaged
class PartialMatchSearch {
  scorer: TextScorer;
  collector: Collector;
  tallies: usize;
  /** What the optional words can add. Their long lists are not worth reading. */
  private unread: f64;

  collect(scored: Bits): void {
    const words = this.scorer.words;
    const matches = newBits();
    for (let i: u32 = 0; i < words.length; i++) this.readWord(words[i], matches);
    matches.intersect(filteredDocuments(this.scorer.run)).exclude(scored);

    const likeliest = newCollector(this.collector.capacity, false, null);
    for (let doc = matches.next(0); doc !== END; doc = matches.next(doc + 1)) {
      const bound = this.boundAt(doc);
      if (bound >= likeliest.threshold) likeliest.offer(doc, bound);
    }
    const first = newBits();
    for (let i: u32 = 0; i < likeliest.count; i++) first.add(hitAt(likeliest.hits, i).doc);
    this.score(first);
    this.score(matches.exclude(first));
  }

  @inline
  private tallyOf(doc: u32): Tally {
    return changetype<Tally>(this.tallies + doc * offsetof<Tally>());
  }

  /** A document with all the words counts as lacking one, since its better scores have been looked for. */
  private boundAt(doc: u32): f64 {
    const tally = this.tallyOf(doc);
    return boundOf(
      this.scorer,
      min<u32>(tally.mainCount, this.scorer.mainCount - 1),
      <f64>tally.relevance + this.unread,
    );
  }

  private readWord(word: Word, matches: Bits): void {
    if (word.role === Role.Optional || word.role === Role.Trailing) this.unread += word.share * relevanceFactorOf(word);
    else for (let i: u32 = 0; i < word.formCount; i++) this.readForm(word.forms[i], matches);
  }

  private readForm(form: WordForm, matches: Bits): void {
    const run = this.scorer.run;
    const word = form.word;
    const isMain = word.role === Role.Main;
    const factor = word.share * form.form.quality * relevanceFactorOf(word);
    const lists = cursorOf(run, form.matcher, run.candidates).lists;
    const block = run.block;
    for (let listIndex: u32 = 0; listIndex < lists.length; listIndex++) {
      for (let blockIndex: u32 = 0; blockIndex < lists[listIndex].blockCount; blockIndex++) {
        block.read(lists[listIndex], blockIndex);
        for (let i: u32 = 0, frequencies = block.frequencies; i < block.count; i++) {
          const tally = this.tallyOf(block.docs[i]);
          if (tally.lastWord !== word.index + 1) {
            tally.lastWord = <u16>(word.index + 1);
            tally.ofLastWord = 0;
            tally.mainCount += <u16>isMain;
            if (isMain) matches.add(block.docs[i]);
          }
          const part = <f32>(factor * this.scorer.strengths.bound(frequencies[i]));
          if (part <= tally.ofLastWord) continue;
          tally.relevance += part - tally.ofLastWord;
          tally.ofLastWord = part;
        }
      }
    }
  }

  private score(docs: Bits): void {
    const collector = this.collector;
    this.scorer.run.rewind();
    for (let doc = docs.next(0); doc !== END; doc = docs.next(doc + 1)) {
      if (this.boundAt(doc) < collector.threshold) continue;
      const score = this.scorer.score(doc, collector.threshold);
      assert(
        this.tallyOf(doc).mainCount === this.scorer.mainCount || score <= this.boundAt(doc),
        'a score is above its bound',
      );
      if (score > 0) collector.offer(doc, score);
    }
  }
}
