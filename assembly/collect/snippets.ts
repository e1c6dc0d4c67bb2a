// Cuts the words around a match. Sizes count code points, and offsets bytes.
import { List } from '../memory/arena';
import { lowerBoundNear } from '../memory/sorted';
import { TextReader } from '../text/reader';
import { Ruler } from '../text/ruler';

/** A matched stretch of one string. Offsets count bytes while it is being found, and UTF-16 units for the worker. */
@unmanaged
export class Match {
  start: u32;
  end: u32;
  /** How far a prefix covers it. */
  submatchEnd: u32;
  /** Both zero if there is no snippet. */
  snippetStart: u32;
  snippetEnd: u32;
}

/** Sets the snippet of up to `size` code points. The reader keeps its words, and has read the match. */
export function cutSnippet(match: Match, size: u32, reader: TextReader, ruler: Ruler): void {
  const length = ruler.codePointsBetween(match.start, match.end);
  if (length > size) return;
  const centred = firstStart(reader, ruler.step(match.start, <i32>(length >> 1) - <i32>(size >> 1)), match.start);
  const bound = max(match.end, ruler.step(centred, size));
  while (reader.pieceEnd < bound) reader.readPiece();
  const endsBefore = countBelow(reader.wordEnds, bound + 1);
  let end = endsBefore ? max(match.end, reader.wordEnds[endsBefore - 1]) : match.end;
  // Punctuation stays with its word.
  const limit = firstStart(reader, end, bound);
  while (end < limit && !ruler.isSpaceAt(end)) end = ruler.step(end, 1);
  match.snippetStart = firstStart(reader, ruler.step(end, -(<i32>size)), match.start);
  match.snippetEnd = end;
}

/** Where the first word from `least` on starts, but no later than `most`. */
function firstStart(reader: TextReader, least: u32, most: u32): u32 {
  const starts = reader.wordStarts;
  const index = countBelow(starts, least);
  return index < starts.length ? min(starts[index], most) : most;
}

function countBelow(values: List<u32>, target: u32): u32 {
  return lowerBoundNear(values.items, values.length, target, values.length);
}
