// What a tokenizer produces.
import { create } from '../memory/heap';
import { Vec } from '../memory/vec';
import { Folder, newFolder } from './fold';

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

/** A longer term of the plain tokenizer is cut. Stored terms depend on it. */
export const MAX_TERM_BYTES: u32 = 128;

/** The tokens of one text, in buffers that the next text reuses. */
@unmanaged
export class Tokens {
  count: u32;
  /** What the text adds to a document's length: a compound counts once, and a pair not at all. */
  wordCount: u32;
  /** One more than the last position. */
  positionCount: u32;
  records: Vec<u8>;
  /** Its output holds the terms. */
  folder: Folder;

  @inline
  get termBytes(): Vec<u8> {
    return this.folder.output;
  }

  @inline
  at(index: u32): Token {
    return changetype<Token>(this.records.data + <usize>index * offsetof<Token>());
  }

  @inline
  termOf(token: Token): usize {
    return this.termBytes.data + token.termOffset;
  }

  /** At position `positionCount`, which the caller advances. */
  add(termOffset: u32, termLength: u32, start: u32, end: u32, kind: TokenKind): void {
    const token = changetype<Token>(this.records.reserve(<u32>offsetof<Token>()));
    this.records.length += <u32>offsetof<Token>();
    this.count++;
    token.termOffset = termOffset;
    token.termLength = termLength;
    token.start = start;
    token.end = end;
    token.position = this.positionCount;
    token.kind = kind;
  }

  clear(): void {
    this.count = 0;
    this.wordCount = 0;
    this.positionCount = 0;
    this.records.length = 0;
    this.termBytes.length = 0;
  }

  /** Gives back the memory that a long text took. */
  free(): void {
    this.records.free();
    this.folder.free();
  }
}

export function newTokens(): Tokens {
  const tokens = create<Tokens>();
  tokens.records = create<Vec<u8>>();
  tokens.folder = newFolder();
  return tokens;
}
