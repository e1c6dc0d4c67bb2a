// The best k by AppSearch's relevance, without scoring every match, and exactly those that exhaustive scoring finds. The algorithm
// is MaxScore (Turtle and Flood) with block maxima (Ding and Suel), run one essential list at a time.
//
// Candidates come from one lead word at a time. If some words are required, the cheapest of them is the only lead;
// otherwise all lead in turn, the most valuable first. A lead retires after its pass, because each
// of its documents was then either collected or shown to lose. So with "molten OR of OR the", the pass over "molten"
// sets a threshold that "of" and "the" together cannot reach, and their lists are only ever probed.
//
// Within a pass, skip entries rule out whole blocks, a SIMD test rules out postings, and the other clauses are probed
// in order of value until the document either cannot win or has its exact score.
import { Bits, newBits } from '../index/bits';
import { docCount } from '../index/documents';
import { costOf } from '../match/expand';
import { passesFilters } from '../match/filters';
import { NO_PHRASE, PhraseMatcher } from '../match/phrase';
import { Run } from '../match/run';
import { openPhrase, selectAll } from '../match/select';
import { List, newList, scratchRecord, scratchSlice } from '../memory/arena';
import { IS_CHECKED } from '../memory/checks';
import { Slice } from '../memory/vec';
import { Node, NodeKind } from '../plan/plan';
import { BLOCK_SIZE } from '../postings/bitpack';
import { END } from '../postings/format';
import { blockBound, clauseBound, markPromising, SLACK } from '../score/bounds';
import { saturationOf, scoreClause, sumOfClauses } from '../score/relevance';
import { ClauseScorer, Scorer } from '../score/scorer';
import { Signals } from '../score/signals';
import { Collector } from './collector';

/** A scored clause, as the search sees it. */
@unmanaged
class Word {
  scorer: ClauseScorer;
  isRequired: bool;
  /** No document gets more from it. */
  bound: f64;
  /** The size of its posting lists, if it is one of several required words. */
  cost: u32;
}

export function collectBest(signals: Signals, collector: Collector): void {
  const search = scratchRecord<MaxScore>();
  search.run = signals.run;
  search.collector = collector;
  search.collect(signals);
}

@unmanaged
class MaxScore {
  run: Run;
  collector: Collector;
  private scorer: Scorer;
  /** By `Clause.scoredIndex`. */
  private words: Slice<Word>;
  /** What every match has, cheapest word first. */
  private required: List<Word>;
  private phrases: List<PhraseMatcher>;
  /** What has been collected, if a later pass could meet it again. */
  private collected: Bits | null;

  // Of the pass under way.
  /** The words but the lead's that can still match, most valuable first, and the most that they add. */
  private others: List<Word>;
  private othersBound: f64;
  /** A bit for each posting of the lead's block. */
  private marks: Slice<u16>;

  collect(signals: Signals): void {
    const run = this.run;
    const root = run.plan.root;
    const phraseNodes = newList<Node>();
    this.listWords();
    const isPlain = this.findRequired(root, phraseNodes) ? this.required.length > 0 : isOrOfWords(root);
    if (!isPlain) {
      run.filter = selectAll(run);
      run.candidates = run.filter;
    }
    this.useScorer(signals.scorer);
    if (this.required.length > 1) this.orderRequired();
    for (let i: u32 = 0; isPlain && i < phraseNodes.length; i++)
      this.phrases.push(openPhrase(run, phraseNodes[i], run.candidates));
    const byValue = this.orderByValue();
    const leads = this.required.length > 0 ? this.required : byValue;
    const leadCount: u32 = this.required.length > 0 ? 1 : byValue.length;
    const mayScoreZero = !isPlain && this.required.length === 0;
    this.collected = leadCount > 1 || mayScoreZero ? newBits() : null;
    for (let i: u32 = 0; i < leadCount; i++) {
      this.listOthers(leads[i], byValue);
      this.runPass(leads[i]);
      leads[i].scorer.isRetired = true;
    }
    for (let i: u32 = 0; i < leadCount; i++) leads[i].scorer.isRetired = false;
    if (mayScoreZero) this.collectUnscored(changetype<Bits>(this.collected));
  }

  private listWords(): void {
    const count = this.run.plan.scoredClauses.length;
    this.words = scratchSlice<Word>(count);
    for (let i: u32 = 0; i < count; i++) this.words[i] = scratchRecord<Word>();
    this.required = newList<Word>();
    this.phrases = newList<PhraseMatcher>();
    this.others = newList<Word>();
    this.marks = scratchSlice<u16>(BLOCK_SIZE / 16);
  }

  private useScorer(scorer: Scorer): void {
    this.scorer = scorer;
    for (let i: u32 = 0; i < scorer.clauseCount; i++) this.words[i].scorer = scorer.clauses[i];
  }

  /** Lists the words and phrases that every match has. Returns whether they are all there is to the node. */
  private findRequired(node: Node, phrases: List<Node>): bool {
    if (node.kind === NodeKind.Word) {
      if (!node.clause.isScored || node.clause.uses.length > 1) return false;
      const word = this.words[node.clause.scoredIndex];
      word.isRequired = true;
      this.required.push(word);
      return true;
    }
    if (node.kind === NodeKind.Phrase) phrases.push(node);
    else if (node.kind !== NodeKind.And) return false;
    let isPlain = true;
    for (let i: u32 = 0; i < node.children.length; i++)
      if (!this.findRequired(node.children[i], phrases)) isPlain = false;
    return isPlain;
  }

  private orderRequired(): void {
    const required = this.required;
    for (let i: u32 = 0; i < required.length; i++) {
      const word = required[i];
      word.cost = costOf(this.run, word.scorer.matcher.forms[0]);
      let to = i;
      for (; to > 0 && required[to - 1].cost > word.cost; to--) required.items[to] = required[to - 1];
      required.items[to] = word;
    }
  }

  /** Most valuable first. */
  private orderByValue(): List<Word> {
    const words = newList<Word>();
    for (let i: u32 = 0; i < this.scorer.clauseCount; i++) {
      const word = this.words[i];
      word.bound = clauseBound(this.scorer, word.scorer);
      let to = i;
      for (words.push(word); to > 0 && words[to - 1].bound < word.bound; to--) words.items[to] = words[to - 1];
      words.items[to] = word;
    }
    return words;
  }

  private listOthers(lead: Word, byValue: List<Word>): void {
    this.others.length = 0;
    this.othersBound = 0;
    for (let i: u32 = 0; i < byValue.length; i++) {
      const word = byValue[i];
      word.scorer.score = 0;
      if (word === lead || word.scorer.isRetired || (word.bound === 0 && !word.isRequired)) continue;
      this.others.push(word);
      this.othersBound += word.bound;
    }
  }

  private runPass(lead: Word): void {
    const scorer = this.scorer;
    const collector = this.collector;
    if (lead.bound + this.othersBound < collector.threshold) return;
    this.run.rewind();
    const cursor = lead.scorer.cursor;
    const factor = lead.scorer.weight * SLACK;
    for (let listIndex: u32 = 0; listIndex < cursor.lists.length; listIndex++) {
      const list = cursor.lists[listIndex];
      for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
        const wanted = (collector.threshold - this.othersBound) / factor;
        if (IS_CHECKED) this.checkBounds(lead, listIndex, blockIndex, wanted);
        if (wanted > 0 && blockBound(scorer, list, blockIndex) < wanted) continue;
        cursor.enter(listIndex, blockIndex);
        markPromising(scorer, cursor.block, wanted, this.marks);
        this.considerMarked(lead);
      }
    }
  }

  private considerMarked(lead: Word): void {
    const run = this.run;
    const cursor = lead.scorer.cursor;
    const block = cursor.block;
    const collected = this.collected;
    const hasOtherRequired = this.required.length > 1;
    for (let half: u32 = 0; half < block.count; half += 64) {
      for (let bits = load<u64>(this.marks.addressOf(half >> 4)); bits; bits &= bits - 1) {
        const index = half + <u32>ctz(bits);
        if (index >= block.count) break;
        const doc = block.docs[index];
        if (!inline.always(passesFilters(run, doc)) || (collected !== null && collected.has(doc))) continue;
        cursor.moveTo(index);
        if (!hasOtherRequired || this.hasRequired(doc)) this.consider(lead, doc);
      }
    }
  }

  /** The cheap tests, before any scoring: the words must be there, and phrases in place. */
  @inline
  private hasRequired(doc: u32): bool {
    const required = this.required;
    for (let i: u32 = 1; i < required.length; i++) if (required[i].scorer.cursor.seek(doc) !== doc) return false;
    for (let i: u32 = 0; i < this.phrases.length; i++) if (this.phrases[i].first(doc) === NO_PHRASE) return false;
    return true;
  }

  private consider(leading: Word, doc: u32): void {
    const scorer = this.scorer;
    const collector = this.collector;
    const others = this.others;
    const leadScore = scoreClause(scorer, leading.scorer, doc);
    if (leadScore === 0) return;
    let bound = leadScore * SLACK + this.othersBound;
    for (let i: u32 = 0; i < others.length; i++) {
      if (bound < collector.threshold) return;
      const word = others[i];
      const score = scoreClause(scorer, word.scorer, doc);
      assert(score <= word.bound, 'a word scores above its bound');
      if (score === 0 && word.isRequired) return;
      bound += score * SLACK - word.bound;
    }
    if (bound < collector.threshold) return;
    const total = sumOfClauses(scorer);
    assert(total <= bound, 'a document scores above its bound');
    collector.offer(doc, total);
    const collected = this.collected;
    if (collected) collected.add(doc);
  }

  /** Matches that no word scores for tie at zero, where the latest wins. */
  private collectUnscored(collected: Bits): void {
    const matches = this.run.filter;
    for (let doc = matches.previous(docCount()); doc !== END && !this.collector.isFull; doc = matches.previous(doc)) {
      if (!collected.has(doc)) this.collector.offer(doc, 0);
    }
  }

  /** Scores every posting of a block, also those that the pass will skip, and holds each to all three bounds. */
  private checkBounds(lead: Word, listIndex: u32, blockIndex: u32, wanted: f64): void {
    const scorer = this.scorer;
    const word = lead.scorer;
    const cursor = word.cursor;
    const ofBlock = blockBound(scorer, cursor.lists[listIndex], blockIndex);
    cursor.enter(listIndex, blockIndex);
    markPromising(scorer, cursor.block, wanted, this.marks);
    for (let i: u32 = 0; i < cursor.block.count; i++) {
      const doc = cursor.block.docs[i];
      if (!passesFilters(this.run, doc)) continue;
      cursor.moveTo(i);
      const score = saturationOf(scorer, word, doc);
      assert(score * word.weight <= lead.bound, 'a clause scores above its bound');
      assert(score <= ofBlock * SLACK, 'a posting scores above the bound of its block');
      assert(score < wanted * SLACK || (this.marks[i >> 4] >> (<u16>i & 15)) & 1, 'a promising posting is unmarked');
    }
  }
}

function isOrOfWords(node: Node): bool {
  if (node.kind !== NodeKind.Or) return false;
  for (let i: u32 = 0; i < node.children.length; i++) {
    if (node.children[i].kind !== NodeKind.Word || !node.children[i].clause.isScored) return false;
  }
  return true;
}
