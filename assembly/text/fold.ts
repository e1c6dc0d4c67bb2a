// Folding: turns text into the form that terms are stored in, and remembers where each code point came from.
import { create } from '../memory/heap';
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

function foldAscii(byte: u32): u32 {
  if (byte - 0x41 < 26) return byte | 0x20;
  return byte === DELETE ? SPACE : max(byte, SPACE);
}

function isHebrewLetter(code: u32): bool {
  return code >= 0x5d0 && code <= 0x5ea;
}

@unmanaged
export class Folder {
  output: Vec<u8>;
  /** Starts with a separator, so that every unit has one before it. */
  units: Vec<u8>;

  /**
   * Appends the folded form of bytes `from` to `to` of `text` to `output`. Returns the first unit; the units last until
   * the next call, and end with a separator whose `code` is 0. Control characters become spaces.
   */
  fold(text: usize, from: u32, to: u32): Unit {
    this.units.length = 0;
    this.appendTerminator(from);
    for (let at = from; at < to; ) {
      const byte = <u32>load<u8>(text + at);
      if (byte < 0x80) {
        inline.always(this.append(foldAscii(byte), asciiClass(byte), at, at + 1));
        if ((byte | 0x20) === SMALL_L) this.dropInnerMark(MIDDLE_DOT);
        at++;
      } else {
        const decoded = inline.always(decode(text + at, to - at));
        const end = at + (decoded & 7);
        inline.always(this.foldCodePoint(decoded >> 3, at, end));
        at = end;
      }
    }
    this.appendTerminator(to);
    return changetype<Unit>(this.units.data).next;
  }

  /** How many bytes of a text the first `foldedLength` bytes of its folded form come from. Empties `output` first. */
  coveredBytes(text: usize, byteLength: u32, foldedLength: u32): u32 {
    this.output.length = 0;
    let covered: u32 = 0;
    let unit = this.fold(text, 0, byteLength);
    for (; unit.code && unit.foldedOffset < foldedLength; unit = unit.next) covered = unit.end;
    return covered;
  }

  free(): void {
    this.units.free();
    this.output.free();
  }

  private foldCodePoint(code: u32, start: u32, end: u32): void {
    const entry = inline.always(entryOf(code));
    if (entry < FIRST_FOLD) {
      this.place(code, entry, start, end);
      return;
    }
    const fold = foldAt(entry);
    for (let i: u32 = 1; i <= fold[0]; i++) this.place(fold[i], entryOf(fold[i]), start, end);
  }

  /** Adds a code point that folds no further, unless it merges with the last one or vanishes. */
  private place(code: u32, entry: u32, start: u32, end: u32): void {
    const last = this.lastUnit();
    const composed = entry & COMPOSES ? compose(last.code, code) : 0;
    if (composed) {
      const lastStart = last.start;
      this.truncateAt(last);
      this.append(composed, entryOf(composed) & CLASS_MASK, lastStart, end);
      return;
    }
    const kind: CharClass = entry & CLASS_MASK;
    if (kind === CharClass.Accent) {
      last.end = end;
    } else if (kind === CharClass.EmojiGlue) {
      this.placeEmojiGlue(code, start, end);
    } else if (kind !== CharClass.Invisible) {
      inline.always(this.append(code, kind, start, end));
      if (code === SMALL_L) this.dropInnerMark(MIDDLE_DOT);
      else if (isHebrewLetter(code)) this.dropInnerMark(QUOTE);
    }
  }

  private placeEmojiGlue(code: u32, start: u32, end: u32): void {
    const last = this.lastUnit();
    const isKey = last.kind === CharClass.Digit || last.code === HASH || last.code === ASTERISK;
    if (code === KEYCAP && isKey) last.kind = CharClass.Emoji;
    if (last.kind === CharClass.Emoji || last.kind === CharClass.EmojiGlue)
      this.append(code, CharClass.EmojiGlue, start, end);
  }

  /** The dot of Catalan col·legi and the quote of a Hebrew acronym are spelling, not punctuation, and often left out. */
  private dropInnerMark(mark: u32): void {
    const letter = this.lastUnit();
    const inner = letter.previous;
    if (inner.code !== mark) return;
    const before = inner.previous.code;
    if (mark === QUOTE ? !isHebrewLetter(before) : before !== SMALL_L) return;
    this.truncateAt(inner);
    this.append(letter.code, letter.kind, letter.start, letter.end);
  }

  private lastUnit(): Unit {
    return changetype<Unit>(this.units.end).previous;
  }

  private truncateAt(unit: Unit): void {
    this.output.length = unit.foldedOffset;
    this.units.length = <u32>(changetype<usize>(unit) - this.units.data);
  }

  private append(code: u32, kind: CharClass, start: u32, end: u32): void {
    const unit = changetype<Unit>(this.units.reserve(<u32>offsetof<Unit>()));
    this.units.length += <u32>offsetof<Unit>();
    unit.code = code;
    unit.kind = kind;
    unit.start = start;
    unit.end = end;
    unit.foldedOffset = this.output.length;
    const out = this.output.reserve(4);
    this.output.length += inline.always(encode(code, out));
  }

  private appendTerminator(at: u32): void {
    this.append(0, CharClass.Separator, at, at);
    this.output.length--;
  }
}

export function newFolder(): Folder {
  const folder = create<Folder>();
  folder.output = create<Vec<u8>>();
  folder.units = create<Vec<u8>>();
  return folder;
}
