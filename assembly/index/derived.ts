// Terms that only `searchText` looks for: a word's stems, its other spellings and its parts. They stand at the position
// of their word. The worker makes stems and spellings, once per word and buffer.
import { stemWord } from '../abi/imports';
import { create } from '../memory/heap';
import { newInterner } from '../memory/interner';
import { Vec } from '../memory/vec';
import { Folder } from '../text/fold';
import { cutParts, isAscii, isSimpleWord, mayBeRespelt } from '../text/parts';
import { MAX_TERM_BYTES, TokenKind, Tokens } from '../text/tokens';
import { addOccurrence } from './buffer';
import { internTerm } from './term-table';

/** A derived term is this byte, which UTF-8 never uses, then a language's id or one of the next two, then its text. */
export const DERIVED_MARK: u8 = 0xff;
export const SPELLING: u8 = 0xfe;
export const WORD_PART: u8 = 0xfd;
export const DERIVED_PREFIX_BYTES: u32 = 2;

const MAX_WORD_BYTES: u32 = 256;
const MAX_TERMS_PER_WORD: u32 = 3;
const NO_TERM: u32 = u32.MAX_VALUE;
const ZERO: u8 = 0x30;

/** The kind of term, the field's class, then a word as written. */
const words = newInterner();
/** `MAX_TERMS_PER_WORD` buffered terms for each of `words`. */
const termsOfWords = create<Vec<u32>>();

/** For a value whose first position is `start`. `language` is zero for none. */
export function addDerivedTerms(tokens: Tokens, text: usize, language: u32, fieldClass: u32, start: u32): void {
  for (let i: u32 = 0, count = tokens.count; i < count; i++) {
    const token = tokens.at(i);
    const word = text + token.start;
    const length = token.end - token.start;
    const isSimple = inline.always(isSimpleWord(word, length));
    if (isSimple && !language) continue;
    if ((token.kind !== TokenKind.Word && token.kind !== TokenKind.Part) || length > MAX_WORD_BYTES) continue;
    const position = start + token.position;
    if (language) addWorkerTerms(language, fieldClass, word, length, position);
    if (isSimple) continue;
    const isPlain = length === token.termLength && isAscii(word, length);
    if (!isPlain || mayBeRespelt(word, length)) addWorkerTerms(SPELLING, fieldClass, word, length, position);
    const parts = cutParts(word, length);
    for (let j: u32 = 0; j < parts.count; j++) {
      const from = parts.startOf(j);
      // In ASCII, folding moves no byte.
      if (isPlain) addPart(fieldClass, tokens.termOf(token) + from, parts.endOf(j) - from, position);
      else foldAndAddPart(tokens.folder, fieldClass, word + from, parts.endOf(j) - from, position);
    }
  }
}

function addWorkerTerms(kind: u32, fieldClass: u32, word: usize, length: u32, position: u32): void {
  const key = memory.data(MAX_WORD_BYTES + 32, 16);
  store<u8>(key, kind);
  store<u8>(key + 1, fieldClass);
  copyWord(key + 2, word, length);
  const first = words.intern(key, length + 2) * MAX_TERMS_PER_WORD;
  if (first === termsOfWords.length) askWorker(kind, fieldClass, word, length);
  for (let i = first; i < first + MAX_TERMS_PER_WORD && termsOfWords[i] !== NO_TERM; i++) {
    addOccurrence(termsOfWords[i], position);
  }
}

function askWorker(kind: u32, fieldClass: u32, word: usize, length: u32): void {
  const answer = memory.data(512 + 16, 16);
  const count = stemWord(kind, word, length, answer);
  assert(count <= MAX_TERMS_PER_WORD, 'a word has too many stems or spellings');
  for (let i: u32 = 0, at = answer; i < count; i++) {
    const termLength = <u32>load<u8>(at);
    termsOfWords.push(internDerived(kind, fieldClass, at + 1, termLength));
    at += termLength + 1;
  }
  for (let i = count; i < MAX_TERMS_PER_WORD; i++) termsOfWords.push(NO_TERM);
}

/** The folder's output is left as it was. */
function foldAndAddPart(folder: Folder, fieldClass: u32, written: usize, length: u32, position: u32): void {
  const output = folder.output;
  const kept = output.length;
  folder.fold(written, 0, length);
  addPart(fieldClass, output.addressOf(kept), min(output.length - kept, MAX_TERM_BYTES), position);
  output.length = kept;
}

/** A number is also indexed without its leading zeros. */
function addPart(fieldClass: u32, part: usize, length: u32, position: u32): void {
  addOccurrence(internDerived(WORD_PART, fieldClass, part, length), position);
  let zeros: u32 = 0;
  while (zeros + 1 < length && load<u8>(part + zeros) === ZERO && <u32>load<u8>(part + zeros + 1) - ZERO < 10) zeros++;
  if (zeros) addOccurrence(internDerived(WORD_PART, fieldClass, part + zeros, length - zeros), position);
}

function internDerived(kind: u32, fieldClass: u32, text: usize, length: u32): u32 {
  const term = memory.data(MAX_TERM_BYTES + 32, 16);
  store<u8>(term, DERIVED_MARK);
  store<u8>(term + 1, kind);
  copyWord(term + DERIVED_PREFIX_BYTES, text, length);
  return internTerm(term, length + DERIVED_PREFIX_BYTES, fieldClass);
}

/** For so few bytes `memory.copy` is slow. This may copy up to 15 more. */
function copyWord(target: usize, word: usize, length: u32): void {
  for (let at: u32 = 0; at < length; at += 16) v128.store(target + at, v128.load(word + at));
}

/** Buffered terms lose their numbers when the buffer is sealed. */
export function forgetDerivedTerms(): void {
  if (!termsOfWords.length) return;
  words.clear();
  termsOfWords.length = 0;
}
