// What a saved index holds. One function lists it, for both directions; transfer.ts moves the bytes.
import { RunColumn } from '../columns/runs';
import { columns, newColumn, strings } from '../columns/values';
import { newVectorColumn, vectorColumns } from '../columns/vectors';
import { create } from '../memory/heap';
import { Strings } from '../memory/interner';
import { Vec } from '../memory/vec';
import * as documents from './documents';
import { fieldExtentCounts, fieldPositionCounts } from './fields';
import { seal } from './indexer';
import { landmarkKeys, landmarkOffsets } from './landmarks';
import { newSegment, segments } from './segment';
import {
  allocateQueued,
  newTransfer,
  Transfer,
  transferAtOnce,
  transferBytes,
  transferNumber,
  transferSmooth,
  transferVec,
} from './transfer';

/** Saves the index as it is now, or loads one into a new instance. Go on with `continueTransfer` and `endTransfer`. */
export function beginTransfer(isLoading: bool, isChecked: bool, seed: u32): Transfer {
  seal();
  const image = newTransfer(isLoading, isChecked, seed);
  transferIndex(image);
  if (isLoading) allocateQueued(image);
  return image;
}

function transferIndex(image: Transfer): void {
  transferBytes(image, changetype<usize>(documents.totals), <u32>offsetof<documents.Totals>());
  transferAtOnce(image, documents.liveBits);
  transferSmooth(image, documents.types);
  transferSmooth(image, documents.namespaces);
  transferSmooth(image, documents.lengths);
  transferSmooth(image, documents.firstExtents);
  transferSmooth(image, documents.extents);
  transferSmooth(image, landmarkKeys);
  transferSmooth(image, landmarkOffsets);
  transferStrings(image, documents.keys.strings);
  transferStrings(image, documents.namespaceNames.strings);
  transferStrings(image, documents.legendTable.strings);
  transferRuns(image, documents.scores);
  transferRuns(image, documents.ttls);
  transferRuns(image, documents.creationTimes);
  transferRuns(image, documents.sequenceOffsets);
  transferRuns(image, documents.batchOffsets);
  transferRuns(image, documents.legends);
  transferSmooth(image, documents.bodyOffsets);
  transferSmooth(image, documents.bodyLengths);
  transferVec(image, documents.bodyChecksums);
  transferRuns(image, documents.blockLengths);
  transferRuns(image, documents.tableEnds);
  transferVec(image, documents.symbolTables);
  transferAtOnce(image, documents.usages);
  transferAtOnce(image, documents.typeDocCounts);
  transferAtOnce(image, documents.typeWordCounts);
  transferAtOnce(image, documents.namespaceDocCounts);
  transferAtOnce(image, fieldExtentCounts);
  transferAtOnce(image, fieldPositionCounts);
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
