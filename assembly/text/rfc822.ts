// Lists of mail addresses: `Name (comment) <local@host>, …`. The words are those of the plain tokenizer, so that a
// plain query finds them. Each entry adds itself, its address, and the two halves of that.
import { foldText } from './fold';
import { scanPlain } from './plain';
import { addToken, stream, Token, TokenKind, termBytes, tokenAt } from './tokens';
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

export function scanRfc822(text: usize, byteLength: u32): void {
  for (let from: u32 = 0; from < byteLength; ) {
    let to = from;
    while (to < byteLength && load<u8>(text + to) !== COMMA && load<u8>(text + to) !== SEMICOLON) {
      to = skip(text, to, byteLength);
    }
    scanEntry(text, from, to);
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

function scanEntry(text: usize, from: u32, to: u32): void {
  while (from < to && load<u8>(text + from) <= SPACE) from++;
  while (from < to && load<u8>(text + to - 1) <= SPACE) to--;
  const firstToken = stream.count;
  scanPlain(text, from, to);
  if (stream.count === firstToken) return;
  addSpan(text, from, to, firstToken);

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
  addSpan(text, addressStart, addressEnd, firstToken);
  addSpan(text, addressStart, atSign, firstToken);
  addSpan(text, atSign + 1, addressEnd, firstToken);
}

/** Inserts a span before the first token inside it, unless it holds no token or is one already. */
function addSpan(text: usize, start: u32, end: u32, firstToken: u32): void {
  let index = firstToken;
  while (index < stream.count && (tokenAt(index).start < start || tokenAt(index).end > end)) index++;
  if (index === stream.count || (tokenAt(index).start === start && tokenAt(index).end === end)) return;

  const termOffset = termBytes.length;
  foldText(text, start, end, termBytes);
  const termLength = cutLength(termBytes.addressOf(termOffset), termBytes.length - termOffset, MAX_ADDRESS_BYTES);
  const position = tokenAt(index).position;
  addToken(termOffset, termLength, start, end, TokenKind.Compound);
  tokenAt(stream.count - 1).position = position;
  moveLastTokenTo(index);
}

const spareToken = memory.data(offsetof<Token>(), 4);

function moveLastTokenTo(index: u32): void {
  const target = changetype<usize>(tokenAt(index));
  const last = changetype<usize>(tokenAt(stream.count - 1));
  memory.copy(spareToken, last, offsetof<Token>());
  memory.copy(target + offsetof<Token>(), target, last - target);
  memory.copy(target, spareToken, offsetof<Token>());
}
