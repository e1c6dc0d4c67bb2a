// From a pattern to the terms of each segment that it matches.
import { segments } from '../index/segment';
import { List, newList } from '../memory/arena';
import { compareBytes } from '../memory/bytes';
import { NOT_FOUND } from '../memory/interner';
import { newPattern } from '../plan/builder';
import { Pattern } from '../plan/plan';
import { FormMatcher } from './run';
import { addCompletions, addWord, TermRange } from './term-range';
import { addTypos } from './typos';

function expandInto(ranges: List<TermRange>, pattern: Pattern): void {
  if (pattern.maxEdits > 0) {
    addTypos(ranges, pattern);
    return;
  }
  const text = pattern.text;
  const length = pattern.length;
  for (let i: u32 = 0; i < segments.length; i++) {
    const segment = segments[i];
    if (pattern.isPrefix) {
      const terms = segment.terms;
      let first = segment.lowerBound(text, length);
      if (first < terms.count && compareBytes(terms.addressOf(first), terms.lengthOf(first), text, length) === 0) {
        addWord(ranges, pattern, segment, first++);
      }
      addCompletions(ranges, pattern, segment, first, segment.prefixLimit(text, length, first));
    } else {
      const term = segment.find(text, length);
      if (term !== NOT_FOUND) addWord(ranges, pattern, segment, term);
    }
  }
}

export function expand(pattern: Pattern): List<TermRange> {
  const ranges = newList<TermRange>();
  expandInto(ranges, pattern);
  return ranges;
}

/** In the order of the form's patterns. */
export function rangesOf(matcher: FormMatcher): List<TermRange> {
  const known = matcher.ranges;
  if (known) return known;
  const ranges = newList<TermRange>();
  const patterns = matcher.form.patterns;
  for (let i: u32 = 0; i < patterns.length; i++) expandInto(ranges, patterns[i]);
  matcher.ranges = ranges;
  return ranges;
}

/** The size of the form's posting lists: what it costs to read them all. */
export function costOf(matcher: FormMatcher): u32 {
  const ranges = rangesOf(matcher);
  let bytes: u32 = 0;
  for (let i: u32 = 0; i < ranges.length; i++) {
    const offsets = ranges[i].segment.lists.offsets;
    bytes += offsets[ranges[i].limit] - offsets[ranges[i].first];
  }
  return bytes;
}

/** May also be true for a term that only removed documents had. */
export function isIndexed(text: usize, length: u32, isPrefix: bool): bool {
  return expand(newPattern(text, length, 0, isPrefix)).length > 0;
}
