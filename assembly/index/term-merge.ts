// Walks the dictionaries of several segments together, in order.
import { compareBytes, loadUpTo8 } from '../memory/bytes';
import { allocate, create, release } from '../memory/heap';
import { Strings } from '../memory/interner';
import { Slice, sliceAt } from '../memory/vec';
import { Segment } from './segment';

/** The head of an input that has no terms left. */
const EXHAUSTED: u64 = u64.MAX_VALUE;
const HEAD_BYTES: u32 = 7;

@unmanaged
export class Input {
  /** The first bytes of its term and then its length, as a number that settles most comparisons. */
  head: u64;
  segment: Segment;
  term: u32;
  /** The terms of all inputs are numbered through. This is the number of its first. */
  firstNumber: u32;
  private terms: Strings;

  @inline
  get text(): usize {
    return this.terms.addressOf(this.term);
  }

  @inline
  get textLength(): u32 {
    return this.terms.lengthOf(this.term);
  }

  open(segment: Segment, firstNumber: u32): void {
    this.segment = segment;
    this.terms = segment.terms;
    this.firstNumber = firstNumber;
    this.moveTo(0);
  }

  @inline
  moveTo(term: u32): void {
    this.term = term;
    this.head = EXHAUSTED;
    if (term === this.terms.count) return;
    const length = this.textLength;
    this.head = bswap(loadUpTo8(this.text, min(length, HEAD_BYTES))) | min(length, HEAD_BYTES + 1);
  }
}

@unmanaged
export class TermMerge {
  inputCount: u32;
  /** In all inputs. */
  termCount: u32;
  /** The inputs that are at the current term, oldest first. */
  current: Slice<Input>;
  currentCount: u32;
  inputs: usize;

  @inline
  input(index: u32): Input {
    return changetype<Input>(this.inputs + index * offsetof<Input>());
  }

  /** Moves to the next term. Returns false after the last. */
  next(): bool {
    const current = this.current;
    const inputCount = this.inputCount;
    for (let i: u32 = 0; i < this.currentCount; i++) current[i].moveTo(current[i].term + 1);
    let least = EXHAUSTED;
    for (let i: u32 = 0; i < inputCount; i++) least = min(least, this.input(i).head);
    let count: u32 = 0;
    for (let i: u32 = 0; i < inputCount; i++) {
      current[count] = this.input(i);
      count += <u32>(this.input(i).head === least);
    }
    if (least === EXHAUSTED) count = 0;
    this.currentCount = count > 1 && <u8>least > HEAD_BYTES ? keepSmallest(current, count) : count;
    return count > 0;
  }

  destroy(): void {
    release(this.inputs);
    release(changetype<usize>(this));
  }
}

/** Of inputs whose terms only start alike. */
function keepSmallest(inputs: Slice<Input>, count: u32): u32 {
  let kept: u32 = 1;
  for (let i: u32 = 1; i < count; i++) {
    const order = compareBytes(inputs[i].text, inputs[i].textLength, inputs[0].text, inputs[0].textLength);
    if (order < 0) kept = 0;
    if (order <= 0) inputs[kept++] = inputs[i];
  }
  return kept;
}

/** It stands before the first term. */
export function newTermMerge(segments: Slice<Segment>, count: u32): TermMerge {
  const merge = create<TermMerge>();
  merge.inputCount = count;
  merge.inputs = allocate(count * (offsetof<Input>() + 4));
  merge.current = sliceAt<Input>(changetype<usize>(merge.input(count)));
  for (let i: u32 = 0; i < count; i++) {
    merge.input(i).open(segments[i], merge.termCount);
    merge.termCount += segments[i].terms.count;
  }
  return merge;
}
