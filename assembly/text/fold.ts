// Folding: turns text into the form that terms are stored in, and remembers where each code point came from.
import { Vec } from '../memory/vec';
import { asciiClass, CharClass, CLASS_MASK, COMPOSES, compose, entryOf, FIRST_FOLD, foldAt } from './unicode';
import { decode, encode } from './utf8';

/** One code point of folded text. Those that come from one character, like the two of ß, share its span. */
@unmanaged
export class Unit {
  code: u32;
  kind: CharClass;
  /** The bytes of the original text, with the accents that were dropped. */
  start: u32;
  end: u32;
  /** Where its UTF-8 starts in the output. It ends where the next unit's starts. */
  foldedOffset: u32;

  @inline
  get next(): Unit {
    return changetype<Unit>(changetype<usize>(this) + offsetof<Unit>());
  }

  @inline
  get previous(): Unit {
    return changetype<Unit>(changetype<usize>(this) - offsetof<Unit>());
  }
}

const SPACE: u32 = 0x20;
const QUOTE: u32 = 0x22;
export const HASH: u32 = 0x23;
const ASTERISK: u32 = 0x2a;
const SMALL_L: u32 = 0x6c;
const DELETE: u32 = 0x7f;
const MIDDLE_DOT: u32 = 0xb7;
const KEYCAP: u32 = 0x20e3;
export const ZERO_WIDTH_JOINER: u32 = 0x200d;

/** Starts with a separator, so that every unit has one before it. */
const units = changetype<Vec<u8>>(memory.data(offsetof<Vec<u8>>(), 16));
let output = units;

/**
 * Appends the folded form of bytes `from` to `to` of `text` to `out`. Returns the first unit; the units last until
 * the next call, and end with a separator whose `code` is 0. Control characters become spaces.
 */
export function foldText(text: usize, from: u32, to: u32, out: Vec<u8>): Unit {
  output = out;
  units.length = 0;
  appendTerminator(from);
  for (let at = from; at < to; ) {
    const byte = <u32>load<u8>(text + at);
    if (byte < 0x80) {
      inline.always(append(foldAscii(byte), asciiClass(byte), at, at + 1));
      if ((byte | 0x20) === SMALL_L) dropInnerMark(MIDDLE_DOT);
      at++;
    } else {
      const decoded = inline.always(decode(text + at, to - at));
      const end = at + (decoded & 7);
      inline.always(foldCodePoint(decoded >> 3, at, end));
      at = end;
    }
  }
  appendTerminator(to);
  return changetype<Unit>(units.data).next;
}

function foldAscii(byte: u32): u32 {
  if (byte - 0x41 < 26) return byte | 0x20;
  return byte === DELETE ? SPACE : max(byte, SPACE);
}

function foldCodePoint(code: u32, start: u32, end: u32): void {
  const entry = inline.always(entryOf(code));
  if (entry < FIRST_FOLD) {
    place(code, entry, start, end);
    return;
  }
  const fold = foldAt(entry);
  for (let i: u32 = 1; i <= fold[0]; i++) place(fold[i], entryOf(fold[i]), start, end);
}

/** Adds a code point that folds no further, unless it merges with the last one or vanishes. */
function place(code: u32, entry: u32, start: u32, end: u32): void {
  const last = lastUnit();
  const composed = entry & COMPOSES ? compose(last.code, code) : 0;
  if (composed) {
    const lastStart = last.start;
    truncateAt(last);
    append(composed, entryOf(composed) & CLASS_MASK, lastStart, end);
    return;
  }
  const kind: CharClass = entry & CLASS_MASK;
  if (kind === CharClass.Accent) {
    last.end = end;
  } else if (kind === CharClass.EmojiGlue) {
    placeEmojiGlue(code, start, end);
  } else if (kind !== CharClass.Invisible) {
    inline.always(append(code, kind, start, end));
    if (code === SMALL_L) dropInnerMark(MIDDLE_DOT);
    else if (isHebrewLetter(code)) dropInnerMark(QUOTE);
  }
}

function placeEmojiGlue(code: u32, start: u32, end: u32): void {
  const last = lastUnit();
  const isKey = last.kind === CharClass.Digit || last.code === HASH || last.code === ASTERISK;
  if (code === KEYCAP && isKey) last.kind = CharClass.Emoji;
  if (last.kind === CharClass.Emoji || last.kind === CharClass.EmojiGlue) append(code, CharClass.EmojiGlue, start, end);
}

function isHebrewLetter(code: u32): bool {
  return code >= 0x5d0 && code <= 0x5ea;
}

/** The dot of Catalan col·legi and the quote of a Hebrew acronym are spelling, not punctuation, and often left out. */
function dropInnerMark(mark: u32): void {
  const letter = lastUnit();
  const inner = letter.previous;
  if (inner.code !== mark) return;
  const before = inner.previous.code;
  if (mark === QUOTE ? !isHebrewLetter(before) : before !== SMALL_L) return;
  truncateAt(inner);
  append(letter.code, letter.kind, letter.start, letter.end);
}

function lastUnit(): Unit {
  return changetype<Unit>(units.end).previous;
}

function truncateAt(unit: Unit): void {
  output.length = unit.foldedOffset;
  units.length = <u32>(changetype<usize>(unit) - units.data);
}

function append(code: u32, kind: CharClass, start: u32, end: u32): void {
  const unit = changetype<Unit>(units.reserve(<u32>offsetof<Unit>()));
  units.length += <u32>offsetof<Unit>();
  unit.code = code;
  unit.kind = kind;
  unit.start = start;
  unit.end = end;
  unit.foldedOffset = output.length;
  const out = output.reserve(4);
  output.length += inline.always(encode(code, out));
}

function appendTerminator(at: u32): void {
  append(0, CharClass.Separator, at, at);
  output.length--;
}
