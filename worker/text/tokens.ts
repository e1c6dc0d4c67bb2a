// The numbers of both enums are those of assembly/text/tokens.ts.

export enum Tokenizer {
  Plain,
  Verbatim,
  Rfc822,
}

export enum TokenKind {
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

export interface Token {
  term: string;
  /** In UTF-16 units of the original text. */
  start: number;
  end: number;
  position: number;
  kind: TokenKind;
}

/** A longer term of the plain tokenizer is cut. */
export const MAX_TERM_BYTES = 128;
