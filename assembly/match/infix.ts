// Finds the terms that hold a pattern of two bytes or more. A dictionary's terms lie end to end, so it is scanned as one
// string, sixteen places at a time, for the pattern's first and last byte.
import { Segment } from '../index/segment';
import { List } from '../memory/arena';
import { bytesEqual } from '../memory/bytes';
import { lowerBoundNear } from '../memory/sorted';
import { Pattern } from '../plan/plan';
import { addCompletions, TermRange } from './term-range';

export function addInfixes(found: List<TermRange>, pattern: Pattern, segment: Segment): void {
  const bytes = segment.terms.bytes.data;
  const offsets = segment.terms.offsets.items;
  const termLimit = segment.wordLimit;
  const length = pattern.length;
  const firstByte = v128.load8_splat(pattern.text);
  const lastByte = v128.load8_splat(pattern.text + length - 1);
  let term: u32 = 0;
  for (let at: u32 = 0, end = offsets[termLimit]; at + length <= end; ) {
    const starts = i8x16.eq(v128.load(bytes + at), firstByte);
    const likely = i8x16.bitmask(v128.and(starts, i8x16.eq(v128.load(bytes + at + length - 1), lastByte)));
    at += likely ? ctz(likely) : 16;
    if (!likely || at + length > end) continue;
    term = lowerBoundNear(offsets, termLimit, at + 1, term) - 1;
    if (at + length <= offsets[term + 1] && bytesEqual(bytes + at, pattern.text, length)) {
      addCompletions(found, pattern, segment, term, term + 1);
      at = offsets[term + 1];
    } else at++;
  }
}
