// The documents that have some terms, as a set.
//
// A common word or a short prefix is in so many documents that a bit for each is far smaller than its lists. A segment
// makes such a dense set when it is first wanted and keeps it, as it does the edges of its trie.
import { Bits, bitsetBytesFor, liveDocuments, newBits, uniteBits } from '../index/bits';
import { firstExtentOf } from '../index/documents';
import { findExtent, lastExtentOf } from '../index/extents';
import { fieldClasses } from '../index/fields';
import { countVisible } from '../index/live-counts';
import { newList } from '../memory/arena';
import { isCrowded } from '../memory/heap';
import { Slice } from '../memory/vec';
import { Terms, TermsKind } from '../plan/plan';
import { FieldClass } from '../postings/format';
import { BlockScan, scanRanges } from './blocks';
import { blocksOf, cursorOf, isDirect, storedLists } from './cursors';
import { rangesOf } from './expand';
import { Run, TermsMatcher } from './run';
import { TermRange } from './term-range';

/** Lists that are smaller than this, or than their set, are read quickly enough. */
const LEAST_DENSE_BYTES: u32 = 4 << 10;
/** A segment's dense sets add at most an eighth to it. */
const SEGMENT_BYTES_PER_SET_BYTE: u32 = 8;

/** Adds the documents of `among` that have the terms in one of the fields, and perhaps others that have them. */
export function addDocuments(run: Run, matcher: TermsMatcher, among: Bits, fields: Slice<u8> | null, bits: Bits): void {
  const terms = matcher.terms;
  if (fields || terms.kind !== TermsKind.Union) {
    addScanned(blocksOf(run, matcher, among), terms, fields, bits);
    return;
  }
  const ranges = rangesOf(run, matcher);
  const sparse = newList<TermRange>();
  for (let i: u32 = 0; i < ranges.length; i++) if (!addDenseSet(run, terms, ranges[i], bits)) sparse.push(ranges[i]);
  addScanned(scanRanges(sparse, among, run.block), terms, null, bits);
}

/** Returns whether the range has one. */
function addDenseSet(run: Run, terms: Terms, range: TermRange, bits: Bits): bool {
  const segment = range.segment;
  const setBytes = bitsetBytesFor(segment.docLimit);
  if (range.listBytes < max(LEAST_DENSE_BYTES, setBytes)) return false;
  const keys = segment.denseKeys;
  const sets = segment.denseSets;
  const key = keyOf(range);
  let index: u32 = 0;
  while (index < keys.length && keys[index] !== key) index++;
  if (index === keys.length) {
    if (isCrowded() || sets.length + setBytes > segment.byteLength / SEGMENT_BYTES_PER_SET_BYTE) return false;
    const alone = newList<TermRange>();
    const made = newBits();
    alone.push(range);
    addScanned(scanRanges(alone, liveDocuments(), run.block), terms, null, made);
    sets.append(made.address, setBytes);
    keys.push(key);
    made.recycle();
  }
  uniteBits(bits.address, sets.addressOf(index * setBytes), setBytes);
  return true;
}

/** A segment has fewer than 2³⁰ terms, since each takes more than four bytes. */
function keyOf(range: TermRange): u64 {
  const reading = (range.classes << 1) | <u32>range.skipsCompounds;
  return ((<u64>reading) << 60) | ((<u64>range.first) << 30) | range.limit;
}

function addScanned(scan: BlockScan, terms: Terms, fields: Slice<u8> | null, bits: Bits): void {
  const block = scan.block;
  const docs = block.docs;
  while (scan.next()) {
    const count = block.count;
    if (!fields && scan.classes === FieldClass.Any) for (let i: u32 = 0; i < count; i++) bits.add(docs[i]);
    else {
      for (let i: u32 = 0; i < count; i++) {
        if (scan.among.has(docs[i]) && !bits.has(docs[i]) && occursIn(scan, i, terms, fields)) bits.add(docs[i]);
      }
    }
  }
}

function occursIn(scan: BlockScan, index: u32, terms: Terms, fields: Slice<u8> | null): bool {
  const block = scan.block;
  const last = lastExtentOf(block.docs[index]);
  let extent = firstExtentOf(block.docs[index]);
  for (let at = block.firstOccurrence(index), end = at + block.frequencies[index]; at < end; at++) {
    extent = findExtent(extent, last, terms.startAt(block.position(at)));
    if (fieldClasses[extent.field] & scan.classes && (!fields || fields[extent.field])) return true;
  }
  return false;
}

/** The visible documents that have the terms, which are counted ones. */
export function documentFrequency(run: Run, matcher: TermsMatcher): u32 {
  assert(matcher.terms.isCounted, 'a cursor that is counted may lack documents');
  if (matcher.knownFrequency === 0) matcher.knownFrequency = countDocuments(run, matcher) + 1;
  return matcher.knownFrequency - 1;
}

function countDocuments(run: Run, matcher: TermsMatcher): u32 {
  const visible = run.plan.visible;
  const isUnion = matcher.terms.kind === TermsKind.Union;
  // Typed text has no further use for the cursor of a union.
  if (run.plan.isText && isUnion && !isDirect(run, matcher)) {
    const bits = newBits();
    addDocuments(run, matcher, visible, null, bits);
    const count = bits.intersect(visible).count();
    bits.recycle();
    return count;
  }
  const lists =
    run.plan.isText && isUnion ? storedLists(rangesOf(run, matcher)) : cursorOf(run, matcher, visible).lists;
  let count: u32 = 0;
  for (let i: u32 = 0; i < lists.length; i++) count += countVisible(lists[i], visible, run.block);
  return count;
}
