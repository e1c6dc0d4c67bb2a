// Terms that only `searchText` looks for: a word's stems, its other spellings and its parts. They stand at the position
// of their word. The core stems English in ASCII. The worker makes other stems and spellings, and is asked only once.
import { stemWord } from '../abi/imports';
import { isCrowded } from '../memory/heap';
import { newInterner, newStrings } from '../memory/interner';
import { ENGLISH, LONGEST_STEMMED_WORD, stemEnglish } from '../text/english';
import { Folder } from '../text/fold';
import { cutParts, isAscii, isSimpleWord, mayBeRespelt } from '../text/parts';
import { MAX_TERM_BYTES, Token, TokenKind, Tokens } from '../text/tokens';
import { commitTerm, termTexts } from './buffer';
import { copyWord } from './word-table';

/** A derived term is this byte, which UTF-8 never uses, then a language's id or one of the next two, then its text. */
export const DERIVED_MARK: u8 = 0xff;
export const SPELLING: u8 = 0xfe;
export const WORD_PART: u8 = 0xfd;
export const DERIVED_PREFIX_BYTES: u32 = 2;

const MAX_WORD_BYTES: u32 = 256;
const MAX_ANSWER_BYTES: u32 = 512;
/** The vocabulary of a large collection, in some 10 MB. */
const MAX_QUESTIONS: u32 = 256 << 10;
const ZERO: u8 = 0x30;

/** What the worker has been asked: the kind of term, then a word as written. */
let questions = newInterner();
/** For each, terms behind their length bytes. */
const answers = newStrings();

/** For the buffer's newest word, which is written at `word`. `language` is zero for none. */
export function addDerivedTerms(tokens: Tokens, token: Token, word: usize, language: u32): void {
  const length = token.end - token.start;
  if ((token.kind !== TokenKind.Word && token.kind !== TokenKind.Part) || length > MAX_WORD_BYTES) return;
  const isSimple = inline.always(isSimpleWord(word, length));
  if (isSimple && !language) return;
  const isPlain = length === token.termLength && isAscii(word, length);
  if (language === ENGLISH && isPlain) addEnglishStem(tokens.termOf(token), length);
  else if (language) addWorkerTerms(language, word, length);
  if (isSimple) return;
  if (!isPlain || mayBeRespelt(word, length)) addWorkerTerms(SPELLING, word, length);
  const parts = cutParts(word, length);
  for (let i: u32 = 0; i < parts.count; i++) {
    const from = parts.startOf(i);
    // In ASCII, folding moves no byte.
    if (isPlain) addPart(tokens.termOf(token) + from, parts.endOf(i) - from);
    else foldAndAddPart(tokens.folder, word + from, parts.endOf(i) - from);
  }
}

function addEnglishStem(term: usize, length: u32): void {
  const stem = beginDerived(ENGLISH, term, length);
  commitTerm(DERIVED_PREFIX_BYTES + (length > LONGEST_STEMMED_WORD ? length : stemEnglish(stem, length)));
}

function addWorkerTerms(kind: u32, word: usize, length: u32): void {
  const question = memory.data(MAX_WORD_BYTES + 32, 16);
  store<u8>(question, kind);
  copyWord(question + 1, word, length);
  const id = questions.intern(question, length + 1);
  if (id === answers.count) askWorker(kind, word, length);
  for (let at = answers.addressOf(id); at < answers.addressOf(id + 1); at += 1 + <u32>load<u8>(at)) {
    addDerived(kind, at + 1, load<u8>(at));
  }
}

function askWorker(kind: u32, word: usize, length: u32): void {
  const answer = answers.bytes.reserve(MAX_ANSWER_BYTES);
  let end = answer;
  for (let count = stemWord(kind, word, length, answer); count > 0; count--) end += 1 + <u32>load<u8>(end);
  answers.commit(<u32>(end - answer));
}

/** The folder's output is left as it was. */
function foldAndAddPart(folder: Folder, written: usize, length: u32): void {
  const output = folder.output;
  const kept = output.length;
  folder.fold(written, 0, length);
  addPart(output.addressOf(kept), min(output.length - kept, MAX_TERM_BYTES));
  output.length = kept;
}

/** A number is also indexed without its leading zeros. */
function addPart(part: usize, length: u32): void {
  addDerived(WORD_PART, part, length);
  let zeros: u32 = 0;
  while (zeros + 1 < length && load<u8>(part + zeros) === ZERO && <u32>load<u8>(part + zeros + 1) - ZERO < 10) zeros++;
  if (zeros) addDerived(WORD_PART, part + zeros, length - zeros);
}

function addDerived(kind: u32, text: usize, length: u32): void {
  beginDerived(kind, text, length);
  commitTerm(DERIVED_PREFIX_BYTES + length);
}

/** Returns where the copy of the text lies. */
function beginDerived(kind: u32, text: usize, length: u32): usize {
  const term = termTexts.bytes.reserve(length + 32);
  store<u8>(term, DERIVED_MARK);
  store<u8>(term + 1, kind);
  copyWord(term + DERIVED_PREFIX_BYTES, text, length);
  return term + DERIVED_PREFIX_BYTES;
}

/** Drops the worker's answers if they take too much memory, or if a bulk write `hasEnded`. */
export function trimAnswers(hasEnded: bool): void {
  if (answers.count === 0 || !(hasEnded || answers.count > MAX_QUESTIONS || isCrowded())) return;
  questions.destroy();
  questions = newInterner();
  answers.clear();
  answers.shrink();
}
