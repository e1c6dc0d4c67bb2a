// Tokenizes the stretches of a string that a caller needs, and no more. No plain token crosses white space, so a stretch
// can begin and end at any. The other tokenizers need the whole text.
import { scratchRecord } from '../memory/arena';
import { tokenize } from './tokenizer';
import { Tokenizer, Tokens } from './tokens';

const SPACE: u8 = 0x20;

@unmanaged
export class TextReader {
  text: usize;
  byteLength: u32;
  isPlain: bool;
  /** Those of the current piece. Their offsets count from `pieceStart`. */
  tokens: Tokens;
  pieceStart: u32;
  pieceEnd: u32;
  private tokenizer: Tokenizer;

  begin(tokenizer: Tokenizer, text: usize, byteLength: u32): void {
    this.tokenizer = tokenizer;
    this.isPlain = tokenizer === Tokenizer.Plain;
    this.text = text;
    this.byteLength = byteLength;
    this.skipTo(0);
  }

  /** Leaves an empty piece there. */
  skipTo(offset: u32): void {
    this.pieceStart = offset;
    this.pieceEnd = offset;
    this.tokens.clear();
  }

  /** The piece takes in these bytes, and reaches from white space to white space. */
  read(from: u32, to: u32): void {
    let start = this.isPlain ? from : 0;
    let end = this.isPlain ? min(to, this.byteLength) : this.byteLength;
    while (start > 0 && load<u8>(this.text + start) > SPACE && load<u8>(this.text + start - 1) > SPACE) start--;
    while (end < this.byteLength && load<u8>(this.text + end) > SPACE) end++;
    this.pieceStart = start;
    this.pieceEnd = end;
    tokenize(this.tokens, this.tokenizer, this.text + start, end - start);
  }

  /** An ASCII letter, which is part of a word whatever stands around it. */
  @inline
  isLetterAt(offset: u32): bool {
    return (<u32>load<u8>(this.text + offset) | 0x20) - 0x61 < 26;
  }

  /** Also true just outside the text. */
  @inline
  isBlankAt(offset: u32): bool {
    return offset >= this.byteLength || load<u8>(this.text + offset) <= SPACE;
  }
}

export function newTextReader(tokens: Tokens): TextReader {
  const reader = scratchRecord<TextReader>();
  reader.tokens = tokens;
  return reader;
}
