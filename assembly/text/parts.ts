// The parts of a word as written: "setRequestTimeout" has three, and "iPhone15" has Phone, iPhone and 15.
import { Slice, sliceAt } from '../memory/vec';

/** A word with more parts than this is taken for encoded data, unless they are as long as words are. */
const FEW_PARTS: u32 = 6;
const LEAST_MEAN_BYTES: u32 = 3;
const MAX_PARTS: u32 = 32;
const ZERO: u8 = 0x30;
const COMMA: u8 = 0x2c;

const enum Shape {
  Small,
  Capital,
  Digit,
  /** Outside ASCII, or the punctuation of a number. It takes the shape of the letter before it. */
  Other,
}

/** The count, then a start and an end for each. */
@unmanaged
export class Parts {
  count: u32;

  @inline
  startOf(index: u32): u32 {
    return this.bounds[2 * index];
  }

  @inline
  endOf(index: u32): u32 {
    return this.bounds[2 * index + 1];
  }

  add(start: u32, end: u32): void {
    this.bounds[2 * this.count] = start;
    this.bounds[2 * this.count++ + 1] = end;
  }

  @inline
  private get bounds(): Slice<u32> {
    return sliceAt<u32>(changetype<usize>(this) + offsetof<Parts>());
  }
}

/** True of most words: a few small ASCII letters, after perhaps a capital. Reads 16 bytes. */
export function isSimpleWord(word: usize, length: u32): bool {
  const capitalMadeSmall = i8x16(0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  const others = i8x16.bitmask(i8x16.lt_s(v128.or(v128.load(word), capitalMadeSmall), i8x16.splat(0x61)));
  return <u32>ctz(others | 0x10000) >= length;
}

/** A bit for each of the first 16 bytes that is part of the word. */
function maskOf(length: u32): i32 {
  return (1 << min<u32>(length, 16)) - 1;
}

export function isAscii(word: usize, length: u32): bool {
  for (let at: u32 = 0; at < length; at += 16)
    if (i8x16.bitmask(v128.load(word + at)) & maskOf(length - at)) return false;
  return true;
}

/** Of ASCII words, only a number with a leading zero or a comma can be spelt in another way. */
export function mayBeRespelt(word: usize, length: u32): bool {
  const commas = i8x16.bitmask(i8x16.eq(v128.load(word), i8x16.splat(COMMA))) & maskOf(length);
  return commas !== 0 || (length > 1 && load<u8>(word) === ZERO);
}

function shapeOf(byte: u32): Shape {
  if (byte - 0x61 < 26) return Shape.Small;
  if (byte - 0x41 < 26) return Shape.Capital;
  return byte - ZERO < 10 ? Shape.Digit : Shape.Other;
}

/** The "P" of "XMLParser", but not the "L" of "URLs". */
function startsSmallWord(word: usize, at: u32, length: u32): bool {
  return (
    at + 2 < length &&
    shapeOf(load<u8>(word + at + 1)) === Shape.Small &&
    shapeOf(load<u8>(word + at + 2)) === Shape.Small
  );
}

/**
 * At least this many cuts lie in a word: where a digit meets a letter, or a capital follows a small letter. It tells
 * most encoded data without a branch for each byte. Reads up to 16 bytes past the word.
 */
function countPlainCuts(word: usize, length: u32): u32 {
  let cuts: u32 = 0;
  for (let at: u32 = 0; at + 1 < length; at += 15) {
    const bytes = v128.load(word + at);
    const smalls = inline.always(bitsInRange(bytes, 0x61, 26));
    const capitals = inline.always(bitsInRange(bytes, 0x41, 26));
    const digits = inline.always(bitsInRange(bytes, ZERO, 10));
    const letters = smalls | capitals;
    cuts += popcnt(
      (((smalls << 1) & capitals) | ((letters << 1) & digits) | ((digits << 1) & letters)) & maskOf(length - at),
    );
  }
  return cuts;
}

function bitsInRange(bytes: v128, first: i32, count: i32): i32 {
  return i8x16.bitmask(i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(<i8>first)), i8x16.splat(<i8>count)));
}

/** None for a word of one part. Single letters are left out. The result lasts until the next call. */
export function cutParts(word: usize, length: u32): Parts {
  const parts = changetype<Parts>(memory.data(4 + 2 * MAX_PARTS * 8, 4));
  parts.count = 0;
  const mostCuts = min(MAX_PARTS, max(FEW_PARTS, length / LEAST_MEAN_BYTES));
  // The word's end counts as a cut.
  if (countPlainCuts(word, length) >= mostCuts) return parts;
  let cuts: u32 = 0;
  let partStart: u32 = 0;
  let lettersStart: u32 = 0;
  let previous = shapeOf(load<u8>(word));
  if (previous === Shape.Other) previous = Shape.Capital;
  for (let at: u32 = 1; at <= length && cuts <= mostCuts; at++) {
    const isEnd = at === length;
    let shape = isEnd ? previous : shapeOf(load<u8>(word + at));
    if (shape === Shape.Other) shape = previous === Shape.Digit && load<i8>(word + at) < 0 ? Shape.Capital : previous;
    const endsLetters = isEnd || (shape === Shape.Digit) !== (previous === Shape.Digit);
    const isHump =
      load<i8>(word + at) > 0 &&
      shape === Shape.Capital &&
      (previous === Shape.Small || startsSmallWord(word, at, length));
    if ((endsLetters || isHump) && ++cuts <= mostCuts) {
      if (at - partStart > 1 || previous === Shape.Digit) parts.add(partStart, at);
      if (endsLetters && lettersStart < partStart && at - lettersStart < length) parts.add(lettersStart, at);
      if (endsLetters) lettersStart = at;
      partStart = at;
    }
    previous = shape;
  }
  if (cuts < 2 || cuts > mostCuts) parts.count = 0;
  return parts;
}
