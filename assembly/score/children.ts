import { docCount } from '../index/documents';
import { List, scratchRecord, scratchSlice, zeroedSlice } from '../memory/arena';
import { NOT_FOUND } from '../memory/interner';
import { startsFromCounts } from '../memory/sorted';
import { Slice } from '../memory/vec';

/** The children of a join, grouped by their parent in this database. A group keeps the order of its children. */
@unmanaged
export class Children {
  /** By parent: where its group ends. */
  groupEnds: Slice<u32>;
  /** By place: the child's number, and its ranking signal. */
  numbers: Slice<u32>;
  signals: Slice<f64>;

  /** The group of `doc` runs from here up to `firstPlace(doc + 1)`. */
  firstPlace(doc: u32): u32 {
    return doc ? this.groupEnds[doc - 1] : 0;
  }

  pushSignals(doc: u32, values: List<f64>): void {
    for (let place = this.firstPlace(doc), end = this.groupEnds[doc]; place < end; place++)
      values.push(this.signals[place]);
  }
}

/** A counting sort by parent. Unlike chains of children, its cache misses overlap. */
export function groupByParent(parents: Slice<i32>, signals: Slice<f64>, count: u32): Children {
  const next = zeroedSlice<u32>(docCount());
  for (let child: u32 = 0; child < count; child++) {
    if (parents[child] !== NOT_FOUND) next[parents[child]] = next[parents[child]] + 1;
  }
  startsFromCounts(next, docCount());
  const groupedNumbers = scratchSlice<u32>(count);
  const groupedSignals = scratchSlice<f64>(count);
  for (let child: u32 = 0; child < count; child++) {
    const parent = parents[child];
    if (parent === NOT_FOUND) continue;
    groupedNumbers[next[parent]] = child;
    groupedSignals[next[parent]] = signals[child];
    next[parent] = next[parent] + 1;
  }
  const children = scratchRecord<Children>();
  children.groupEnds = next;
  children.numbers = groupedNumbers;
  children.signals = groupedSignals;
  return children;
}
