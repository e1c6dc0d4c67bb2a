// Chooses the symbols for some text. Each round cuts a sample into the symbols so far, and keeps those symbols and
// pairs of neighbours that cover the most bytes. So symbols may double in length with each round.
import { MULTIPLIER } from '../memory/bytes';
import { allocate, release } from '../memory/heap';
import { sortByKey } from '../memory/sorted';
import { sliceAt } from '../memory/vec';
import { Matcher, matchedLength } from './matcher';
import { MAX_SYMBOLS, maskOf, SymbolTable } from './symbols';

/** A round's sample is this many stretches, spread over the text. */
const STRETCHES: u32 = 128;
const STRETCH_BYTES: u32 = 128;
const SLOT_BITS: u32 = 13;
const SLOTS: u32 = 1 << SLOT_BITS;
/** The candidates, and four arrays to sort them. */
export const TRAINING_BYTES: u32 = SLOTS * 40;

@unmanaged
class Candidate {
  symbol: u64;
  length: u32;
  count: u32;
}

function candidateAt(candidates: usize, slot: u32): Candidate {
  return changetype<Candidate>(candidates + slot * offsetof<Candidate>());
}

/** Improves the table for a text of several stretches. It leaves `matcher` in no useful state. */
export function train(table: SymbolTable, matcher: Matcher, text: usize, length: u32, rounds: u32): void {
  const candidates = allocate(TRAINING_BYTES);
  const stride = (length - STRETCH_BYTES) / STRETCHES;
  for (let round: u32 = 0; round < rounds; round++) {
    matcher.fill(table);
    memory.fill(candidates, 0, SLOTS * offsetof<Candidate>());
    for (let i: u32 = 0; i < STRETCHES; i++)
      countStretch(candidates, matcher, text + stride * i + (stride / rounds) * round);
    choose(candidates, table, matcher);
  }
  release(candidates);
}

function countStretch(candidates: usize, matcher: Matcher, at: usize): void {
  let previous: u32 = 8;
  for (const end = at + STRETCH_BYTES; at < end; at += previous) {
    const word = load<u64>(at);
    const length = matchedLength(matcher.match(word));
    vote(candidates, word, length);
    if (length > 1) vote(candidates, word, 1);
    if (previous < 8) vote(candidates, load<u64>(at - previous), min(previous + length, 8));
    previous = length;
  }
}

/** Candidates that share a slot cancel each other's votes, which leaves a frequent one in place. */
function vote(candidates: usize, word: u64, length: u32): void {
  const symbol = word & maskOf(length);
  const candidate = candidateAt(candidates, <u32>(((symbol + ((<u64>length) << 57)) * MULTIPLIER) >> (64 - SLOT_BITS)));
  if (candidate.count === 0) {
    candidate.symbol = symbol;
    candidate.length = length;
  }
  candidate.count += select<i32>(1, -1, candidate.symbol === symbol && candidate.length === length);
}

function choose(candidates: usize, table: SymbolTable, matcher: Matcher): void {
  const gains = sliceAt<u64>(candidates + SLOTS * offsetof<Candidate>());
  const order = sliceAt<u32>(gains.addressOf(SLOTS * 2));
  let count: u32 = 0;
  for (let slot: u32 = 0; slot < SLOTS; slot++) {
    const candidate = candidateAt(candidates, slot);
    // A byte without a symbol takes two, and slows its reader.
    gains[count] = candidate.count * select<u32>(4, candidate.length, candidate.length === 1);
    order[count] = slot;
    count += <u32>(candidate.count > 1);
  }
  sortByKey(gains, order, count, gains.from(SLOTS), order.from(SLOTS));
  table.clear();
  matcher.clearLong();
  for (let code: u32 = 0; count > 0 && code < MAX_SYMBOLS; ) {
    const best = candidateAt(candidates, order[--count]);
    if (best.length < 3 || matcher.addLong(code, best.symbol, best.length)) table.set(code++, best.symbol, best.length);
  }
}
