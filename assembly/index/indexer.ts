// Adding documents. The worker copies a batch into the input buffer. For each document, batch/add.ts then calls
// `beginDocument`, `addText` for each indexed string, and `endDocument`.
import { IS_CHECKED } from '../memory/checks';
import { checksum } from '../memory/checksum';
import { create } from '../memory/heap';
import { NOT_FOUND } from '../memory/interner';
import { Vec } from '../memory/vec';
import { tokenize } from '../text/tokenizer';
import { newTokens, Token, Tokenizer, TokenKind } from '../text/tokens';
import {
  addOccurrences,
  canBuffer,
  commitTerm,
  docEnds,
  endBufferedDocument,
  isBufferFull,
  STEP_SHIFT,
  termTexts,
  trimBuffer,
  wordClasses,
} from './buffer';
import { addDerivedTerms, trimAnswers } from './derived';
import * as documents from './documents';
import { fieldClasses, fieldLanguages, fieldTokenizers, styleOf, UNUSED_STYLE } from './fields';
import { addLandmarks } from './landmarks';
import { keyOf } from './lookup';
import { removeDocument, tally } from './removal';
import { sealBuffer } from './sealing';
import { copyWord, findWord, internWord, NO_WORD, prefetchSlots, writeKey } from './word-table';

/** Few enough that they are still in the first-level cache when their turn comes. */
const PREFETCHED_TOKENS: u32 = 64;
/** An input buffer up to this size is kept for the next batch. */
const KEPT_INPUT_BYTES: u32 = 512 << 10;

/** These repeat the bytes of other tokens. */
const UNCOUNTED_KINDS: u32 = (1 << TokenKind.Compound) | (1 << TokenKind.Pair);

const input = create<Vec<u8>>();
const tokens = newTokens();
/** Of the document that is being added: where its last word so far stands, and the size of its indexed strings. */
let lastPosition: u32 = 0;
let textBytes: u32 = 0;

/** Where the worker may put `byteLength` bytes. They last until it next asks. */
export function reserveInput(byteLength: u32): usize {
  if (input.capacity < byteLength || (input.capacity > KEPT_INPUT_BYTES && byteLength < KEPT_INPUT_BYTES)) {
    input.free();
    input.setCapacity(<u64>byteLength + (byteLength >> 4));
  }
  return input.data;
}

export function inputAt(offset: u32): usize {
  return input.data + offset;
}

/** Says where in the journal the batch in the input buffer lies, and which legend it has. */
export function beginBatch(journalOffset: f64, legend: u32): void {
  documents.batchOffsets.add(documents.docCount(), journalOffset);
  documents.legends.add(documents.docCount(), <f64>legend);
}

/** The body is in the input buffer. A live document with the same key is removed, and hands on its usage. */
export function beginDocument(
  type: u32,
  namespace: u32,
  id: usize,
  idLength: u32,
  bodyOffset: u32,
  bodyLength: u32,
): void {
  if (!canBuffer(bodyLength)) seal();
  lastPosition = 0;
  textBytes = 0;
  const doc = documents.docCount();
  const key = keyOf(namespace, id, idLength);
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
}

export function addText(field: u32, text: usize, byteLength: u32): void {
  tokenize(tokens, fieldTokenizers[field], text, byteLength);
  if (tokens.count === 0) return;
  const start = nextPosition();
  // The first step is taken from the last word of the value before.
  let previous = lastPosition - start;
  for (let first: u32 = 0; first < tokens.count; first += PREFETCHED_TOKENS) {
    previous = addTokens(field, text, first, min(tokens.count - first, PREFETCHED_TOKENS), previous);
  }
  lastPosition = start + previous;
  textBytes += byteLength;
  if (fieldTokenizers[field] === Tokenizer.Plain) addLandmarks(tokens, text);
  addExtent(field, start + tokens.positionCount + documents.VALUE_GAP);
}

/** `previous` is the position of the token before them. Returns that of the last. */
function addTokens(field: u32, text: usize, first: u32, count: u32, previous: u32): u32 {
  const keys = memory.data(PREFETCHED_TOKENS * 16, 16);
  const added = addOccurrences(count);
  const records = changetype<usize>(tokens.at(first));
  const style = fieldTokenizers[field] === Tokenizer.Plain ? styleOf(field) : UNUSED_STYLE;
  for (let i: u32 = 0; i < count; i++) {
    const token = changetype<Token>(records + i * offsetof<Token>());
    const word = text + token.start;
    const length = token.end - token.start;
    added[i] = inline.always(writeKey(keys + (i << 4), word, length, style));
  }
  prefetchSlots(added, count);
  for (let i: u32 = 0; i < count; i++) {
    const token = changetype<Token>(records + i * offsetof<Token>());
    let word = inline.always(findWord(keys + (i << 4), added[i]));
    if (word === NO_WORD) word = addWord(field, token, text + token.start);
    assert(token.position - previous < 256, 'two tokens lie too far apart');
    added[i] = word | ((token.position - previous) << STEP_SHIFT);
    previous = token.position;
  }
  return previous;
}

/** Returns the number of a word that may be new to the buffer. */
function addWord(field: u32, token: Token, written: usize): u32 {
  const tokenizer = fieldTokenizers[field];
  const word = internWord(tokens, token, written, styleOf(field), tokenizer, wordClasses.length);
  if (word < wordClasses.length) return word;
  wordClasses.push(fieldClasses[field]);
  copyWord(termTexts.bytes.reserve(token.termLength + 16), tokens.termOf(token), token.termLength);
  commitTerm(token.termLength);
  if (tokenizer !== Tokenizer.Verbatim) addDerivedTerms(tokens, token, written, fieldLanguages[field]);
  return word;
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
    bytes += select<u32>(0, token.termLength, (UNCOUNTED_KINDS >> token.kind) & 1);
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
  endBufferedDocument(lastPosition, textBytes);
  if (isBufferFull()) seal();
}

/** Turns the buffered documents into a segment. Returns whether there were any. */
export function seal(): bool {
  if (docEnds.length === 0) return false;
  sealBuffer();
  trimAnswers(false);
  return true;
}

/** Seals, and gives back the memory that only writing needs. */
export function finishWriting(): void {
  seal();
  trimBuffer();
  trimAnswers(true);
  input.free();
  tokens.free();
}
