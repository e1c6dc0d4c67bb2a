// Whether a value has the typed words near each other, in any order.
import { List, newList, scratchRecord } from '../../memory/arena';
import { sortByKey } from '../../memory/sorted';
import { Plan } from '../../plan/plan';
import { MAX_SLIP } from './relevance';
import { Span, spanAt, Word } from './words';

@unmanaged
export class Windows {
  plan: Plan;
  spans: List<v128>;
  neededCount: u32;
  /** How far after a window's first match the others may start. */
  reach: u32;
  /** The starts and the indexes of the needed words' spans, and as much again for sorting them. */
  starts: List<u64>;
  order: List<u32>;
  /** How many have been tried in the run. */
  private count: u32;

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
    let heaviest: f64 = 0;
    for (let i: u32 = 0; i < count && heaviest < most; i++) {
      if (i > 0 && starts[i] === starts[i - 1]) continue;
      const weight = this.plan.weightOf(this.spanAt(i).value.field);
      if (weight > heaviest && this.isFull(i, count)) heaviest = weight;
    }
    return heaviest;
  }

  @inline
  private spanAt(index: u32): Span {
    return spanAt(this.spans, this.order.items[index]);
  }

  /** Each word needs a position of its own, so "Mary" alone is not "mary m". Joined words and parts can share one. */
  private isFull(first: u32, limit: u32): bool {
    const head = this.spanAt(first);
    const window = ++this.count;
    let words: u32 = 0;
    let positions: u32 = 0;
    for (let i = first; i < limit; i++) {
      const span = this.spanAt(i);
      if (span.value !== head.value || span.start > head.start + this.reach) break;
      const word = span.form.word;
      words += <u32>(word.window !== window);
      word.window = window;
      if (span.form.form.covers !== 1) positions = this.neededCount;
      else if (i === first || span.start !== this.spanAt(i - 1).start) positions++;
      if (words === this.neededCount && positions >= this.neededCount) return true;
    }
    return false;
  }
}

export function newWindows(plan: Plan, words: List<Word>, spans: List<v128>): Windows {
  const windows = scratchRecord<Windows>();
  windows.plan = plan;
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
