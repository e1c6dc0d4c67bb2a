// Saves and loads the whole index. One function lists what is stored, for both directions, as a series of regions:
// each is a checksum and then bytes as they lie in memory. A length is a region too, so it is checked before use.

import { imageIsDamaged, readImage, writeImage } from '../abi/imports';
import { RunColumn } from '../columns/runs';
import { columns, newColumn, strings } from '../columns/values';
import { newVectorColumn, vectorColumns } from '../columns/vectors';
import { scratchRecord } from '../memory/arena';
import { checksum } from '../memory/checksum';
import { create } from '../memory/heap';
import { Strings } from '../memory/interner';
import { Slice, sliceAt, Vec } from '../memory/vec';
import { BLOCK_SIZE, packBlock, unpackBlock, widthOf } from '../postings/bitpack';
import * as documents from './documents';
import { fieldExtentCounts, fieldPositionCounts } from './fields';
import { seal } from './indexer';
import { newSegment, segments } from './segment';

/** One pass over the image. */
@unmanaged
class Transfer {
  isLoading: bool;
  /** Each region's checksum seeds the next, so that regions of two images cannot be mixed. */
  chain: u32;
  packed: Vec<u8>;
}

export function saveImage(seed: u32): void {
  seal();
  transferAll(false, seed);
}

/** Only for a new instance. */
export function loadImage(seed: u32): void {
  transferAll(true, seed);
}

function transferAll(isLoading: bool, seed: u32): void {
  const image = scratchRecord<Transfer>();
  image.isLoading = isLoading;
  image.chain = seed;
  image.packed = scratchRecord<Vec<u8>>();
  transferIndex(image);
  image.packed.free();
}

function transferIndex(image: Transfer): void {
  transferBytes(image, changetype<usize>(documents.totals), <u32>offsetof<documents.Totals>());
  transferVec(image, documents.liveBits);
  transferSmooth(image, documents.types);
  transferSmooth(image, documents.namespaces);
  transferSmooth(image, documents.lengths);
  transferSmooth(image, documents.firstExtents);
  transferSmooth(image, documents.extents);
  transferStrings(image, documents.keys.strings);
  transferStrings(image, documents.namespaceNames.strings);
  transferRuns(image, documents.scores);
  transferRuns(image, documents.ttls);
  transferRuns(image, documents.creationTimes);
  transferRuns(image, documents.sequenceOffsets);
  transferRuns(image, documents.batchOffsets);
  transferRuns(image, documents.legends);
  transferSmooth(image, documents.bodyOffsets);
  transferSmooth(image, documents.bodyLengths);
  transferVec(image, documents.bodyChecksums);
  transferSmooth(image, documents.usages);
  transferVec(image, documents.typeDocCounts);
  transferVec(image, documents.typeWordCounts);
  transferVec(image, documents.namespaceDocCounts);
  transferVec(image, fieldExtentCounts);
  transferVec(image, fieldPositionCounts);
  transferSegments(image);
  transferColumns(image);
}

function transferSegments(image: Transfer): void {
  for (let i: u32 = 0, count = transferNumber(image, segments.length); i < count; i++) {
    if (image.isLoading) segments.push(newSegment(0));
    const segment = segments[i];
    segment.docLimit = transferNumber(image, segment.docLimit);
    segment.hasRemoved = transferNumber(image, <u32>segment.hasRemoved) !== 0;
    transferStrings(image, segment.terms);
    transferStrings(image, segment.lists);
  }
}

function transferColumns(image: Transfer): void {
  transferStrings(image, strings.strings);
  for (let i: u32 = 0, count = transferNumber(image, columns.length); i < count; i++) {
    if (image.isLoading) newColumn(0);
    const column = columns[i];
    column.kind = transferNumber(image, column.kind);
    column.hasRepeats = transferNumber(image, <u32>column.hasRepeats) !== 0;
    transferSmooth(image, column.docs);
    transferSmooth(image, column.values);
  }
  for (let i: u32 = 0, count = transferNumber(image, vectorColumns.length); i < count; i++) {
    const dimension = transferNumber(image, image.isLoading ? 0 : vectorColumns[i].dimension);
    const isQuantized = transferNumber(image, image.isLoading ? 0 : <u32>vectorColumns[i].isQuantized) !== 0;
    if (image.isLoading) newVectorColumn(dimension, isQuantized);
    const column = vectorColumns[i];
    transferSmooth(image, column.docs);
    for (let page: u32 = 0, pageCount = transferNumber(image, column.pages.length); page < pageCount; page++) {
      if (image.isLoading) column.pages.push(create<Vec<u8>>());
      transferVec(image, column.pages[page]);
    }
  }
}

function transferRuns(image: Transfer, column: RunColumn): void {
  transferSmooth(image, column.starts);
  transferSmooth(image, column.values);
}

function transferStrings(image: Transfer, table: Strings): void {
  transferVec(image, table.bytes);
  transferSmooth(image, table.offsets);
}

function transferNumber(image: Transfer, value: u32): u32 {
  const number = memory.data(16, 16);
  store<u32>(number, value);
  transferBytes(image, number, 4);
  return load<u32>(number);
}

function transferVec<T>(image: Transfer, vec: Vec<T>): void {
  transferLength(image, vec);
  transferBytes(image, vec.data, vec.length * <u32>sizeof<T>());
}

function transferLength<T>(image: Transfer, vec: Vec<T>): void {
  const length = transferNumber(image, vec.length);
  if (!image.isLoading) return;
  vec.setCapacity(length);
  vec.length = length;
}

/** For values that are close to those 16 bytes before them, which are stored as packed differences. */
function transferSmooth<T>(image: Transfer, vec: Vec<T>): void {
  transferLength(image, vec);
  const byteLength = vec.length * <u32>sizeof<T>();
  const blockCount = byteLength / (BLOCK_SIZE * 4);
  if (!image.isLoading) packDifferences(image, vec.data, blockCount);
  transferVec(image, image.packed);
  if (image.isLoading) unpackDifferences(image, vec.data, blockCount);
  const done = blockCount * BLOCK_SIZE * 4;
  transferBytes(image, vec.data + done, byteLength - done);
}

function packDifferences(image: Transfer, source: usize, blockCount: u32): void {
  const deltas = changetype<Slice<u32>>(memory.data(BLOCK_SIZE * 4, 16));
  let previous = i32x4.splat(0);
  image.packed.length = 0;
  for (let block: u32 = 0; block < blockCount; block++) {
    for (let i: u32 = 0; i < BLOCK_SIZE; i += 4, source += 16) {
      const difference = i32x4.sub(v128.load(source), previous);
      previous = v128.load(source);
      v128.store(deltas.addressOf(i), v128.xor(i32x4.shl(difference, 1), i32x4.shr_s(difference, 31)));
    }
    const width = widthOf(deltas, BLOCK_SIZE);
    image.packed.push(<u8>width);
    packBlock(deltas, width, image.packed.reserve(width * 16));
    image.packed.length += width * 16;
  }
}

function unpackDifferences(image: Transfer, target: usize, blockCount: u32): void {
  let values = i32x4.splat(0);
  let source = image.packed.data;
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

function transferBytes(image: Transfer, data: usize, byteLength: u32): void {
  const storedChecksum = memory.data(16, 16);
  if (image.isLoading) {
    readImage(storedChecksum, 4);
    readImage(data, byteLength);
    image.chain = checksum(data, byteLength, image.chain);
    if (image.chain !== load<u32>(storedChecksum)) imageIsDamaged();
  } else {
    image.chain = checksum(data, byteLength, image.chain);
    store<u32>(storedChecksum, image.chain);
    writeImage(storedChecksum, 4);
    writeImage(data, byteLength);
  }
}
