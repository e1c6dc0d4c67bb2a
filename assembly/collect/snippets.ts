// Cuts the words around a match. Sizes count code points, and offsets bytes.
import { Ruler } from '../text/ruler';
import { WordBounds } from '../text/word-bounds';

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

/** Sets the snippet of up to `size` code points. */
export function cutSnippet(match: Match, size: u32, words: WordBounds, ruler: Ruler): void {
  const length = ruler.codePointsBetween(match.start, match.end);
  if (length > size) return;
  const centred = words.firstStart(ruler.step(match.start, <i32>(length >> 1) - <i32>(size >> 1)), match.start);
  const bound = max(match.end, ruler.step(centred, size));
  let end = words.lastEnd(match.end, bound);
  // Punctuation stays with its word.
  const limit = end < bound && !ruler.isSpaceAt(end) ? words.firstStart(end, bound) : end;
  while (end < limit && !ruler.isSpaceAt(end)) end = ruler.step(end, 1);
  match.snippetStart = words.firstStart(ruler.step(end, -(<i32>size)), match.start);
  match.snippetEnd = end;
}
