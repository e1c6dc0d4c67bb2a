// From a pattern to the terms of each segment that it matches.
import { Segment, segments } from '../index/segment';
import { List, newList } from '../memory/arena';
import { compareBytes } from '../memory/bytes';
import { NOT_FOUND } from '../memory/interner';
import { newPattern } from '../plan/builder';
import { Clause, Form, Node, Pattern, PatternKind, TermsKind } from '../plan/plan';
import { FieldClass } from '../postings/format';
import { addInfixes } from './infix';
import { Run, TermsMatcher } from './run';
import { addCompletions, addWord, TermRange } from './term-range';
import { addTypos } from './typos';

/** For a pattern without edits. */
function expandInto(ranges: List<TermRange>, pattern: Pattern): void {
  for (let i: u32 = 0; i < segments.length; i++) {
    const segment = segments[i];
    if (pattern.kind === PatternKind.Whole) {
      const term = segment.find(pattern.text, pattern.length);
      if (term !== NOT_FOUND) addWord(ranges, pattern, segment, term);
    } else if (pattern.kind === PatternKind.Prefix) addPrefixed(ranges, pattern, segment);
    else if (pattern.kind === PatternKind.Infix) addInfixes(ranges, pattern, segment);
    else addBetween(ranges, pattern, segment);
  }
}

export function addPrefixed(ranges: List<TermRange>, pattern: Pattern, segment: Segment): void {
  const terms = segment.terms;
  const text = pattern.text;
  const length = pattern.length;
  let first = segment.lowerBound(text, length);
  if (!segment.startsWith(first, text, length)) return;
  if (terms.lengthOf(first) === length) addWord(ranges, pattern, segment, first++);
  addCompletions(ranges, pattern, segment, first, segment.prefixLimit(text, length, first));
}

function addBetween(ranges: List<TermRange>, pattern: Pattern, segment: Segment): void {
  const terms = segment.terms;
  const length = pattern.length >> 1;
  for (let term = segment.lowerBound(pattern.text, length); term < terms.count; term++) {
    if (compareBytes(terms.addressOf(term), terms.lengthOf(term), pattern.text + length, length) > 0) return;
    if (terms.lengthOf(term) === length) addWord(ranges, pattern, segment, term);
  }
}

/** In the order of the patterns. Only a union has any. */
export function rangesOf(run: Run, matcher: TermsMatcher): List<TermRange> {
  const known = matcher.ranges;
  if (known) return known;
  const ranges = newList<TermRange>();
  const terms = matcher.terms;
  for (let i: u32 = 0; terms.kind === TermsKind.Union && i < terms.patterns.length; i++) {
    const pattern = terms.patterns[i];
    if (pattern.maxEdits > 0) addTypos(ranges, pattern, run.typoWalks);
    else expandInto(ranges, pattern);
  }
  matcher.ranges = ranges;
  return ranges;
}

/** The size of the posting lists that lead to the terms' matches. A split has few, and counts as none. */
export function costOf(run: Run, matcher: TermsMatcher): u32 {
  if (matcher.terms.kind === TermsKind.Sequence) {
    const steps = matcher.terms.steps;
    let least = u32.MAX_VALUE;
    for (let i: u32 = 0; i < steps.length; i++) least = min(least, costOf(run, run.terms[steps[i].index]));
    return least;
  }
  const ranges = rangesOf(run, matcher);
  let bytes: u32 = 0;
  for (let i: u32 = 0; i < ranges.length; i++) bytes += ranges[i].listBytes;
  return bytes;
}

/** Whether the form reads the very lists of the clause's first, as the stem of a word without other forms does. */
export function repeatsEarlierForm(run: Run, form: Form, clause: Clause): bool {
  const first = clause.forms[0];
  if (form === first || form.terms.width !== first.terms.width) return false;
  const earlier = rangesOf(run, run.terms[first.terms.index]);
  const ranges = rangesOf(run, run.terms[form.terms.index]);
  if (ranges.length !== earlier.length || ranges.length === 0) return false;
  for (let i: u32 = 0; i < ranges.length; i++) {
    const a = earlier[i];
    const b = ranges[i];
    const isSameList = a.segment === b.segment && a.first === b.segment.holderOf(b.first) && b.limit === b.first + 1;
    if (!isSameList || a.classes !== FieldClass.Any) return false;
  }
  return true;
}

export function costOfWord(run: Run, word: Node): u64 {
  const matcher = run.matcherOf(word);
  let cost: u64 = 0;
  for (let i: u32 = 0; i < matcher.formCount; i++) cost += costOf(run, matcher.forms[i]);
  return cost;
}

/** May also be true for a term that only removed documents had. */
export function isIndexed(text: usize, length: u32, isPrefix: bool): bool {
  const ranges = newList<TermRange>();
  expandInto(ranges, newPattern(text, length, 0, isPrefix ? PatternKind.Prefix : PatternKind.Whole));
  return ranges.length > 0;
}
