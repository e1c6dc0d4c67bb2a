// The typed words as scoring sees them, and their matches in the document that is being scored.
import { Extent, VALUE_GAP } from '../../index/documents';
import { countVisible } from '../../index/live-counts';
import { segments } from '../../index/segment';
import { isEmpty } from '../../match/cursors';
import { documentFrequency } from '../../match/document-sets';
import { Run, TermsMatcher } from '../../match/run';
import { List, newList, scratchRecord, scratchSlice } from '../../memory/arena';
import { NOT_FOUND } from '../../memory/interner';
import { Slice } from '../../memory/vec';
import { Clause, Form, Grade, Plan, Role, Terms } from '../../plan/plan';
import { newBlockReader } from '../../postings/block';
import { PostingList } from '../../postings/format';
import { inverseFrequency } from '../bm25';

/** One match: 16 bytes. */
@unmanaged
export class Span {
  start: u32;
  /** The position after it. */
  end: u32;
  value: Extent;
  form: WordForm;
}

export function spanAt(spans: List<v128>, index: u32): Span {
  return changetype<Span>(spans.items.addressOf(index));
}

@unmanaged
export class WordForm {
  word: Word;
  form: Form;
  terms: Terms;
  matcher: TermsMatcher;
  grade: Grade;

  // If it matches in the document.
  /** Its spans, in the order of their starts. */
  firstSpan: u32;
  spanLimit: u32;
  nextMatched: WordForm | null;
}

@unmanaged
export class Word {
  clause: Clause;
  role: Role;
  /** Its position in the typed text. */
  offset: u32;
  allowedFields: Slice<u8> | null;
  /** Those that a candidate may have. */
  forms: Slice<WordForm>;
  formCount: u32;
  /** The most positions that the typed words before it, and those after it, can take up. */
  roomBefore: u32;
  roomAfter: u32;
  /** Its weight times its rarity. The shares of all words add up to 1. */
  share: f64;

  // In the document.
  /** The forms that have matched so far, as a chain. */
  matched: WordForm | null;
  /** The weight of the heaviest property that one of them is in. */
  heaviest: f64;
  /** The first of the strongest of them, and its part of the relevance. */
  best: WordForm | null;
  relevance: f64;
  /** How many of its spans are in the window of together.ts. */
  inWindow: i32;

  /** Whether a value has to hold it to be a placement of the text. */
  @inline
  get isNeeded(): bool {
    return this.role === Role.Main || this.role === Role.Trailing;
  }

  /** Whether a value could start with the text, given a match of this word so far into it. */
  @inline
  mayBegin(offset: u32): bool {
    return offset <= this.roomBefore;
  }

  /** Whether the value could end with the text, given a match of this word that ends here. */
  @inline
  mayEnd(end: u32, value: Extent): bool {
    return end + this.roomAfter + VALUE_GAP >= value.end;
  }
}

/** By `Clause.scoredIndex`. */
export function wordsOf(run: Run): List<Word> {
  const clauses = run.plan.scoredClauses;
  const words = newList<Word>();
  let total: f64 = 0;
  let room: u32 = 0;
  for (let i: u32 = 0; i < clauses.length; i++) {
    const word = newWord(run, clauses[i]);
    word.share = clauses.length > 1 ? clauses[i].weight * rarityOf(run, word) : 1;
    total += word.share;
    word.roomBefore = room;
    room += roomOf(word);
    words.push(word);
  }
  for (let i: u32 = 0; i < words.length; i++) {
    words[i].share /= total;
    words[i].roomAfter = room - words[i].roomBefore - roomOf(words[i]);
  }
  return words;
}

function roomOf(word: Word): u32 {
  let room: u32 = 0;
  for (let i: u32 = 0; i < word.formCount && word.role !== Role.Hint; i++)
    room = max(room, word.forms[i].terms.maxWidth);
  return room;
}

function newWord(run: Run, clause: Clause): Word {
  assert(clause.uses.length === 1, 'a typed word has one use');
  const word = scratchRecord<Word>();
  word.clause = clause;
  word.role = clause.role;
  word.offset = clause.uses[0].offset;
  word.allowedFields = clause.uses[0].allowedFields;
  word.forms = scratchSlice<WordForm>(clause.forms.length);
  for (let i: u32 = 0; i < clause.forms.length; i++) {
    const matcher = run.terms[clause.forms[i].terms.index];
    if (isEmpty(run, matcher)) continue;
    const form = scratchRecord<WordForm>();
    form.word = word;
    form.form = clause.forms[i];
    form.terms = matcher.terms;
    form.grade = form.form.grade;
    form.matcher = matcher;
    word.forms[word.formCount++] = form;
  }
  return word;
}

/** All forms of a word share its rarity, so a rare misspelling cannot outrank the word itself. */
function rarityOf(run: Run, word: Word): f64 {
  let frequency: u32 = 0;
  for (let i: u32 = 0; i < word.formCount; i++) {
    if (word.forms[i].form.setsRarity) frequency = max(frequency, documentFrequency(run, word.forms[i].matcher));
  }
  return inverseFrequency(frequency, run.plan.visibleCount);
}

/** Of one term, for a caller that is choosing the words of a plan. */
export function rarityOfTerm(plan: Plan, text: usize, length: u32): f64 {
  const list = scratchRecord<PostingList>();
  const block = newBlockReader();
  let frequency: u32 = 0;
  for (let i: u32 = 0; i < segments.length; i++) {
    const term = segments[i].find(text, length);
    if (term !== NOT_FOUND) frequency += countVisible(segments[i].openList(term, list), plan.visible, block);
  }
  return inverseFrequency(frequency, plan.visibleCount);
}
