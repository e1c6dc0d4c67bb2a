// Compares the strings of columns in the order of a language. That order is the platform's, which is slow to ask, but
// most pairs first differ in a plain letter or a number, and are told apart here.
import { collate } from '../abi/imports';
import { strings } from '../columns/values';
import { scratchRecord, zeroedSlice } from '../memory/arena';
import { compareBytes } from '../memory/bytes';
import { Slice } from '../memory/vec';

const UNDECIDED = 0;
/** The weight of a string's end. */
const END_WEIGHT = 1;
/** A column of few values, in another script, keeps asking about the same pairs. */
const VERDICT_BITS: u32 = 9;
/** The platform reads a longer run of digits as several numbers. */
const LONGEST_NUMBER: u32 = 254;
const ZERO: u32 = 0x30;

@unmanaged
export class Collation {
  /** The worker's number for it. */
  locale: u32;
  /** By byte: its place in the alphabet whatever its case, from 2 on. Zero if that depends on its neighbours. */
  weights: Slice<u8>;
  /** What the platform said lately: the earlier string's id in the high half, and the later one's in the low half. */
  verdicts: Slice<u64>;

  /** Of two different strings. */
  precedes(a: u32, b: u32): bool {
    const order = this.compareAscii(a, b);
    if (order !== UNDECIDED) return order < 0;
    const pair = ((<u64>a) << 32) | b;
    const slot = ((a + b + a * b) * 0x61c88647) >> (32 - VERDICT_BITS);
    if (this.verdicts[slot] !== pair && this.verdicts[slot] !== rotl<u64>(pair, 32)) {
      this.verdicts[slot] = collate(this.locale, a, b) < 0 ? pair : rotl<u64>(pair, 32);
    }
    return this.verdicts[slot] === pair;
  }

  private compareAscii(first: u32, second: u32): i32 {
    const table = strings.strings;
    let a = table.addressOf(first);
    let b = table.addressOf(second);
    const aEnd = table.addressOf(first + 1);
    const bEnd = table.addressOf(second + 1);
    while (true) {
      const aWeight = this.weightAt(a, aEnd);
      const bWeight = this.weightAt(b, bEnd);
      if (!aWeight || !bWeight) return UNDECIDED;
      if (isDigitAt(a, aEnd) && isDigitAt(b, bEnd)) {
        while (a < aEnd && <u32>load<u8>(a) === ZERO) a++;
        while (b < bEnd && <u32>load<u8>(b) === ZERO) b++;
        const aLength = lengthOfNumber(a, aEnd);
        const bLength = lengthOfNumber(b, bEnd);
        if (max(aLength, bLength) >= LONGEST_NUMBER) return UNDECIDED;
        const order = <i32>(aLength - bLength) || compareBytes(a, aLength, b, bLength);
        if (order) return order;
        a += aLength;
        b += bLength;
      } else if (aWeight !== bWeight || aWeight === END_WEIGHT) {
        // Strings that end together differ only in case or in leading zeros.
        return aWeight - bWeight;
      } else {
        a++;
        b++;
      }
    }
  }

  @inline
  private weightAt(at: usize, end: usize): i32 {
    if (at === end) return END_WEIGHT;
    // A mark may make another letter of it.
    return isWideAt(at + 1, end) ? 0 : this.weights[load<u8>(at)];
  }
}

function isDigitAt(at: usize, end: usize): bool {
  return at < end && <u32>load<u8>(at) - ZERO < 10;
}

function isWideAt(at: usize, end: usize): bool {
  return at < end && load<i8>(at) < 0;
}

/** Too long if the digits of another script may follow. */
function lengthOfNumber(start: usize, end: usize): u32 {
  let at = start;
  while (isDigitAt(at, end)) at++;
  return isWideAt(at, end) ? LONGEST_NUMBER : <u32>(at - start);
}

export function newCollation(locale: u32, weights: Slice<u8>): Collation {
  const collation = scratchRecord<Collation>();
  collation.locale = locale;
  collation.weights = weights;
  collation.verdicts = zeroedSlice<u64>(1 << VERDICT_BITS);
  return collation;
}
