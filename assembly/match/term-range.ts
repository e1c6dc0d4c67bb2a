import { Segment } from '../index/segment';
import { List, scratchRecord } from '../memory/arena';
import { Pattern } from '../plan/plan';
import { FieldClass } from '../postings/format';
import { isCompound } from '../text/compound';

/** Terms that follow each other in one segment's dictionary, and that one pattern matches. */
@unmanaged
export class TermRange {
  pattern: Pattern;
  segment: Segment;
  first: u32;
  limit: u32;
  /** The classes of the fields in which they count. */
  classes: u32;
  /** Compounds among them are left out, since their first part is a term too and would count twice. */
  skipsCompounds: bool;

  get listBytes(): u32 {
    const lists = this.segment.lists;
    if (this.limit - this.first === 1) return lists.lengthOf(this.segment.holderOf(this.first));
    return lists.offsets[this.limit] - lists.offsets[this.first];
  }

  @inline
  classesFor(term: u32): u32 {
    const terms = this.segment.terms;
    const isSkipped = this.skipsCompounds && isCompoundTerm(terms.addressOf(term), terms.lengthOf(term));
    return isSkipped ? this.classes & ~FieldClass.Prefix : this.classes;
  }
}

/** Most terms are a few small letters, which one comparison shows. */
function isCompoundTerm(term: usize, length: u32): bool {
  const others = i8x16.bitmask(i8x16.ge_u(i8x16.sub(v128.load(term), i8x16.splat(0x61)), i8x16.splat(26)));
  return <u32>ctz(others | 0x10000) < length && isCompound(term, length);
}

/** A term that the pattern matches whole, and so in any field. */
export function addWord(ranges: List<TermRange>, pattern: Pattern, segment: Segment, term: u32): void {
  addRange(ranges, pattern, segment, term, term + 1).classes = FieldClass.Any;
}

/** Terms whose start the pattern matches. */
export function addCompletions(
  ranges: List<TermRange>,
  pattern: Pattern,
  segment: Segment,
  first: u32,
  limit: u32,
): void {
  if (first >= limit) return;
  const range = addRange(ranges, pattern, segment, first, limit);
  range.classes = FieldClass.Prefix | FieldClass.VerbatimPrefix;
  range.skipsCompounds = !hasPunctuation(pattern);
}

function addRange(ranges: List<TermRange>, pattern: Pattern, segment: Segment, first: u32, limit: u32): TermRange {
  assert(first < limit && limit <= segment.terms.count, 'a range lies outside its dictionary');
  const range = scratchRecord<TermRange>();
  range.pattern = pattern;
  range.segment = segment;
  range.first = first;
  range.limit = limit;
  ranges.push(range);
  return range;
}

function hasPunctuation(pattern: Pattern): bool {
  for (let at: u32 = 0; at < pattern.length; at++) {
    const byte = <u32>load<u8>(pattern.text + at);
    if (byte < 0x80 && (byte | 0x20) - 0x61 >= 26 && byte - 0x30 >= 10) return true;
  }
  return false;
}
