// Saves and loads the whole index. One function lists what is stored, for both directions, as a series of regions:
// each is a checksum and then bytes as they lie in memory. A length is a region too, so it is checked before use.
import { RunColumn } from '../columns/runs';
import { columns, newColumn, strings } from '../columns/values';
import { newVectorColumn, vectorColumns } from '../columns/vectors';
import { imageIsDamaged, readImage, writeImage } from '../host';
import { checksum } from '../memory/checksum';
import { create } from '../memory/heap';
import { Strings } from '../memory/interner';
import { Slice, sliceAt, Vec } from '../memory/vec';
import { BLOCK_SIZE, packBlock, unpackBlock, widthOf } from '../postings/bitpack';
import * as documents from './documents';
import { fieldExtentCounts, fieldWordCounts } from './fields';
import { seal } from './indexer';
import { newSegment, segments } from './segment';

let isLoading = false;
/** Each region's checksum seeds the next, so that regions of two images cannot be mixed. */
let chain: u32 = 0;
const storedChecksum = memory.data(16, 16);
const number = memory.data(16, 16);
const packed = create<Vec<u8>>();
const deltas = changetype<Slice<u32>>(memory.data(BLOCK_SIZE * 4, 16));

export function saveImage(seed: u32): void {
  seal();
  isLoading = false;
  transferIndex(seed);
}

/** Only for a new instance. */
export function loadImage(seed: u32): void {
  isLoading = true;
  transferIndex(seed);
}

function transferIndex(seed: u32): void {
  chain = seed;
  transferBytes(changetype<usize>(documents.totals), <u32>offsetof<documents.Totals>());
  transferVec(documents.liveBits);
  transferSmooth(documents.types);
  transferSmooth(documents.namespaces);
  transferSmooth(documents.lengths);
  transferSmooth(documents.firstExtents);
  transferSmooth(documents.extents);
  transferStrings(documents.keys.strings);
  transferStrings(documents.namespaceNames.strings);
  transferRuns(documents.scores);
  transferRuns(documents.ttls);
  transferRuns(documents.creationTimes);
  transferRuns(documents.sequenceOffsets);
  transferRuns(documents.batchOffsets);
  transferRuns(documents.legends);
  transferSmooth(documents.bodyOffsets);
  transferSmooth(documents.bodyLengths);
  transferVec(documents.bodyChecksums);
  transferSmooth(documents.usages);
  transferVec(documents.typeDocCounts);
  transferVec(documents.typeWordCounts);
  transferVec(documents.namespaceDocCounts);
  transferVec(fieldExtentCounts);
  transferVec(fieldWordCounts);
  transferSegments();
  transferColumns();
  packed.free();
}

function transferSegments(): void {
  for (let i: u32 = 0, count = transferNumber(segments.length); i < count; i++) {
    if (isLoading) segments.push(newSegment(0));
    const segment = segments[i];
    segment.docLimit = transferNumber(segment.docLimit);
    segment.hasRemoved = transferNumber(<u32>segment.hasRemoved) !== 0;
    transferStrings(segment.terms);
    transferStrings(segment.lists);
  }
}

function transferColumns(): void {
  transferStrings(strings.strings);
  for (let i: u32 = 0, count = transferNumber(columns.length); i < count; i++) {
    if (isLoading) newColumn(0);
    const column = columns[i];
    column.kind = transferNumber(column.kind);
    column.hasRepeats = transferNumber(<u32>column.hasRepeats) !== 0;
    transferSmooth(column.docs);
    transferSmooth(column.values);
  }
  for (let i: u32 = 0, count = transferNumber(vectorColumns.length); i < count; i++) {
    const dimension = transferNumber(isLoading ? 0 : vectorColumns[i].dimension);
    const isQuantized = transferNumber(isLoading ? 0 : <u32>vectorColumns[i].isQuantized) !== 0;
    if (isLoading) newVectorColumn(dimension, isQuantized);
    const column = vectorColumns[i];
    transferSmooth(column.docs);
    for (let page: u32 = 0, pageCount = transferNumber(column.pages.length); page < pageCount; page++) {
      if (isLoading) column.pages.push(create<Vec<u8>>());
      transferVec(column.pages[page]);
    }
  }
}

function transferRuns(column: RunColumn): void {
  transferSmooth(column.starts);
  transferSmooth(column.values);
}

function transferStrings(table: Strings): void {
  transferVec(table.bytes);
  transferSmooth(table.offsets);
}

function transferNumber(value: u32): u32 {
  store<u32>(number, value);
  transferBytes(number, 4);
  return load<u32>(number);
}

function transferVec<T>(vec: Vec<T>): void {
  transferLength(vec);
  transferBytes(vec.data, vec.length * <u32>sizeof<T>());
}

function transferLength<T>(vec: Vec<T>): void {
  const length = transferNumber(vec.length);
  if (!isLoading) return;
  vec.setCapacity(length);
  vec.length = length;
}

/** For values that are close to those 16 bytes before them, which are stored as packed differences. */
function transferSmooth<T>(vec: Vec<T>): void {
  transferLength(vec);
  const byteLength = vec.length * <u32>sizeof<T>();
  const blockCount = byteLength / (BLOCK_SIZE * 4);
  if (!isLoading) packDifferences(vec.data, blockCount);
  transferVec(packed);
  if (isLoading) unpackDifferences(vec.data, blockCount);
  const done = blockCount * BLOCK_SIZE * 4;
  transferBytes(vec.data + done, byteLength - done);
}

function packDifferences(source: usize, blockCount: u32): void {
  let previous = i32x4.splat(0);
  packed.length = 0;
  for (let block: u32 = 0; block < blockCount; block++) {
    for (let i: u32 = 0; i < BLOCK_SIZE; i += 4, source += 16) {
      const difference = i32x4.sub(v128.load(source), previous);
      previous = v128.load(source);
      v128.store(deltas.addressOf(i), v128.xor(i32x4.shl(difference, 1), i32x4.shr_s(difference, 31)));
    }
    const width = widthOf(deltas, BLOCK_SIZE);
    packed.push(<u8>width);
    packBlock(deltas, width, packed.reserve(width * 16));
    packed.length += width * 16;
  }
}

function unpackDifferences(target: usize, blockCount: u32): void {
  let values = i32x4.splat(0);
  let source = packed.data;
  for (let block: u32 = 0; block < blockCount; block++) {
    const width = <u32>load<u8>(source);
    unpackBlock(source + 1, width, 0, sliceAt<u32>(target));
    source += 1 + width * 16;
    for (let i: u32 = 0; i < BLOCK_SIZE; i += 4, target += 16) {
      const zigzag = v128.load(target);
      values = i32x4.add(values, v128.xor(i32x4.shr_u(zigzag, 1), i32x4.neg(v128.and(zigzag, i32x4.splat(1)))));
      v128.store(target, values);
    }
  }
}

function transferBytes(data: usize, byteLength: u32): void {
  if (isLoading) {
    readImage(storedChecksum, 4);
    readImage(data, byteLength);
    chain = checksum(data, byteLength, chain);
    if (chain !== load<u32>(storedChecksum)) imageIsDamaged();
  } else {
    chain = checksum(data, byteLength, chain);
    store<u32>(storedChecksum, chain);
    writeImage(storedChecksum, 4);
    writeImage(data, byteLength);
  }
}
