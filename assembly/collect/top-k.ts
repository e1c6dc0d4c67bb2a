// The best k by relevance, without scoring every match, and exactly those that exhaustive scoring finds. The algorithm
// is MaxScore (Turtle and Flood) with block maxima (Ding and Suel), run one essential list at a time.
//
// Candidates come from one lead form at a time. If some clause is required, the leads are the forms of the cheapest
// such clause; otherwise all forms lead in turn, the most valuable first. A lead retires after its pass, because each
// of its documents was then either collected or shown to lose. So with "molten OR of OR the", the pass over "molten"
// sets a threshold that "of" and "the" together cannot reach, and their lists are only ever probed.
//
// Within a pass, skip entries rule out whole blocks, a SIMD test rules out postings, and the other clauses are probed
// in order of value until the document either cannot win or has its exact score.
import { Bits, newBits } from '../index/bits';
import { docCount } from '../index/documents';
import { cursorOf } from '../match/cursors';
import { costOf } from '../match/expand';
import { passesFilters } from '../match/filters';
import { NO_PHRASE, PhraseMatcher } from '../match/phrase';
import { FormMatcher, Run } from '../match/run';
import { openPhrase, selectAll, selectWord } from '../match/select';
import { List, newList, scratchRecord, scratchSlice } from '../memory/arena';
import { IS_CHECKED } from '../memory/checks';
import { Slice } from '../memory/vec';
import { Node, NodeKind } from '../plan/plan';
import { BLOCK_SIZE } from '../postings/bitpack';
import { END } from '../postings/format';
import { blockBound, boundFactor, formBound, markPromising } from '../score/bounds';
import { scoreClause, scoreOfForm, sumOfClauses } from '../score/relevance';
import { ClauseScorer, Scorer } from '../score/scorer';
import { Signals } from '../score/signals';
import { Collector } from './collector';

/** A scored clause, as the search sees it. */
@unmanaged
class Word {
  scorer: ClauseScorer;
  isRequired: bool;
  /** By form: no document gets more from it. */
  formBounds: Slice<f64>;
  /** During a pass: the most that the word can add, leaving out retired forms and the lead. */
  bound: f64;
  /** The size of its posting lists, if it is one of several required words. */
  cost: f64;

  /** Words are probed in this order. */
  @inline
  precedes(other: Word): bool {
    return this.bound > other.bound;
  }
}

/** One form of a word, whose documents are the candidates of one pass. */
@unmanaged
class Lead {
  word: Word;
  formIndex: u32;

  @inline
  get matcher(): FormMatcher {
    return this.word.scorer.matcher.forms[this.formIndex];
  }

  @inline
  get bound(): f64 {
    return this.word.formBounds[this.formIndex];
  }

  @inline
  precedes(other: Lead): bool {
    return this.bound > other.bound;
  }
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
  private boundFactor: f64;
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
    const leads = this.chooseLeads();
    const mayScoreZero = !isPlain && this.required.length === 0;
    this.collected = leads.length > 1 || mayScoreZero ? newBits() : null;
    for (let i: u32 = 0; i < leads.length; i++) {
      this.runPass(leads[i]);
      leads[i].word.scorer.isRetired[leads[i].formIndex] = true;
    }
    for (let i: u32 = 0; i < leads.length; i++) leads[i].word.scorer.isRetired[leads[i].formIndex] = false;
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
    this.boundFactor = boundFactor(scorer);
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
      const matcher = word.scorer.matcher;
      for (let j: u32 = 0; j < matcher.formCount; j++) word.cost += <f64>costOf(matcher.forms[j]);
      let to = i;
      for (; to > 0 && required[to - 1].cost > word.cost; to--) required.items[to] = required[to - 1];
      required.items[to] = word;
    }
    // A short prefix has a long union, of which only the lead's documents are needed.
    if (this.scorer.isText && this.hasUnopenedForms()) {
      this.run.candidates = selectWord(this.run, required[0].scorer.clause.uses[0], this.run.candidates);
    }
  }

  private hasUnopenedForms(): bool {
    for (let i: u32 = 1; i < this.required.length; i++) {
      const matcher = this.required[i].scorer.matcher;
      for (let j: u32 = 0; j < matcher.formCount; j++)
        if (!matcher.forms[j].isOpen && costOf(matcher.forms[j]) > 0) return true;
    }
    return false;
  }

  private chooseLeads(): List<Lead> {
    const leads = newList<Lead>();
    for (let i: u32 = 0; i < this.scorer.clauseCount; i++) {
      const word = this.words[i];
      const formCount = word.scorer.matcher.formCount;
      word.formBounds = scratchSlice<f64>(formCount);
      for (let j: u32 = 0; j < formCount; j++) {
        word.formBounds[j] = formBound(this.scorer, word.scorer, j);
        if (this.required.length > 0 && word !== this.required[0]) continue;
        const lead = scratchRecord<Lead>();
        lead.word = word;
        lead.formIndex = j;
        leads.push(lead);
      }
    }
    sortByPrecedence(leads);
    return leads;
  }

  private listOthers(lead: Lead): void {
    this.others.length = 0;
    this.othersBound = 0;
    for (let i: u32 = 0; i < this.scorer.clauseCount; i++) {
      const word = this.words[i];
      word.scorer.score = 0;
      word.bound = 0;
      for (let j: u32 = 0; j < word.scorer.matcher.formCount; j++) {
        const isLead = word === lead.word && j === lead.formIndex;
        if (!word.scorer.isRetired[j] && !isLead) word.bound = max(word.bound, word.formBounds[j]);
      }
      if (word === lead.word || (word.bound === 0 && !word.isRequired)) continue;
      this.others.push(word);
      this.othersBound += word.bound;
    }
  }

  private runPass(lead: Lead): void {
    const scorer = this.scorer;
    const collector = this.collector;
    this.listOthers(lead);
    const siblingsBound = lead.word.bound;
    if (max(lead.bound, siblingsBound) + this.othersBound < collector.threshold) return;
    sortByPrecedence(this.others);
    scorer.rewind();
    const form = lead.matcher.form;
    const cursor = cursorOf(this.run, lead.matcher, this.run.candidates);
    const factor = lead.word.scorer.weight * this.boundFactor;
    for (let listIndex: u32 = 0; listIndex < cursor.lists.length; listIndex++) {
      const list = cursor.lists[listIndex];
      for (let blockIndex: u32 = 0; blockIndex < list.blockCount; blockIndex++) {
        const missing = collector.threshold - this.othersBound;
        // If another form of the same word can make up what is missing, the lead need add nothing.
        const wanted = missing > siblingsBound ? missing / factor : 0;
        if (IS_CHECKED) this.checkBounds(lead, listIndex, blockIndex, wanted);
        if (wanted > 0 && blockBound(scorer, form, list, blockIndex) < wanted) continue;
        cursor.enter(listIndex, blockIndex);
        markPromising(scorer, form, cursor.block, wanted, this.marks);
        this.considerMarked(lead);
      }
    }
  }

  private considerMarked(lead: Lead): void {
    const run = this.run;
    const cursor = lead.matcher.cursor;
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
        if (!hasOtherRequired || this.hasRequired(doc)) this.consider(lead.word, doc);
      }
    }
  }

  /** The cheap tests, before any scoring: words of one form must be there, and phrases in place. */
  @inline
  private hasRequired(doc: u32): bool {
    const run = this.run;
    const required = this.required;
    for (let i: u32 = 1; i < required.length; i++) {
      const matcher = required[i].scorer.matcher;
      if (matcher.formCount === 1 && cursorOf(run, matcher.forms[0], run.candidates).seek(doc) !== doc) return false;
    }
    for (let i: u32 = 0; i < this.phrases.length; i++) if (this.phrases[i].first(doc) === NO_PHRASE) return false;
    return true;
  }

  private consider(leading: Word, doc: u32): void {
    const scorer = this.scorer;
    const collector = this.collector;
    const others = this.others;
    const leadScore = scoreClause(scorer, leading.scorer, doc);
    if (leadScore === 0) return;
    let bound = leadScore * this.boundFactor + this.othersBound;
    for (let i: u32 = 0; i < others.length; i++) {
      if (bound < collector.threshold) return;
      const word = others[i];
      const score = scoreClause(scorer, word.scorer, doc);
      assert(score <= word.bound, 'a word scores above its bound');
      if (score === 0 && word.isRequired) return;
      bound += score * this.boundFactor - word.bound;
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
  private checkBounds(lead: Lead, listIndex: u32, blockIndex: u32, wanted: f64): void {
    const scorer = this.scorer;
    const word = lead.word.scorer;
    const cursor = lead.matcher.cursor;
    const ofBlock = blockBound(scorer, lead.matcher.form, cursor.lists[listIndex], blockIndex);
    cursor.enter(listIndex, blockIndex);
    markPromising(scorer, lead.matcher.form, cursor.block, wanted, this.marks);
    for (let i: u32 = 0; i < cursor.block.count; i++) {
      const doc = cursor.block.docs[i];
      if (!passesFilters(this.run, doc)) continue;
      cursor.moveTo(i);
      const score = scoreOfForm(scorer, word.matcher, lead.formIndex, doc);
      assert(score * word.weight <= lead.bound, 'a form scores above its bound');
      assert(score <= ofBlock * this.boundFactor, 'a posting scores above the bound of its block');
      assert(
        score < wanted * this.boundFactor || (this.marks[i >> 4] >> (<u16>i & 15)) & 1,
        'a promising posting is unmarked',
      );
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

/** Stable. */
function sortByPrecedence<T>(list: List<T>): void {
  for (let i: u32 = 1; i < list.length; i++) {
    const item = list[i];
    let to = i;
    for (; to > 0 && item.precedes(list[to - 1]); to--) list.items[to] = list[to - 1];
    list.items[to] = item;
  }
}
