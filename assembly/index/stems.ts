// Stems are terms of their own, at the positions of their words. The worker stems each word once per buffer.
import { stemWord } from '../abi/imports';
import { create } from '../memory/heap';
import { newInterner } from '../memory/interner';
import { Vec } from '../memory/vec';
import { FieldClass } from '../postings/format';
import { addOccurrence } from './buffer';
import { internTerm } from './term-table';

/** A stem's term is this byte, which UTF-8 never uses, then the language, then the stem. */
export const STEM_MARK: u8 = 0xff;
const MAX_WORD_BYTES: u32 = 256;
const NO_STEM: u32 = u32.MAX_VALUE;

/** The language, then a word as written. */
const words = newInterner();
/** Two buffered terms for each of `words`. */
const stemsOfWords = create<Vec<u32>>();

export function addStems(language: u32, word: usize, length: u32, position: u32): void {
  if (length > MAX_WORD_BYTES) return;
  const key = memory.data(MAX_WORD_BYTES + 32, 16);
  store<u8>(key, language);
  memory.copy(key + 1, word, length);
  const first = words.intern(key, length + 1) * 2;
  if (first === stemsOfWords.length) internStems(language, word, length);
  if (stemsOfWords[first] !== NO_STEM) addOccurrence(stemsOfWords[first], position);
  if (stemsOfWords[first + 1] !== NO_STEM) addOccurrence(stemsOfWords[first + 1], position);
}

function internStems(language: u32, word: usize, length: u32): void {
  const key = memory.data(MAX_WORD_BYTES + 32, 16);
  const stemmed = memory.data(512 + 16, 16);
  const count = stemWord(language, word, length, stemmed);
  store<u8>(key, STEM_MARK);
  store<u8>(key + 1, language);
  for (let i: u32 = 0, at = stemmed; i < count; i++) {
    const stemLength = <u32>load<u8>(at);
    memory.copy(key + 2, at + 1, stemLength);
    stemsOfWords.push(internTerm(key, stemLength + 2, FieldClass.Stem));
    at += stemLength + 1;
  }
  for (let i = count; i < 2; i++) stemsOfWords.push(NO_STEM);
}

/** Buffered terms lose their numbers when the buffer is sealed. */
export function forgetStems(): void {
  if (!stemsOfWords.length) return;
  words.clear();
  stemsOfWords.length = 0;
}
