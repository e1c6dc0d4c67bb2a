// Adding documents. The worker copies a batch into the input buffer and walks it: `beginDocument`, then `addText` or a
// column's `add…` for each indexed value, then `endDocument`.
import { IS_CHECKED } from '../memory/checks';
import { checksum } from '../memory/checksum';
import { create } from '../memory/heap';
import { NOT_FOUND } from '../memory/interner';
import { Vec } from '../memory/vec';
import { tokenize } from '../text/tokenizer';
import { newTokens, Token, Tokenizer, TokenKind } from '../text/tokens';
import {
  addOccurrences,
  endBufferedDocument,
  isBufferEmpty,
  isBufferFull,
  occurrenceOf,
  sealBuffer,
  trimBuffer,
} from './buffer';
import { addDerivedTerms, forgetDerivedTerms } from './derived';
import * as documents from './documents';
import { fieldClasses, fieldLanguages, fieldTokenizers } from './fields';
import { keyOf } from './lookup';
import { removeDocument, tally } from './removal';
import { internTerm, prefetchTerm } from './term-table';

/** Few enough that they are still in the first-level cache when their turn comes. */
const PREFETCHED_TOKENS: u32 = 64;
/** An input buffer up to this size is kept for the next batch. */
const KEPT_INPUT_BYTES: u32 = 512 << 10;

const input = create<Vec<u8>>();
const tokens = newTokens();

/** Where the worker may put `byteLength` bytes. They last until it next asks. */
export function reserveInput(byteLength: u32): usize {
  if (input.capacity < byteLength || (input.capacity > KEPT_INPUT_BYTES && byteLength < KEPT_INPUT_BYTES)) {
    input.free();
    input.setCapacity(<u64>byteLength + (byteLength >> 4));
  }
  return input.data;
}

/** Says where in the journal the batch in the input buffer lies, and which legend it has. */
export function beginBatch(journalOffset: f64, legend: u32): void {
  documents.batchOffsets.add(documents.docCount(), journalOffset);
  documents.legends.add(documents.docCount(), <f64>legend);
}

/** Offsets are into the input buffer. A live document with the same key is removed, and hands on its usage. */
export function beginDocument(
  type: u32,
  namespace: u32,
  idOffset: u32,
  idLength: u32,
  bodyOffset: u32,
  bodyLength: u32,
): u32 {
  const doc = documents.docCount();
  const key = keyOf(namespace, input.data + idOffset, idLength);
  const replaced = documents.keys.supersede(key.data, key.length);
  if (replaced !== NOT_FOUND && documents.isLive(replaced)) {
    removeDocument(replaced);
    for (let i = 0; i < <i32>documents.USAGE_VALUES; i++) documents.setUsage(doc, i, documents.usageOf(replaced, i));
  }
  documents.types.push(<u16>type);
  documents.namespaces.push(namespace);
  documents.lengths.push(0);
  documents.firstExtents.push(documents.extents.length);
  documents.bodyOffsets.push(bodyOffset);
  documents.bodyLengths.push(bodyLength);
  documents.bodyChecksums.push(checksum(input.data + bodyOffset, bodyLength, 0));
  return doc;
}

export function addText(field: u32, offset: u32, byteLength: u32): void {
  const text = input.data + offset;
  tokenize(tokens, fieldTokenizers[field], text, byteLength);
  if (tokens.count === 0) return;
  const fieldClass = <u32>fieldClasses[field];
  const start = nextPosition();
  for (let first: u32 = 0; first < tokens.count; first += PREFETCHED_TOKENS) {
    addTokens(first, min(tokens.count, first + PREFETCHED_TOKENS), fieldClass, start);
  }
  if (fieldTokenizers[field] !== Tokenizer.Verbatim)
    addDerivedTerms(tokens, text, fieldLanguages[field], fieldClass, start);
  addExtent(field, start + tokens.positionCount + documents.VALUE_GAP);
}

function addTokens(first: u32, limit: u32, fieldClass: u32, start: u32): void {
  const terms = tokens.termBytes.data;
  const added = addOccurrences(limit - first);
  const count = limit - first;
  const records = changetype<usize>(tokens.at(first));
  let prefetched: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const token = changetype<Token>(records + i * offsetof<Token>());
    const term = terms + token.termOffset;
    const length = token.termLength;
    prefetched ^= inline.always(prefetchTerm(term, length));
  }
  // Stored so that the loads are not optimized away, and overwritten at once.
  added[0] = prefetched;
  for (let i: u32 = 0; i < count; i++) {
    const token = changetype<Token>(records + i * offsetof<Token>());
    const term = terms + token.termOffset;
    const length = token.termLength;
    added[i] = occurrenceOf(inline.always(internTerm(term, length, fieldClass)), start + token.position);
  }
}

/** Accounts for the tokenized value in the current document's length and extents. */
function addExtent(field: u32, end: u32): void {
  const doc = documents.docCount() - 1;
  documents.lengths[doc] = documents.lengths[doc] + tokens.wordCount;
  documents.extents.push(0);
  const extent = lastExtent();
  extent.end = end;
  extent.field = <u16>field;
  extent.termBytes = <u16>countTermBytes();
}

function countTermBytes(): u32 {
  let bytes: u32 = 0;
  for (let i: u32 = 0; i < tokens.count && bytes < documents.MAX_COUNTED_BYTES; i++) {
    const token = tokens.at(i);
    if (token.kind !== TokenKind.Compound && token.kind !== TokenKind.Pair) bytes += token.termLength;
  }
  return min(bytes, documents.MAX_COUNTED_BYTES);
}

function nextPosition(): u32 {
  return documents.extents.length === documents.firstExtents[documents.docCount() - 1] ? 0 : lastExtent().end;
}

function lastExtent(): documents.Extent {
  return changetype<documents.Extent>(documents.extents.end - offsetof<documents.Extent>());
}

export function endDocument(sequence: f64, score: f64, creationTime: f64, ttl: f64): void {
  const doc = documents.docCount() - 1;
  const totals = documents.totals;
  if (IS_CHECKED) assert(doc === 0 || sequence > documents.sequenceOf(doc - 1), 'sequence numbers must rise');
  documents.sequenceOffsets.add(doc, sequence - <f64>doc);
  documents.scores.add(doc, score);
  documents.creationTimes.add(doc, creationTime);
  documents.ttls.add(doc, ttl);
  if (ttl > 0) totals.nextExpiry = min(totals.nextExpiry, creationTime + ttl);

  if ((doc & 127) === 0) documents.liveBits.padTo((doc >> 6) + 2);
  documents.liveBits[doc >> 6] = documents.liveBits[doc >> 6] | ((<u64>1) << (<u64>doc));
  const typeCount = <u32>documents.types[doc] + 1;
  if (typeCount > documents.typeDocCounts.length) {
    documents.typeDocCounts.padTo(typeCount);
    documents.typeWordCounts.padTo(typeCount);
  }
  tally(doc, 1);
  endBufferedDocument();
  if (isBufferFull()) seal();
}

/** Turns the buffered documents into a segment. Returns whether there were any. */
export function seal(): bool {
  if (isBufferEmpty()) return false;
  sealBuffer();
  forgetDerivedTerms();
  return true;
}

/** Seals, and gives back the memory that only writing needs. */
export function finishWriting(): void {
  seal();
  trimBuffer();
  input.free();
  tokens.free();
}
