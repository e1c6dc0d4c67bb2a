// The plain tokenizer for any text. It is also the specification of the SIMD path in plain.ts.
import { isCompound } from './compound';
import { foldText, HASH, Unit, ZERO_WIDTH_JOINER } from './fold';
import { addToken, MAX_TERM_BYTES, stream, TokenKind, termBytes } from './tokens';
import { CharClass } from './unicode';
import { cutLength } from './utf8';

/** Adds the tokens of bytes `from` to `to` of `text`. No token may cross either bound. */
export function scanScalar(text: usize, from: u32, to: u32): void {
  let unit = foldText(text, from, to, termBytes);
  while (unit.code) {
    const kind = unit.kind;
    if (isAlphanumeric(kind) || kind === CharClass.Underscore) unit = scanWord(unit);
    else if (kind === CharClass.Character) unit = scanCharacter(unit);
    else if (kind === CharClass.Symbol) unit = addWord(unit, unit.next);
    else if (kind === CharClass.Emoji) unit = addWord(unit, emojiEnd(unit));
    else if (kind === CharClass.FlagHalf) unit = addWord(unit, unit.next.kind === kind ? unit.next.next : unit.next);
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

function scanWord(first: Unit): Unit {
  let end = first;
  let hasJoiner = false;
  let hasContent = false;
  for (; ; end = end.next) {
    if (isAlphanumeric(end.kind)) hasContent = true;
    else if (end.kind === CharClass.Underscore || joinsNeighbours(end)) hasJoiner = true;
    else break;
  }
  if (!hasContent) return end;
  if (end === first.next && isSharpened(first)) return addSharpened(first);
  const term = termBytes.addressOf(first.foldedOffset);
  const length = end.foldedOffset - first.foldedOffset;
  if (!hasJoiner || !isCompound(term, length)) return addWord(first, end);

  // When the cut leaves no sign that it was a compound, the whole would only repeat its first part.
  const keepsWhole = isCompound(term, cutLength(term, length, MAX_TERM_BYTES));
  if (keepsWhole) add(first, end, TokenKind.Compound);
  addParts(first, end, keepsWhole ? TokenKind.Part : TokenKind.Word);
  stream.wordCount++;
  return end;
}

/** `#` is punctuation, but C# and F# are not C and F. */
function isSharpened(letter: Unit): bool {
  return letter.code - 0x61 < 26 && letter.next.code === HASH && letter.next.kind !== CharClass.Emoji;
}

function addSharpened(letter: Unit): Unit {
  const sign = letter.next;
  add(letter, sign.next, TokenKind.Compound);
  add(letter, sign, TokenKind.Part);
  stream.positionCount++;
  stream.wordCount++;
  return sign.next;
}

function addParts(first: Unit, end: Unit, kind: TokenKind): void {
  let part = first;
  for (let unit = first; part !== end.next; unit = unit.next) {
    if (unit !== end && unit.kind !== CharClass.Underscore && unit.kind !== CharClass.WordJoiner) continue;
    if (unit !== part) {
      add(part, unit, kind);
      stream.positionCount++;
    }
    part = unit.next;
  }
}

function scanCharacter(unit: Unit): Unit {
  const next = unit.next;
  add(unit, next, TokenKind.Character);
  if (next.kind === CharClass.Character) add(unit, next.next, TokenKind.Pair);
  stream.positionCount++;
  stream.wordCount++;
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

function addWord(first: Unit, end: Unit): Unit {
  add(first, end, TokenKind.Word);
  stream.positionCount++;
  stream.wordCount++;
  return end;
}

/** Adds the units from `first` up to `end` as one token at the current position. */
function add(first: Unit, end: Unit, kind: TokenKind): void {
  const offset = first.foldedOffset;
  const length = cutLength(termBytes.addressOf(offset), end.foldedOffset - offset, MAX_TERM_BYTES);
  addToken(offset, length, first.start, end.previous.end, kind);
}
