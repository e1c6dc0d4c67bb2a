// What a tokenizer produces. The buffers are reused: they hold until the next call of `tokenize`.
import { Vec } from '../memory/vec';

export const enum Tokenizer {
  Plain,
  Verbatim,
  Rfc822,
}

export const enum TokenKind {
  /** A word, a number, a symbol, or a whole verbatim value. */
  Word,
  /** `captain's`, `max_retry`, `a.b`. Its parts follow it, and the first shares its position. */
  Compound,
  Part,
  /** One character of a script that is written without spaces. */
  Character,
  /** Two adjacent such characters. Follows the first and shares its position. */
  Pair,
}

@unmanaged
export class Token {
  /** The folded term, as UTF-8 in `termBytes`. */
  termOffset: u32;
  termLength: u32;
  /** The bytes of the original text that it came from. */
  start: u32;
  end: u32;
  /** Counts from 0 and never decreases from one token to the next. */
  position: u32;
  kind: TokenKind;
}

@unmanaged
export class TokenStream {
  count: u32;
  /** What the text adds to a document's length: a compound counts once, and a pair not at all. */
  wordCount: u32;
  /** One more than the last position. */
  positionCount: u32;
}

export const stream = changetype<TokenStream>(memory.data(offsetof<TokenStream>(), 16));
export const tokenBytes = changetype<Vec<u8>>(memory.data(offsetof<Vec<u8>>(), 16));
export const termBytes = changetype<Vec<u8>>(memory.data(offsetof<Vec<u8>>(), 16));

export function tokenAt(index: u32): Token {
  return changetype<Token>(tokenBytes.data + <usize>index * offsetof<Token>());
}

/** A longer term of the plain tokenizer is cut. Stored terms depend on it. */
export const MAX_TERM_BYTES: u32 = 128;

/** Adds a token at position `stream.positionCount`, which the caller advances. */
export function addToken(termOffset: u32, termLength: u32, start: u32, end: u32, kind: TokenKind): void {
  const token = changetype<Token>(tokenBytes.reserve(<u32>offsetof<Token>()));
  tokenBytes.length += <u32>offsetof<Token>();
  stream.count++;
  token.termOffset = termOffset;
  token.termLength = termLength;
  token.start = start;
  token.end = end;
  token.position = stream.positionCount;
  token.kind = kind;
}

export function clearTokens(): void {
  stream.count = 0;
  stream.wordCount = 0;
  stream.positionCount = 0;
  tokenBytes.length = 0;
  termBytes.length = 0;
}
