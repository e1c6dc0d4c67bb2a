// The English stemmer of Snowball, known as Porter2, by the steps of Martin Porter's description. It is in the core
// because a call out to JavaScript for each new word would take longer than the rest of indexing.
//
// Stored stems depend on it, so its code is part of the stemmers' fingerprint (scripts/packs.js).
import { Ending, newEndings, tailOf } from './endings';

/** The language's id. */
export const ENGLISH: u32 = 1;
/** No inflected word is longer, and the time of some stemmers grows faster than the length. */
export const LONGEST_STEMMED_WORD: u32 = 64;

const enum Letter {
  Apostrophe = 0x27,
  /** Stands for a y that is a consonant. */
  ConsonantY = 0x59,
  A = 0x61,
  E = 0x65,
  I = 0x69,
  L = 0x6c,
  N = 0x6e,
  S = 0x73,
  T = 0x74,
  U = 0x75,
  W = 0x77,
  X = 0x78,
  Y = 0x79,
}

const VOWELS = lettersOf('aeiouy');
const DOUBLED = lettersOf('bdfgmnprt');
const BEFORE_LI = lettersOf('cdeghkmnrt');
const LAST_OF_ENDINGS = lettersOf('cdegilmnrsty');

const IRREGULAR = newEndings(
  '^skis>ski ^skies>sky ^dying>die ^lying>lie ^tying>tie ^idly>idl ^gently>gentl ^ugly>ugli ^early>earli ^only>onli ^singly>singl ^sky>sky ^news>news ^howe>howe ^atlas>atlas ^cosmos>cosmos ^bias>bias ^andes>andes ',
);
const UNINFLECTED = newEndings('^inning ^outing ^canning ^herring ^earring ^proceed ^exceed ^succeed ');
const STEP_1A = newEndings('us>us ss>ss sses>ss ies>i ied>i ');
const STEP_1B = newEndings('ed edly ing ingly eed>ee eedly>ee ');
const LOST_E = newEndings('at bl iz ');
const STEP_2 = newEndings(
  'li bli>ble abli>able alli>al entli>ent fulli>ful ousli>ous lessli>less enci>ence anci>ance ogi>og aliti>al iviti>ive biliti>ble izer>ize ator>ate alism>al ation>ate ization>ize tional>tion ational>ate fulness>ful ousness>ous iveness>ive ',
);
const STEP_3 = newEndings('ful ness ative ical>ic icate>ic iciti>ic alize>al tional>tion ational>ate ');
const STEP_4 = newEndings('al ance ence er ic able ible ant ent ment ement ism ate iti ous ive ize ion ');
/** The first region starts after these. */
const PREFIXES = newEndings('^gener ^arsen ^commun ');

/** A bit for each letter. */
function lettersOf(letters: string): u32 {
  let set: u32 = 0;
  for (let i = 0; i < letters.length; i++) set |= 1 << (letters.charCodeAt(i) - Letter.A);
  return set;
}

function isAmong(set: u32, byte: u32): bool {
  return <bool>((set >> min<u32>(byte - Letter.A, 31)) & 1);
}

@unmanaged
class Word {
  text: usize;
  length: u32;
  /** A bit for each of the letters that the word had at first. */
  vowels: u64;
  /** Where the regions R1 and R2 start. */
  r1: u32;
  r2: u32;

  get tail(): u64 {
    return tailOf(this.text, this.length);
  }

  /** The last letter is number 1. Zero before the word. */
  fromEnd(count: u32): u32 {
    return count > this.length ? 0 : load<u8>(this.text + this.length - count);
  }

  hasVowelBefore(place: u32): bool {
    return <u32>ctz(this.vowels) < place;
  }

  /** The place after the first consonant that follows a vowel at `from` or later. It may lie past the end. */
  regionAfter(from: u32): u32 {
    if (from >= LONGEST_STEMMED_WORD) return from;
    const vowels = this.vowels >> from;
    return from + <u32>ctz((vowels << 1) & ~vowels) + 1;
  }

  /** Whether a short syllable comes before the last `count` letters. */
  isShortBefore(count: u32): bool {
    const last = this.fromEnd(count + 1);
    if (isAmong(VOWELS, last) || !isAmong(VOWELS, this.fromEnd(count + 2))) return false;
    if (this.length === count + 2) return true;
    const mayClose = last !== Letter.W && last !== Letter.X && last !== Letter.ConsonantY;
    return mayClose && !isAmong(VOWELS, this.fromEnd(count + 3));
  }

  replace(ending: Ending): void {
    this.length -= ending.length;
    store<u64>(this.text + this.length, ending.replacement);
    this.length += ending.replacementLength;
  }

  append(letter: Letter): void {
    store<u8>(this.text + this.length++, letter);
  }
}

/**
 * Stems a word in small letters where it lies, and returns the new length. It has one byte for each letter, and at most
 * `LONGEST_STEMMED_WORD`. The 8 bytes after it may be overwritten, and 16 are read.
 */
export function stemEnglish(text: usize, length: u32): u32 {
  if (length < 3) return length;
  const last = <u32>load<u8>(text + length - 1);
  if (!isAmong(LAST_OF_ENDINGS, last) && last !== Letter.Apostrophe && load<u8>(text) !== Letter.Apostrophe)
    return length;
  const word = changetype<Word>(memory.data(offsetof<Word>(), 8));
  word.text = text;
  word.length = length;
  const irregular = IRREGULAR.find(word.tail);
  if (irregular) {
    word.replace(irregular);
    return word.length;
  }
  if (load<u8>(text) === Letter.Apostrophe) memory.copy(text, text + 1, --word.length);
  const hasConsonantY = markVowels(word);
  markRegions(word);
  removePlural(word);
  if (!UNINFLECTED.find(word.tail)) {
    removeTense(word);
    removeDerivations(word);
    removeLastLetter(word);
  }
  for (let i: u32 = 0; hasConsonantY && i < word.length; i++) {
    if (load<u8>(text + i) === Letter.ConsonantY) store<u8>(text + i, Letter.Y);
  }
  return word.length;
}

/** Returns whether some y is a consonant, as it is at the start and after a vowel. */
function markVowels(word: Word): bool {
  // By a letter's low four bits. Those of u are taken by e.
  const vowelTable = i8x16(-1, 0x61, -1, -1, -1, 0x65, -1, -1, -1, 0x69, -1, -1, -1, -1, -1, 0x6f);
  let vowels: u64 = 0;
  let ys: u64 = 0;
  for (let i: u32 = 0; i < word.length; i += 16) {
    const bytes = v128.load(word.text + i);
    const listed = i8x16.eq(bytes, i8x16.swizzle(vowelTable, v128.and(bytes, i8x16.splat(15))));
    vowels |= (<u64>i8x16.bitmask(v128.or(listed, i8x16.eq(bytes, i8x16.splat(<i8>Letter.U))))) << i;
    ys |= (<u64>i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(<i8>Letter.Y)))) << i;
  }
  const inWord = u64.MAX_VALUE >> (64 - word.length);
  let hasConsonantY = false;
  for (ys &= inWord; ys; ys &= ys - 1) {
    const y = ys & -ys;
    if (y & ((vowels << 1) | 1)) {
      store<u8>(word.text + <u32>ctz(y), Letter.ConsonantY);
      hasConsonantY = true;
    } else vowels |= y;
  }
  word.vowels = vowels & inWord;
  return hasConsonantY;
}

function markRegions(word: Word): void {
  word.r1 = word.regionAfter(0);
  for (let length: u32 = 5; length <= min<u32>(6, word.length); length++) {
    if (PREFIXES.find(tailOf(word.text, length))) word.r1 = length;
  }
  word.r2 = word.regionAfter(word.r1);
}

/** Steps 0 and 1a. */
function removePlural(word: Word): void {
  if (word.fromEnd(1) === Letter.Apostrophe) word.length--;
  if (word.fromEnd(2) === Letter.Apostrophe && word.fromEnd(1) === Letter.S) word.length -= 2;
  const ending = STEP_1A.find(word.tail);
  if (ending) {
    word.replace(ending);
    // "ties" gives "tie", while "cries" gives "cri".
    if (ending.replacementLength === 1 && word.length <= 2) word.append(Letter.E);
  } else if (word.fromEnd(1) === Letter.S && word.length > 2 && word.hasVowelBefore(word.length - 2)) {
    word.length--;
  }
}

/** Steps 1b and 1c. */
function removeTense(word: Word): void {
  const ending = STEP_1B.find(word.tail);
  if (ending && ending.replacementLength) {
    if (word.length - ending.length >= word.r1) word.replace(ending);
  } else if (ending && word.hasVowelBefore(word.length - ending.length)) {
    word.replace(ending);
    if (word.fromEnd(1) === word.fromEnd(2) && isAmong(DOUBLED, word.fromEnd(1))) word.length--;
    else if (LOST_E.find(word.tail) || (word.length <= word.r1 && word.isShortBefore(0))) word.append(Letter.E);
  }
  if ((word.fromEnd(1) | 0x20) === Letter.Y && word.length > 2 && !isAmong(VOWELS, word.fromEnd(2))) {
    store<u8>(word.text + word.length - 1, Letter.I);
  }
}

/** Steps 2 to 4. The few endings that have a condition are told by their lengths and letters. */
function removeDerivations(word: Word): void {
  let ending = STEP_2.find(word.tail);
  if (ending && word.length - ending.length >= word.r1) {
    const isLi = ending.length === 2;
    const isOgi = ending.length === 3 && word.fromEnd(2) !== Letter.L;
    if (isLi ? isAmong(BEFORE_LI, word.fromEnd(3)) : !isOgi || word.fromEnd(4) === Letter.L) word.replace(ending);
  }
  ending = STEP_3.find(word.tail);
  if (ending) {
    const isAtive = ending.length === 5 && ending.replacementLength === 0;
    if (word.length - ending.length >= (isAtive ? word.r2 : word.r1)) word.replace(ending);
  }
  ending = STEP_4.find(word.tail);
  if (ending && word.length - ending.length >= word.r2) {
    const isIon = word.fromEnd(1) === Letter.N;
    if (!isIon || word.fromEnd(4) === Letter.S || word.fromEnd(4) === Letter.T) word.replace(ending);
  }
}

/** Step 5. */
function removeLastLetter(word: Word): void {
  const isInR2 = word.length > word.r2;
  if (word.fromEnd(1) === Letter.E) {
    if (isInR2 || (word.length > word.r1 && !word.isShortBefore(1))) word.length--;
  } else if (isInR2 && word.fromEnd(1) === Letter.L && word.fromEnd(2) === Letter.L) {
    word.length--;
  }
}
