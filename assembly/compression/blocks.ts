// A batch of documents, compressed so that each can be read alone. Persisted; docs/storage-format.md has the layout.
//
//     block = symbol table, a piece for the batch's header, a piece for each of its fields
//     piece = codes | PLAIN, bytes
//
// A piece needs no length, since a field starts with its own.
import * as documents from '../index/documents';
import { bytesEqual } from '../memory/bytes';
import { allocate, create, hasRoom, release } from '../memory/heap';
import { Vec } from '../memory/vec';
import { Lane, MATCHER_BYTES, Matcher } from './matcher';
import { ESCAPE, expand, MAX_SYMBOLS, SymbolTable, TABLE_BYTES } from './symbols';
import { TRAINING_BYTES, train } from './training';

const PLAIN: u32 = MAX_SYMBOLS;
const LANES: u32 = 3;
const STRETCH_BYTES: u32 = 4096;
const LONG_FORM: u32 = 0xffff;
/** Room past the output: for a symbol table, and for a last symbol or field header that passes the end. */
const SLACK_BYTES: u32 = 4096;
const KEPT_BUFFER_BYTES: u32 = 512 << 10;

/** The input, and then the output. */
const buffer = create<Vec<u8>>();
// Of the block that was compressed or expanded last: its table, and where each piece starts in the batch and in it.
const table = changetype<SymbolTable>(memory.data(TABLE_BYTES, 16));
table.clear();
const plainStarts = create<Vec<u32>>();
const pieceStarts = create<Vec<u32>>();
/** By stretch. */
const codeEnds = create<Vec<usize>>();

/** Where the worker puts the input of the next call. The output follows it. */
export function reserveBlock(inputBytes: u32, outputBytes: u32): usize {
  const bytes = inputBytes + outputBytes + SLACK_BYTES;
  if (buffer.capacity < bytes || (buffer.capacity > KEPT_BUFFER_BYTES && bytes < KEPT_BUFFER_BYTES)) {
    buffer.free();
    buffer.setCapacity(bytes + (bytes >> 4));
  }
  buffer.length = inputBytes;
  return buffer.data;
}

/** Compressing only saves space, so it keeps well clear of the memory budget. */
export function hasRoomToCompress(batchBytes: f64): bool {
  return hasRoom(batchBytes * 16 + <f64>(MATCHER_BYTES + TRAINING_BYTES));
}

function headerLength(field: usize): u32 {
  return <u32>load<u16>(field, 2) === LONG_FORM ? 8 : 4;
}

/** Of the piece that stands for the bytes from `start` on, which begin at `field`. */
function pieceLength(field: usize, start: u32, batchLength: u32): u32 {
  const header = headerLength(field);
  const size = start === 0 ? 0 : header === 8 ? load<u32>(field, 4) : <u32>load<u16>(field, 2);
  return <u32>min<u64>((<u64>size + header + 3) & ~3, batchLength - start);
}

/** Returns the length of the block. The output needs twice the room of the input. */
export function compressBatch(trainingRounds: u32): u32 {
  const batch = buffer.data;
  const length = buffer.length;
  plainStarts.length = pieceStarts.length = 0;
  for (let start: u32 = 0; start < length; start += pieceLength(batch + start, start, length)) plainStarts.push(start);
  plainStarts.push(length);
  const matcher = changetype<Matcher>(allocate(MATCHER_BYTES));
  train(table, matcher, batch, length, trainingRounds);
  matcher.fill(table);
  encodePieces(matcher);
  release(changetype<usize>(matcher));
  return joinPieces();
}

/** Until they are joined, the codes for the bytes from `start` on have a place of their own. */
function codesOf(start: u32): usize {
  return buffer.end + TABLE_BYTES + start * 2;
}

/** A long piece is encoded in stretches, or its lane would be the only busy one. */
function stretchEnd(start: u32, pieceEnd: u32): u32 {
  return pieceEnd - start > STRETCH_BYTES * 2 ? start + STRETCH_BYTES : pieceEnd;
}

function encodePieces(matcher: Matcher): void {
  codeEnds.length = 0;
  for (let busy: u32 = 0, start: u32 = 0, piece: u32 = 0; ; ) {
    while (busy < LANES && start < buffer.length) {
      const lane = laneAt(busy++);
      lane.stretch = codeEnds.length;
      codeEnds.push(0);
      lane.source = buffer.data + start;
      lane.target = codesOf(start);
      start = stretchEnd(start, plainStarts[piece + 1]);
      lane.end = lane.stretchEnd = buffer.data + start;
      // Only at the end of a piece may a symbol stand for bytes that follow.
      if (start === plainStarts[piece + 1]) piece++;
      else lane.end -= 7;
    }
    if (busy === 0) return;
    matcher.encode(laneAt(0), laneAt(busy >> 1), laneAt(busy - 1));
    for (let i = busy; i-- > 0; ) if (endLane(laneAt(i), laneAt(busy - 1))) busy--;
  }
}

/** If the lane has ended, `last` takes its place. */
function endLane(lane: Lane, last: Lane): bool {
  if (lane.source < lane.end) return false;
  for (; lane.source < lane.stretchEnd; lane.target += 2)
    store<u16>(lane.target, ((<u32>load<u8>(lane.source++)) << 8) | ESCAPE);
  codeEnds[lane.stretch] = lane.target;
  v128.store(changetype<usize>(lane), v128.load(changetype<usize>(last)));
  lane.stretch = last.stretch;
  return true;
}

function laneAt(index: u32): Lane {
  return changetype<Lane>(memory.data(LANES * offsetof<Lane>(), 16) + index * offsetof<Lane>());
}

function joinPieces(): u32 {
  const block = buffer.end;
  let target = table.write(block);
  for (let start: u32 = 0, stretch: u32 = 0; start < buffer.length; ) {
    const first = start;
    const piece = target;
    pieceStarts.push(<u32>(piece - block));
    for (const end = plainStarts[pieceStarts.length]; start < end; start = stretchEnd(start, end)) {
      const length = codeEnds[stretch++] - codesOf(start);
      memory.copy(target, codesOf(start), length);
      target += length;
    }
    if (target - piece <= start - first) continue;
    store<u8>(piece, PLAIN);
    memory.copy(piece + 1, buffer.data + first, start - first);
    target = piece + 1 + start - first;
  }
  return <u32>(target - block);
}

/** Expands one piece. Returns its end. */
function expandPiece(symbols: SymbolTable, source: usize, target: usize, length: u32): usize {
  if (<u32>load<u8>(source) !== PLAIN) return expand(symbols, source, target, target + length);
  memory.copy(target, source + 1, length);
  return source + 1 + length;
}

/** The block must have passed its checksum. */
export function expandBlock(batchLength: u32): void {
  const block = buffer.data;
  let source = table.read(block);
  plainStarts.length = pieceStarts.length = 0;
  for (let start: u32 = 0; start < batchLength; ) {
    const field = buffer.end + start;
    plainStarts.push(start);
    pieceStarts.push(<u32>(source - block));
    expandPiece(table, source, field, 8);
    const size = pieceLength(field, start, batchLength);
    source = expandPiece(table, source, field, size);
    start += size;
  }
}

/**
 * Call after the documents of a batch, from `firstDoc` on, were added. If it is stored as the block that was
 * compressed or expanded last, `blockLength` is that block's, and else zero.
 */
export function placeBodies(firstDoc: u32, blockLength: u32): void {
  if (firstDoc === documents.docCount()) return;
  const tables = documents.symbolTables;
  const current = changetype<usize>(table);
  if (blockLength > 0 && (tables.length === 0 || !bytesEqual(tables.end - TABLE_BYTES, current, TABLE_BYTES)))
    tables.append(current, TABLE_BYTES);
  documents.tableEnds.add(firstDoc, blockLength > 0 ? tables.length : 0);
  if (blockLength === 0) return;
  documents.blockLengths.add(firstDoc, blockLength);
  for (let doc = firstDoc, piece: u32 = 0; doc < documents.docCount(); doc++) {
    while (piece + 1 < pieceStarts.length && plainStarts[piece + 1] < documents.bodyOffsets[doc]) piece++;
    documents.bodyOffsets[doc] = pieceStarts[piece];
  }
}

/**
 * Expands a document's piece, which may be damaged, and returns where its body lies. The output needs twice the room
 * of the body, since damaged codes may be read from there too.
 */
export function expandBodyAt(tableEnd: u32, piece: usize, output: usize, bodyLength: u32): usize {
  const symbols = changetype<SymbolTable>(documents.symbolTables.addressOf(tableEnd - TABLE_BYTES));
  expandPiece(symbols, piece, output, bodyLength + 8);
  return output + headerLength(output);
}

/** Of the piece that is the input. */
export function expandBody(tableEnd: u32, bodyLength: u32): usize {
  return expandBodyAt(tableEnd, buffer.data, buffer.end, bodyLength);
}
