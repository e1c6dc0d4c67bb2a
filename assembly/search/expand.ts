// From a pattern to the terms of each segment that it matches.
import { Segment, segments } from '../index/segment';
import { List, newList, scratchRecord } from '../memory/arena';
import { compareBytes } from '../memory/bytes';
import { NOT_FOUND } from '../memory/interner';
import { FieldClass } from '../postings/format';
import { isCompound } from '../text/tokenizer';
import { newPattern, Pattern, Term } from './plan';
import { walkWithTypos } from './typos';

/** Terms that follow each other in one segment's dictionary. */
@unmanaged
export class TermRange {
  segment: Segment;
  first: u32;
  limit: u32;
  /** The classes of the fields in which they count. */
  classes: u32;
  /** Compounds among them are left out, since their first part is a term too and would count twice. */
  skipsCompounds: bool;

  classesFor(term: u32): u32 {
    const terms = this.segment.terms;
    const isSkipped = this.skipsCompounds && isCompound(terms.addressOf(term), terms.lengthOf(term));
    return isSkipped ? this.classes & ~FieldClass.Prefix : this.classes;
  }
}

const PREFIX_CLASSES: u32 = FieldClass.Prefix | FieldClass.VerbatimPrefix;

export function addWord(ranges: List<TermRange>, segment: Segment, term: u32): void {
  addRange(ranges, segment, term, term + 1, FieldClass.Any, false);
}

export function addCompletions(
  ranges: List<TermRange>,
  segment: Segment,
  first: u32,
  limit: u32,
  pattern: Pattern,
): void {
  if (first < limit) addRange(ranges, segment, first, limit, PREFIX_CLASSES, !hasPunctuation(pattern));
}

function addRange(
  ranges: List<TermRange>,
  segment: Segment,
  first: u32,
  limit: u32,
  classes: u32,
  skipsCompounds: bool,
): void {
  const range = scratchRecord<TermRange>();
  range.segment = segment;
  range.first = first;
  range.limit = limit;
  range.classes = classes;
  range.skipsCompounds = skipsCompounds;
  ranges.push(range);
}

function hasPunctuation(pattern: Pattern): bool {
  for (let at: u32 = 0; at < pattern.length; at++) {
    const byte = <u32>load<u8>(pattern.text + at);
    if (byte < 0x80 && (byte | 0x20) - 0x61 >= 26 && byte - 0x30 >= 10) return true;
  }
  return false;
}

function expandInto(ranges: List<TermRange>, pattern: Pattern): void {
  const text = pattern.text;
  const length = pattern.length;
  for (let i: u32 = 0; i < segments.length; i++) {
    const segment = segments[i];
    if (pattern.maxEdits > 0) {
      walkWithTypos(ranges, segment, pattern);
    } else if (pattern.isPrefix) {
      const terms = segment.terms;
      let first = segment.lowerBound(text, length);
      if (first < terms.count && compareBytes(terms.addressOf(first), terms.lengthOf(first), text, length) === 0) {
        addWord(ranges, segment, first++);
      }
      addCompletions(ranges, segment, first, segment.prefixLimit(text, length, first), pattern);
    } else {
      const term = segment.find(text, length);
      if (term !== NOT_FOUND) addWord(ranges, segment, term);
    }
  }
}

export function expand(pattern: Pattern): List<TermRange> {
  const ranges = newList<TermRange>();
  expandInto(ranges, pattern);
  return ranges;
}

export function rangesOf(term: Term): List<TermRange> {
  const known = term.ranges;
  if (known) return known;
  const ranges = newList<TermRange>();
  for (let i: u32 = 0; i < term.patterns.length; i++) expandInto(ranges, term.patterns[i]);
  term.ranges = ranges;
  return ranges;
}

/** The size of the term's posting lists: what it costs to read them all. */
export function costOf(term: Term): u32 {
  const ranges = rangesOf(term);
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
