import { asciiClass, CharClass } from './unicode';

const DOT: u32 = 0x2e;
/** U+20E3 as UTF-8, read as a little-endian number. */
const KEYCAP_BYTES: u32 = 0xa383e2;

/**
 * Whether the plain tokenizer gives this folded term the kind `Compound`. Also true of the addresses that rfc822 adds.
 * `3.14` and `1,250.5` are plain numbers, and `1.2.3` and `v1.2` compounds.
 */
export function isCompound(term: usize, length: u32): bool {
  let dots = 0;
  let isNumber = true;
  for (let i: u32 = 0; i < length; i++) {
    const byte = <u32>load<u8>(term + i);
    const kind = byte < 0x80 ? asciiClass(byte) : CharClass.Letter;
    if (kind === CharClass.Letter) isNumber = false;
    else if (byte === DOT) dots++;
    else if (kind !== CharClass.Digit && kind !== CharClass.DigitJoiner) return !isSymbol(term, length);
  }
  return dots > i32(isNumber);
}

/** The two kinds of symbol that start with ASCII punctuation: `+` and `#️⃣`. */
function isSymbol(term: usize, length: u32): bool {
  return length === 1 || (length >= 4 && load<u32>(term) >> 8 === KEYCAP_BYTES);
}
