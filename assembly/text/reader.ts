// Tokenizes a string a piece at a time, for a caller that may not need all of it.
import { List, newList, scratchRecord } from '../memory/arena';
import { tokenize } from './tokenizer';
import { Token, Tokenizer, TokenKind, Tokens } from './tokens';

const PIECE_BYTES: u32 = 1024;
const SPACE: u8 = 0x20;

@unmanaged
export class TextReader {
  text: usize;
  byteLength: u32;
  /** Those of the current piece. Their offsets count from `pieceStart`, and their positions from `firstPosition`. */
  tokens: Tokens;
  pieceStart: u32;
  pieceEnd: u32;
  firstPosition: u32;
  /** Ascending: where the words read so far start and end, if they are asked for. A compound is one word. */
  wordStarts: List<u32>;
  wordEnds: List<u32>;
  private tokenizer: Tokenizer;
  private keepsWords: bool;

  /** After the positions of all pieces so far. */
  @inline
  get endPosition(): u32 {
    return this.firstPosition + this.tokens.positionCount;
  }

  begin(tokenizer: Tokenizer, text: usize, byteLength: u32, firstPosition: u32, keepsWords: bool): void {
    this.tokenizer = tokenizer;
    this.text = text;
    this.byteLength = byteLength;
    this.firstPosition = firstPosition;
    this.keepsWords = keepsWords;
    this.pieceEnd = 0;
    this.tokens.clear();
    this.wordStarts.length = 0;
    this.wordEnds.length = 0;
  }

  /** Returns false at the end of the text. */
  readPiece(): bool {
    const start = this.pieceEnd;
    if (start === this.byteLength) return false;
    // No plain token crosses white space. The other tokenizers need the whole text.
    let end = this.tokenizer === Tokenizer.Plain ? min(start + PIECE_BYTES, this.byteLength) : this.byteLength;
    while (end < this.byteLength && load<u8>(this.text + end) > SPACE) end++;
    this.firstPosition = this.endPosition;
    this.pieceStart = start;
    this.pieceEnd = end;
    tokenize(this.tokens, this.tokenizer, this.text + start, end - start);
    for (let i: u32 = 0; this.keepsWords && i < this.tokens.count; i++) this.keepWord(this.tokens.at(i));
    return true;
  }

  private keepWord(token: Token): void {
    if (token.kind === TokenKind.Part || token.kind === TokenKind.Pair) return;
    insertInOrder(this.wordStarts, this.pieceStart + token.start);
    insertInOrder(this.wordEnds, this.pieceStart + token.end);
  }
}

/** Only the spans of a mail address come out of order. */
function insertInOrder(values: List<u32>, value: u32): void {
  let to = values.length;
  values.push(value);
  for (; to > 0 && values[to - 1] > value; to--) values.items[to] = values[to - 1];
  values.items[to] = value;
}

export function newTextReader(tokens: Tokens): TextReader {
  const reader = scratchRecord<TextReader>();
  reader.tokens = tokens;
  reader.wordStarts = newList<u32>();
  reader.wordEnds = newList<u32>();
  return reader;
}
