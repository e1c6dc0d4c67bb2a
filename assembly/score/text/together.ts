// Whether a value has the typed words near each other, in any order.
import { List, newList, scratchRecord } from '../../memory/arena';
import { sortByKey } from '../../memory/sorted';
import { Plan } from '../../plan/plan';
import { MAX_SLIP } from './relevance';
import { Span, spanAt, Word } from './words';

@unmanaged
export class Windows {
  plan: Plan;
  words: List<Word>;
  spans: List<v128>;
  neededCount: u32;
  /** How far after a window's first match the others may start. */
  reach: u32;
  /** The starts and the indexes of the needed words' spans, and as much again for sorting them. */
  starts: List<u64>;
  order: List<u32>;

  // In the window: different words, different positions, and spans that several words can share.
  private wordCount: u32;
  private positionCount: u32;
  private sharedCount: u32;

  /** The weight of the heaviest property that has them together, or zero. None above `most` has them all. */
  heaviest(most: f64): f64 {
    if (this.neededCount === 1) return most;
    const spans = this.spans;
    const starts = this.starts.reserve(2 * spans.length);
    const order = this.order.reserve(2 * spans.length);
    let count: u32 = 0;
    for (let i: u32 = 0; i < spans.length; i++) {
      starts[count] = spanAt(spans, i).start;
      order[count] = i;
      count += <u32>spanAt(spans, i).form.word.isNeeded;
    }
    sortByKey(starts, order, count, starts.from(count), order.from(count));
    this.clear();
    let heaviest: f64 = 0;
    for (let first: u32 = 0, limit: u32 = 0; first < count && heaviest < most; first++) {
      const head = this.spanAt(first);
      for (
        ;
        limit < count && starts[limit] <= head.start + this.reach && this.spanAt(limit).value === head.value;
        limit++
      ) {
        this.tally(this.spanAt(limit), 1, limit === 0 || starts[limit] !== starts[limit - 1]);
      }
      if (this.isFull) heaviest = max(heaviest, this.plan.weightOf(head.value.field));
      this.tally(head, -1, first + 1 === count || starts[first] !== starts[first + 1]);
    }
    return heaviest;
  }

  /** Each word needs a position of its own, so "Mary" alone is not "mary m". Joined words and parts can share one. */
  @inline
  private get isFull(): bool {
    return this.wordCount === this.neededCount && (this.sharedCount > 0 || this.positionCount >= this.neededCount);
  }

  @inline
  private spanAt(index: u32): Span {
    return spanAt(this.spans, this.order.items[index]);
  }

  private clear(): void {
    this.wordCount = 0;
    this.positionCount = 0;
    this.sharedCount = 0;
    for (let i: u32 = 0; i < this.words.length; i++) this.words[i].inWindow = 0;
  }

  /** A span enters the window, or with a `change` of -1 leaves it. */
  private tally(span: Span, change: i32, changesPositions: bool): void {
    const word = span.form.word;
    this.wordCount += <u32>(word.inWindow + change !== 0) - <u32>(word.inWindow !== 0);
    word.inWindow += change;
    if (changesPositions) this.positionCount += change;
    if (span.form.form.covers !== 1) this.sharedCount += change;
  }
}

export function newWindows(plan: Plan, words: List<Word>, spans: List<v128>): Windows {
  const windows = scratchRecord<Windows>();
  windows.plan = plan;
  windows.words = words;
  windows.spans = spans;
  windows.starts = newList<u64>();
  windows.order = newList<u32>();
  for (let i: u32 = 0, first: u32 = 0; i < words.length; i++) {
    if (!words[i].isNeeded) continue;
    if (windows.neededCount++ === 0) first = words[i].offset;
    windows.reach = words[i].offset - first + MAX_SLIP;
  }
  return windows;
}
