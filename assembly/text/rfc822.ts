// Lists of mail addresses: `Name (comment) <local@host>, …`. The words are those of the plain tokenizer, so that a
// plain query finds them. Each entry adds itself, its address, and the two halves of that.
import { scanPlain } from './plain';
import { Token, TokenKind, Tokens } from './tokens';
import { cutLength } from './utf8';

const MAX_ADDRESS_BYTES: u32 = 512;

const SPACE: u8 = 0x20;
const QUOTE: u8 = 0x22;
const OPEN_COMMENT: u8 = 0x28;
const CLOSE_COMMENT: u8 = 0x29;
const COMMA: u8 = 0x2c;
const COLON: u8 = 0x3a;
const SEMICOLON: u8 = 0x3b;
const OPEN_ADDRESS: u8 = 0x3c;
const CLOSE_ADDRESS: u8 = 0x3e;
const AT_SIGN: u8 = 0x40;
const BACKSLASH: u8 = 0x5c;

export function scanRfc822(out: Tokens, text: usize, byteLength: u32): void {
  for (let from: u32 = 0; from < byteLength; ) {
    let to = from;
    while (to < byteLength && load<u8>(text + to) !== COMMA && load<u8>(text + to) !== SEMICOLON) {
      to = skip(text, to, byteLength);
    }
    scanEntry(out, text, from, to);
    from = to + 1;
  }
}

/** Steps over one byte, or over a whole quoted string or comment. One that is never closed runs to the end. */
function skip(text: usize, at: u32, to: u32): u32 {
  const opener = load<u8>(text + at++);
  if (opener !== QUOTE && opener !== OPEN_COMMENT) return at;
  const closer = opener === QUOTE ? QUOTE : CLOSE_COMMENT;
  for (let depth = 1; depth && at < to; at++) {
    const byte = load<u8>(text + at);
    if (byte === BACKSLASH) at++;
    else if (byte === closer) depth--;
    else if (byte === opener) depth++;
  }
  return min(at, to);
}

function endsAddress(byte: u8): bool {
  return byte <= SPACE || byte === OPEN_ADDRESS || byte === CLOSE_ADDRESS || byte === OPEN_COMMENT || byte === COLON;
}

function scanEntry(out: Tokens, text: usize, from: u32, to: u32): void {
  while (from < to && load<u8>(text + from) <= SPACE) from++;
  while (from < to && load<u8>(text + to - 1) <= SPACE) to--;
  const firstToken = out.count;
  scanPlain(out, text, from, to);
  if (out.count === firstToken) return;
  addSpan(out, text, from, to, firstToken);

  // The address surrounds the last @, since a name before it may hold one too.
  let addressStart = from;
  let atSign = to;
  let runStart = from;
  for (let at = from; at < to; ) {
    const byte = load<u8>(text + at);
    if (byte === AT_SIGN) {
      addressStart = runStart;
      atSign = at;
    }
    at = skip(text, at, to);
    if (endsAddress(byte)) runStart = at;
  }
  if (atSign === to) return;
  let addressEnd = atSign;
  while (addressEnd < to && !endsAddress(load<u8>(text + addressEnd))) addressEnd++;
  addSpan(out, text, addressStart, addressEnd, firstToken);
  addSpan(out, text, addressStart, atSign, firstToken);
  addSpan(out, text, atSign + 1, addressEnd, firstToken);
}

/** Inserts a span before the first token inside it, unless it holds no token or is one already. */
function addSpan(out: Tokens, text: usize, start: u32, end: u32, firstToken: u32): void {
  let index = firstToken;
  while (index < out.count && (out.at(index).start < start || out.at(index).end > end)) index++;
  if (index === out.count || (out.at(index).start === start && out.at(index).end === end)) return;

  const termOffset = out.termBytes.length;
  out.folder.fold(text, start, end);
  const termLength = cutLength(
    out.termBytes.addressOf(termOffset),
    out.termBytes.length - termOffset,
    MAX_ADDRESS_BYTES,
  );
  const position = out.at(index).position;
  out.add(termOffset, termLength, start, end, TokenKind.Compound);
  out.at(out.count - 1).position = position;
  moveLastTokenTo(out, index);
}

function moveLastTokenTo(out: Tokens, index: u32): void {
  const spareToken = memory.data(offsetof<Token>(), 4);
  const target = changetype<usize>(out.at(index));
  const last = changetype<usize>(out.at(out.count - 1));
  memory.copy(spareToken, last, offsetof<Token>());
  memory.copy(target + offsetof<Token>(), target, last - target);
  memory.copy(target, spareToken, offsetof<Token>());
}
