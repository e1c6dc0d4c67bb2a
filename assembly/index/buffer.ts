// The write buffer: the words of recent documents in the order they were read, and the terms of each distinct word.
// A search seals it first, so queries only ever see segments.
import { create, hasRoom, memoryBudget } from '../memory/heap';
import { newStrings } from '../memory/interner';
import { Slice, sliceAt, Vec } from '../memory/vec';
import { clearWords, trimWords } from './word-table';

/**
 * Each segment repeats the common terms, which sealing and merging pay for one by one. So the buffer is as large as
 * can be sealed in some ten milliseconds, and still a small part of a large index's memory.
 */
const SEAL_OCCURRENCES: u32 = 512 << 10;
const SEAL_TERMS: u32 = 96 << 10;
/** Bounds the parts of the words, which may be many more than the words. */
const SEAL_TEXT_BYTES: u32 = 4 << 20;
const LEAST_SEAL_BYTES: u32 = 64 << 10;
/** A small memory budget makes the buffer smaller. */
const BUFFERS_PER_BUDGET: u64 = 16;
/** No document has more positions for each of its bytes. A value of three bytes can take eight, with a gap after it. */
const MAX_POSITIONS_PER_BYTE: u32 = 4;

/** An occurrence is a word's number, and above it how far its position is from the one before it in the document. */
export const STEP_SHIFT: u32 = 24;
export const WORD_MASK: u32 = (1 << STEP_SHIFT) - 1;
export const occurrences = create<Vec<u32>>();
/** For each buffered document, the number of occurrences up to its end. */
export const docEnds = create<Vec<u32>>();
/** For each word, the class of its field. */
export const wordClasses = create<Vec<u8>>();
/** A term is here once for each word that has it, with that word in `termWords`. */
export const termTexts = newStrings();
export const termWords = create<Vec<u32>>();
/** All buffered positions are below 2 to the power of this. */
export let positionBits: u32 = 0;
/** Of the indexed strings. */
let bufferedBytes: u32 = 0;

/** Adds a term of the newest word, whose bytes have been written at the end of `termTexts`. */
export function commitTerm(length: u32): void {
  termTexts.commit(length);
  termWords.push(wordClasses.length - 1);
}

/** Returns room for `count` occurrences, which the caller fills. */
export function addOccurrences(count: u32): Slice<u32> {
  const added = sliceAt<u32>(occurrences.reserve(count));
  occurrences.length += count;
  return added;
}

export function endBufferedDocument(lastPosition: u32, textBytes: u32): void {
  docEnds.push(occurrences.length);
  positionBits = max(positionBits, 32 - clz(lastPosition));
  bufferedBytes += textBytes;
}

/** Sealing packs a document's place in the buffer and a position into 32 bits. */
export function canBuffer(docBytes: u32): bool {
  return max(positionBits, 32 - clz(docBytes * MAX_POSITIONS_PER_BYTE)) <= clz(docEnds.length);
}

/** About what sealing would allocate. */
export function bytesToSeal(): u64 {
  return <u64>occurrences.length * 8 + bufferedBytes + <u64>termTexts.count * 56 + termTexts.bytes.length;
}

export function isBufferFull(): bool {
  if (occurrences.length >= SEAL_OCCURRENCES || termTexts.count >= SEAL_TERMS || bufferedBytes >= SEAL_TEXT_BYTES)
    return true;
  const bytes = bytesToSeal();
  // Near the budget, while there is room both to seal and for the buffer's arrays to grow once more.
  return bytes >= LEAST_SEAL_BYTES && (bytes * BUFFERS_PER_BUDGET > memoryBudget() || !hasRoom(<f64>bytes * 4));
}

export function clearBuffer(): void {
  clearWords();
  occurrences.length = 0;
  docEnds.length = 0;
  wordClasses.length = 0;
  termTexts.clear();
  termWords.length = 0;
  positionBits = 0;
  bufferedBytes = 0;
}

/** Gives back the memory of an empty buffer, if a bulk write has grown it. */
export function trimBuffer(): void {
  if (occurrences.capacity < LEAST_SEAL_BYTES / 8) return;
  occurrences.free();
  docEnds.free();
  wordClasses.free();
  termTexts.shrink();
  termWords.free();
  trimWords();
}
