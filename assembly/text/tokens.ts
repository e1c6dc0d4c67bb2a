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
