// The plain tokenizer for any text. It is also the specification of the SIMD path in plain.ts.
import { isCompound } from './compound';
import { HASH, Unit, ZERO_WIDTH_JOINER } from './fold';
import { MAX_TERM_BYTES, TokenKind, Tokens } from './tokens';
import { CharClass } from './unicode';
import { cutLength } from './utf8';

/** Adds the tokens of bytes `from` to `to` of `text`. No token may cross either bound. */
export function scanScalar(out: Tokens, text: usize, from: u32, to: u32): void {
  let unit = out.folder.fold(text, from, to);
  while (unit.code) {
    const kind = unit.kind;
    if (isAlphanumeric(kind) || kind === CharClass.Underscore) unit = scanWord(out, unit);
    else if (kind === CharClass.Character) unit = scanCharacter(out, unit);
    else if (kind === CharClass.Symbol) unit = addWord(out, unit, unit.next);
    else if (kind === CharClass.Emoji) unit = addWord(out, unit, emojiEnd(unit));
    else if (kind === CharClass.FlagHalf)
      unit = addWord(out, unit, unit.next.kind === kind ? unit.next.next : unit.next);
    else unit = unit.next;
  }
}

function isAlphanumeric(kind: CharClass): bool {
  return kind === CharClass.Letter || kind === CharClass.Digit;
}

function joinsNeighbours(unit: Unit): bool {
  if (unit.kind !== CharClass.WordJoiner && unit.kind !== CharClass.DigitJoiner) return false;
  const side = unit.previous.kind;
  if (side !== unit.next.kind) return false;
  return side === CharClass.Digit || (side === CharClass.Letter && unit.kind === CharClass.WordJoiner);
}

function scanWord(out: Tokens, first: Unit): Unit {
  let end = first;
  let hasJoiner = false;
  let hasContent = false;
  for (; ; end = end.next) {
    if (isAlphanumeric(end.kind)) hasContent = true;
    else if (end.kind === CharClass.Underscore || joinsNeighbours(end)) hasJoiner = true;
    else break;
  }
  if (!hasContent) return end;
  if (end === first.next && isSharpened(first)) return addSharpened(out, first);
  const term = out.termBytes.addressOf(first.foldedOffset);
  const length = end.foldedOffset - first.foldedOffset;
  if (!hasJoiner || !isCompound(term, length)) return addWord(out, first, end);

  // When the cut leaves no sign that it was a compound, the whole would only repeat its first part.
  const keepsWhole = isCompound(term, cutLength(term, length, MAX_TERM_BYTES));
  if (keepsWhole) add(out, first, end, TokenKind.Compound);
  addParts(out, first, end, keepsWhole ? TokenKind.Part : TokenKind.Word);
  out.wordCount++;
  return end;
}

/** `#` is punctuation, but C# and F# are not C and F. */
function isSharpened(letter: Unit): bool {
  return letter.code - 0x61 < 26 && letter.next.code === HASH && letter.next.kind !== CharClass.Emoji;
}

function addSharpened(out: Tokens, letter: Unit): Unit {
  const sign = letter.next;
  add(out, letter, sign.next, TokenKind.Compound);
  add(out, letter, sign, TokenKind.Part);
  out.positionCount++;
  out.wordCount++;
  return sign.next;
}

function addParts(out: Tokens, first: Unit, end: Unit, kind: TokenKind): void {
  let part = first;
  for (let unit = first; part !== end.next; unit = unit.next) {
    if (unit !== end && unit.kind !== CharClass.Underscore && unit.kind !== CharClass.WordJoiner) continue;
    if (unit !== part) {
      add(out, part, unit, kind);
      out.positionCount++;
    }
    part = unit.next;
  }
}

function scanCharacter(out: Tokens, unit: Unit): Unit {
  const next = unit.next;
  add(out, unit, next, TokenKind.Character);
  if (next.kind === CharClass.Character) add(out, unit, next.next, TokenKind.Pair);
  out.positionCount++;
  out.wordCount++;
  return next;
}

function isSkinTone(code: u32): bool {
  return code >= 0x1f3fb && code <= 0x1f3ff;
}

function emojiEnd(first: Unit): Unit {
  let end = first.next;
  while (end.kind === CharClass.EmojiGlue || isSkinTone(end.code)) {
    if (end.code === ZERO_WIDTH_JOINER) {
      if (end.next.kind !== CharClass.Emoji || end.next.code < 0x80) break;
      end = end.next;
    }
    end = end.next;
  }
  return end;
}

function addWord(out: Tokens, first: Unit, end: Unit): Unit {
  add(out, first, end, TokenKind.Word);
  out.positionCount++;
  out.wordCount++;
  return end;
}

/** Adds the units from `first` up to `end` as one token at the current position. */
function add(out: Tokens, first: Unit, end: Unit, kind: TokenKind): void {
  const offset = first.foldedOffset;
  const length = cutLength(out.termBytes.addressOf(offset), end.foldedOffset - offset, MAX_TERM_BYTES);
  out.add(offset, length, first.start, end.previous.end, kind);
}
