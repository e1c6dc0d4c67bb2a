// What the tokenizer knows about each code point. The tables ship packed and are expanded, into about 460 KB, when
// the first character outside ASCII is met.
import { allocate } from '../memory/heap';
import { Slice, sliceAt, Vec } from '../memory/vec';
import { PACKED_CLASSES, PACKED_COMPOSITIONS, PACKED_FOLDS } from './tables.generated';

/** The packed tables depend on the numbers up to `Invisible`. The classes after it hold only ASCII. */
export const enum CharClass {
  Separator,
  /** Also the marks that belong to a word's spelling, such as Indic vowels. */
  Letter,
  /** Of a script that is written without spaces. */
  Character,
  Symbol,
  Emoji,
  /** A regional indicator: two make a flag. */
  FlagHalf,
  /** The zero-width joiner, the keycap and tags, which mean something only after an emoji. */
  EmojiGlue,
  /** Folds away, but counts as part of the character before it. */
  Accent,
  Invisible,
  Digit,
  Underscore,
  /** `.` and `'` join two letters or two digits. */
  WordJoiner,
  /** `,` and `;` join two digits. */
  DigitJoiner,
}

// An entry below FIRST_FOLD is a class, perhaps with COMPOSES. Any other is the index in `folds` of a count, which is
// followed by that many code points. None of those folds further.
export const CLASS_MASK: u32 = 15;
/** The code point may merge with the one before it. */
export const COMPOSES: u32 = 16;
export const FIRST_FOLD: u32 = 32;
const TABLE_SIZE: u32 = 0x30000;

// These three never change once they are unpacked.
let entries: usize = 0;
const folds = changetype<Vec<u32>>(memory.data(offsetof<Vec<u32>>(), 16));
/** Triples of first, second and composed code point, sorted by second and then first. */
const compositions = changetype<Vec<u32>>(memory.data(offsetof<Vec<u32>>(), 16));

// biome-ignore format: sixteen characters a row
const ASCII_CLASSES = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  0, 0, 0, 0, 3, 0, 0, 11, 0, 0, 0, 3, 12, 0, 11, 0, //  !"#$%&'()*+,-./
  9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 0, 12, 3, 3, 3, 0, //   0123456789:;<=>?
  0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, //    @ABCDEFGHIJKLMNO
  1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 3, 10, //   PQRSTUVWXYZ[\]^_
  3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, //    `abcdefghijklmno
  1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 3, 0, 3, 0, //    pqrstuvwxyz{|}~
]);

export function asciiClass(byte: u32): CharClass {
  return load<u8>(ASCII_CLASSES + byte);
}

export function entryOf(code: u32): u32 {
  if (code < 0x80) return asciiClass(code);
  if (code >= TABLE_SIZE) return classBeyondTable(code);
  if (!entries) unpack();
  return sliceAt<u16>(entries)[code];
}

export function foldAt(entry: u32): Slice<u32> {
  return sliceAt<u32>(folds.addressOf(entry));
}

function classBeyondTable(code: u32): CharClass {
  if (code < 0x40000) return CharClass.Character;
  if (code >= 0xf0000) return CharClass.Symbol;
  if (code >= 0xe0020 && code <= 0xe007f) return CharClass.EmojiGlue;
  return code >= 0xe0100 && code <= 0xe01ef ? CharClass.Accent : CharClass.Invisible;
}

const FIRST_SYLLABLE: u32 = 0xac00;
const FIRST_LEAD: u32 = 0x1100;
const FIRST_VOWEL: u32 = 0x1161;
const FIRST_TAIL: u32 = 0x11a8;
const LEADS: u32 = 19;
const VOWELS: u32 = 21;
/** Having no final consonant is one of them. */
const TAILS: u32 = 28;

/** The single code point that stands for the two, or 0. */
export function compose(first: u32, second: u32): u32 {
  if (first - FIRST_LEAD < LEADS && second - FIRST_VOWEL < VOWELS) {
    return FIRST_SYLLABLE + ((first - FIRST_LEAD) * VOWELS + second - FIRST_VOWEL) * TAILS;
  }
  if (first - FIRST_SYLLABLE < LEADS * VOWELS * TAILS && second - FIRST_TAIL < TAILS - 1) {
    return (first - FIRST_SYLLABLE) % TAILS ? 0 : first + 1 + second - FIRST_TAIL;
  }
  let low: u32 = 0;
  let high = compositions.length / 3;
  while (low < high) {
    const middle = (low + high) >> 1;
    const order = <i32>(compositions[middle * 3 + 1] - second) || <i32>(compositions[middle * 3] - first);
    if (!order) return compositions[middle * 3 + 2];
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** Each packed table is a row count and then the rows, all as varints. Differences are zigzag-coded. */
@unmanaged
class Packed {
  at: usize;

  readVarint(): u32 {
    let value: u32 = 0;
    let shift: u32 = 0;
    let byte: u32;
    do {
      byte = load<u8>(this.at++);
      value |= (byte & 0x7f) << shift;
      shift += 7;
    } while (byte & 0x80);
    return value;
  }

  readDifference(): u32 {
    const value = this.readVarint();
    return (value >> 1) ^ (0 - (value & 1));
  }
}

/** Up to four are read at once, each in a `slot` of its own. */
function packedAt(address: usize, slot: u32 = 0): Packed {
  const packed = changetype<Packed>(memory.data(4 * offsetof<Packed>(), 4) + slot * offsetof<Packed>());
  packed.at = address;
  return packed;
}

function unpack(): void {
  entries = allocate(TABLE_SIZE * sizeof<u16>());
  unpackClasses(sliceAt<u16>(entries));
  unpackFolds(sliceAt<u16>(entries));
  unpackCompositions();
}

/** A row is the length of a run and its entry. The first run starts after ASCII. */
function unpackClasses(table: Slice<u16>): void {
  const packed = packedAt(PACKED_CLASSES);
  let code: u32 = 0x80;
  for (let rows = packed.readVarint(); rows; rows--) {
    const end = code + packed.readVarint();
    const entry = <u16>packed.readVarint();
    while (code < end) table[code++] = entry;
  }
}

/** No code point folds to more than this many. */
const LONGEST_FOLD = 32;

/**
 * A row is how often it repeats, the distance from the last code point that folds, the length of the folded form,
 * and for each of its code points the difference from the latest one at that index. A to Z would be two rows.
 * The table lies column by column, after the byte lengths of the first three.
 */
function unpackFolds(table: Slice<u16>): void {
  const repeatCounts = packedAt(PACKED_FOLDS);
  const rowCount = repeatCounts.readVarint();
  const countBytes = repeatCounts.readVarint();
  const distanceBytes = repeatCounts.readVarint();
  const lengthBytes = repeatCounts.readVarint();
  const distances = packedAt(repeatCounts.at + countBytes, 1);
  const lengths = packedAt(distances.at + distanceBytes, 2);
  const differences = packedAt(lengths.at + lengthBytes, 3);
  const latestFold = memory.data(LONGEST_FOLD * sizeof<u32>(), 4);
  const fold = sliceAt<u32>(latestFold);
  folds.padTo(FIRST_FOLD);
  let code: u32 = 0;
  for (let rows = rowCount; rows; rows--) {
    const distance = distances.readVarint();
    const length = lengths.readVarint();
    const row = differences.at;
    for (let repeats = repeatCounts.readVarint(); repeats; repeats--) {
      differences.at = row;
      code += distance;
      for (let i: u32 = 0; i < length; i++) fold[i] = fold[i] + differences.readDifference();
      table[code] = <u16>folds.length;
      folds.push(length);
      folds.append(latestFold, length);
    }
  }
}

/** A row is a triple's difference from the one before. */
function unpackCompositions(): void {
  const packed = packedAt(PACKED_COMPOSITIONS);
  const count = packed.readVarint() * 3;
  for (let i: u32 = 0; i < count; i++) compositions.push(packed.readDifference() + (i < 3 ? 0 : compositions[i - 3]));
}
