import { IS_CHECKED } from '../memory/checks';
import { isAscending } from '../memory/sorted';
import { Slice, sliceAt } from '../memory/vec';
import { BLOCK_SIZE, gapsOfBlock, packBlock, packedBytes, packRun, widthOf } from './bitpack';
import { blockCountOf, SkipEntry, WIDTH_BITS, WIDTHS_BYTES, writeVarint } from './format';

/** The contents of one posting list, as plain arrays. */
@unmanaged
export class Postings {
  classes: u32;
  docCount: u32;
  /** Ascending. */
  docs: Slice<u32>;
  frequencies: Slice<u32>;
  /** Zero to write a list without positions. */
  positionCount: u32;
  /** Those of the first document, ascending, then those of the second, and so on. */
  positions: Slice<u32>;

  get maxEncodedBytes(): u32 {
    return 32 + this.docCount * 9 + this.positionCount * 4;
  }
}

/** Encodes at least one posting at `target` and returns the end. `lengths` has the length of every document. */
export function writeList(postings: Postings, lengths: Slice<u32>, target: usize): usize {
  const docCount = postings.docCount;
  if (IS_CHECKED) assert(docCount > 0 && isAscending(postings.docs, docCount), 'postings are out of order');
  if (postings.positionCount === 1) return writeOnlyOccurrence(postings, target);
  const blockCount = blockCountOf(docCount);
  let base = postings.docs[0];
  store<u8>(target, postings.classes);
  const skipEntries = writeVarint(writeVarint(target + 1, docCount), base);
  const blocks = blockCount > 1 ? skipEntries + blockCount * offsetof<SkipEntry>() : skipEntries;
  const repeats = changetype<Slice<u32>>(memory.data(BLOCK_SIZE * 4, 16));
  let at = blocks;
  let positions = postings.positions;
  for (let block: u32 = 0; block < blockCount; block++) {
    const first = block * BLOCK_SIZE;
    const count = min(BLOCK_SIZE, docCount - first);
    const docs = sliceAt<u32>(postings.docs.addressOf(first));
    const frequencies = sliceAt<u32>(postings.frequencies.addressOf(first));
    if (blockCount > 1) {
      const entry = changetype<SkipEntry>(skipEntries + block * offsetof<SkipEntry>());
      entry.lastDoc = docs[count - 1];
      entry.byteOffset = <u32>(at - blocks);
      writeBounds(entry, docs, frequencies, count, lengths);
    }
    let occurrences = count;
    for (let i: u32 = 0; i < count; i++) {
      repeats[i] = frequencies[i] - 1;
      occurrences += frequencies[i] - 1;
    }
    const positionCount = postings.positionCount ? occurrences : 0;
    at = writeBlock(docs, repeats, count, base, positions, positionCount, at);
    positions = sliceAt<u32>(positions.addressOf(positionCount));
    base = docs[count - 1];
  }
  assert(at - target <= postings.maxEncodedBytes, 'a list outgrew its room');
  return at;
}

/** Half of all terms occur once. The same bytes as the general code writes, without its loops. */
function writeOnlyOccurrence(postings: Postings, target: usize): usize {
  const position = postings.positions[0];
  const width = 32 - clz(position);
  store<u8>(target, postings.classes);
  store<u8>(target, 1, 1);
  const block = writeVarint(target + 2, postings.docs[0]);
  store<u16>(block, width << (2 * WIDTH_BITS));
  store<u32>(block + WIDTHS_BYTES, position);
  return block + WIDTHS_BYTES + packedBytes(1, width);
}

function writeBlock(
  docs: Slice<u32>,
  repeats: Slice<u32>,
  count: u32,
  base: u32,
  positions: Slice<u32>,
  positionCount: u32,
  target: usize,
): usize {
  const gaps = changetype<Slice<u32>>(memory.data(BLOCK_SIZE * 4, 16));
  if (count === BLOCK_SIZE) {
    gapsOfBlock(docs, base, gaps);
  } else {
    gaps[0] = docs[0] - base;
    for (let i: u32 = 1; i < count; i++) gaps[i] = docs[i] - docs[i - 1];
  }
  const gapWidth = widthOf(gaps, count);
  const repeatWidth = widthOf(repeats, count);
  const positionWidth = widthOf(positions, positionCount);
  store<u16>(target, gapWidth | (repeatWidth << WIDTH_BITS) | (positionWidth << (2 * WIDTH_BITS)));
  const start = target + WIDTHS_BYTES;
  const end =
    count === BLOCK_SIZE
      ? packBlock(repeats, repeatWidth, packBlock(gaps, gapWidth, start))
      : packRun(repeats, count, repeatWidth, packRun(gaps, count, gapWidth, start));
  return packRun(positions, positionCount, positionWidth, end);
}

function writeBounds(
  entry: SkipEntry,
  docs: Slice<u32>,
  frequencies: Slice<u32>,
  count: u32,
  lengths: Slice<u32>,
): void {
  let minLength: u32 = 0xffff;
  let maxFrequency: u32 = 1;
  let minRatio = f32.MAX_VALUE;
  for (let i: u32 = 0; i < count; i++) {
    const length = lengths[docs[i]];
    const frequency = frequencies[i];
    if (frequency === 1) {
      minLength = min(minLength, length);
    } else {
      maxFrequency = max(maxFrequency, frequency);
      const ratio = <f32>length / <f32>frequency;
      if (ratio < minRatio) minRatio = ratio;
    }
  }
  entry.minLength = <u16>minLength;
  entry.maxFrequency = <u16>min<u32>(maxFrequency, 0xffff);
  entry.minLengthPerOccurrence = minRatio;
}
