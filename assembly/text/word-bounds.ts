// Where the words of a string start and end, near some offset. A compound is one word. Between letters and white space
// that is plain to see, and only around anything else is the text tokenized.
import { List, newList, scratchRecord } from '../memory/arena';
import { lowerBoundNear } from '../memory/sorted';
import { TextReader } from './reader';
import { Token, TokenKind } from './tokens';

/** Most often the word that is looked for lies this near. */
const PIECE_BYTES: u32 = 16;

@unmanaged
export class WordBounds {
  reader: TextReader;
  /** Ascending, for the reader's piece. */
  starts: List<u32>;
  ends: List<u32>;

  /** Takes over the reader, which has begun a text. */
  begin(): void {
    this.reader.skipTo(0);
  }

  /** Where the first word from `least` on starts, but no later than `most`. */
  firstStart(least: u32, most: u32): u32 {
    const reader = this.reader;
    let at = least;
    while (at < most) {
      const isLetter = reader.isPlain && reader.isLetterAt(at);
      if (isLetter && reader.isBlankAt(at - 1)) return at;
      if (isLetter ? reader.isLetterAt(at - 1) : reader.isPlain && reader.isBlankAt(at)) {
        at++;
        continue;
      }
      this.cover(at, at, at + PIECE_BYTES);
      const index = countBelow(this.starts, at);
      if (index < this.starts.length) return min(this.starts[index], most);
      at = reader.pieceEnd;
    }
    return most;
  }

  /** Where the last word up to `most` ends, but no earlier than `least`. */
  lastEnd(least: u32, most: u32): u32 {
    const reader = this.reader;
    let at = most;
    while (at > least) {
      const isLetter = reader.isPlain && reader.isLetterAt(at - 1);
      if (isLetter && reader.isBlankAt(at)) return at;
      if (isLetter ? reader.isLetterAt(at) : reader.isPlain && reader.isBlankAt(at - 1)) {
        at--;
        continue;
      }
      this.cover(at - 1, at - min(at, PIECE_BYTES), at);
      const count = countBelow(this.ends, at + 1);
      if (count > 0) return max(this.ends[count - 1], least);
      at = reader.pieceStart;
    }
    return least;
  }

  /** Unless the piece has the byte at `offset`, reads the one around `from` and `to`. */
  private cover(offset: u32, from: u32, to: u32): void {
    const reader = this.reader;
    if (offset >= reader.pieceStart && offset < reader.pieceEnd) return;
    reader.read(from, to);
    this.starts.length = 0;
    this.ends.length = 0;
    for (let i: u32 = 0; i < reader.tokens.count; i++) this.keep(reader.tokens.at(i));
  }

  private keep(token: Token): void {
    if (token.kind === TokenKind.Part || token.kind === TokenKind.Pair) return;
    insertInOrder(this.starts, this.reader.pieceStart + token.start);
    insertInOrder(this.ends, this.reader.pieceStart + token.end);
  }
}

/** Only the spans of a mail address come out of order. */
function insertInOrder(values: List<u32>, value: u32): void {
  let to = values.length;
  values.push(value);
  for (; to > 0 && values[to - 1] > value; to--) values.items[to] = values[to - 1];
  values.items[to] = value;
}

function countBelow(values: List<u32>, target: u32): u32 {
  return lowerBoundNear(values.items, values.length, target, 0);
}

export function newWordBounds(reader: TextReader): WordBounds {
  const bounds = scratchRecord<WordBounds>();
  bounds.reader = reader;
  bounds.starts = newList<u32>();
  bounds.ends = newList<u32>();
  return bounds;
}
