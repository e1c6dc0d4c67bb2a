import { List } from './arena';
import { Slice } from './vec';

/**
 * The index of the first of `count` ascending values that is at least `target`, or `count`. Gallops from `hint` in
 * either direction, so a walk through the values costs little per step.
 */
export function lowerBoundNear(values: Slice<u32>, count: u32, target: u32, hint: u32): u32 {
  let low = min(hint, count);
  let high = low;
  for (let step: u32 = 1; low > 0 && values[low - 1] >= target; step <<= 1) {
    high = low - 1;
    low -= min(step, low);
  }
  for (let step: u32 = 1; high < count && values[high] < target; step <<= 1) {
    low = high + 1;
    high = min(high + step, count);
  }
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Up to here, insertion beats the fixed cost of a counting pass for each byte. */
const INSERTION_SORT_LIMIT: u32 = 48;

/** Sorts unsigned `keys` and moves `items` with them. Stable. The spare slices are as long as the others. */
export function sortByKey(
  keys: Slice<u64>,
  items: Slice<u32>,
  count: u32,
  spareKeys: Slice<u64>,
  spareItems: Slice<u32>,
): void {
  if (count <= INSERTION_SORT_LIMIT) {
    insertionSort(keys, items, count);
    return;
  }
  let varyingBits: u64 = 0;
  for (let i: u32 = 1; i < count; i++) varyingBits |= keys[i] ^ keys[0];
  let isInSpare = false;
  for (let shift: u64 = 0; shift < 64; shift += 8) {
    if (!((varyingBits >> shift) & 0xff)) continue;
    if (isInSpare) scatterByByte(spareKeys, spareItems, count, shift, keys, items);
    else scatterByByte(keys, items, count, shift, spareKeys, spareItems);
    isInSpare = !isInSpare;
  }
  if (!isInSpare) return;
  memory.copy(keys.addressOf(0), spareKeys.addressOf(0), (<usize>count) << 3);
  memory.copy(items.addressOf(0), spareItems.addressOf(0), (<usize>count) << 2);
}

function scatterByByte(
  keys: Slice<u64>,
  items: Slice<u32>,
  count: u32,
  shift: u64,
  toKeys: Slice<u64>,
  toItems: Slice<u32>,
): void {
  const counts = changetype<Slice<u32>>(memory.data(256 * 4, 16));
  memory.fill(counts.addressOf(0), 0, 256 * 4);
  for (let i: u32 = 0; i < count; i++) {
    const byte = <u32>(keys[i] >> shift) & 0xff;
    counts[byte] = counts[byte] + 1;
  }
  startsFromCounts(counts, 256);
  for (let i: u32 = 0; i < count; i++) {
    const byte = <u32>(keys[i] >> shift) & 0xff;
    const to = counts[byte];
    counts[byte] = to + 1;
    toKeys[to] = keys[i];
    toItems[to] = items[i];
  }
}

/** Replaces each count with the sum of those before it. */
export function startsFromCounts(values: Slice<u32>, count: u32): void {
  let sum: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const value = values[i];
    values[i] = sum;
    sum += value;
  }
}

function insertionSort(keys: Slice<u64>, items: Slice<u32>, count: u32): void {
  for (let i: u32 = 1; i < count; i++) {
    const key = keys[i];
    const item = items[i];
    let to = i;
    for (; to > 0 && keys[to - 1] > key; to--) {
      keys[to] = keys[to - 1];
      items[to] = items[to - 1];
    }
    keys[to] = key;
    items[to] = item;
  }
}

/** Shell sort, for few items or as a last resort. `order.isAbove(a, b)` says whether `a` belongs after `b`. */
export function shellSort<Order>(items: Slice<u32>, count: u32, order: Order): void {
  for (let gap = count > 12 ? count / 3 : 1; gap > 0; gap = gap === 2 ? 1 : gap / 3) {
    for (let i = gap; i < count; i++) {
      const item = items[i];
      let to = i;
      for (; to >= gap && order.isAbove(items[to - gap], item); to -= gap) items[to] = items[to - gap];
      items[to] = item;
    }
  }
}

@unmanaged
class Ascending {
  @inline
  isAbove(a: u32, b: u32): bool {
    return a > b;
  }
}

export function sortNumbers(items: Slice<u32>, count: u32): void {
  shellSort(items, count, changetype<Ascending>(0));
}

/** Sorts through a bitset in `room`. Returns false, and changes nothing, if the numbers are sparse or two are equal. */
export function sortByMarking(items: Slice<u32>, count: u32, room: List<u64>): bool {
  let greatest: u32 = 0;
  for (let i: u32 = 0; i < count; i++) greatest = max(greatest, items[i]);
  const wordCount = (greatest >> 6) + 1;
  if (wordCount > count * 8) return false;
  const marks = room.reserve(wordCount);
  memory.fill(marks.addressOf(0), 0, wordCount << 3);
  for (let i: u32 = 0; i < count; i++) {
    const word = marks[items[i] >> 6];
    const bit = (<u64>1) << (<u64>items[i]);
    if (word & bit) return false;
    marks[items[i] >> 6] = word | bit;
  }
  for (let word: u32 = 0, i: u32 = 0; word < wordCount; word++) {
    for (let bits = marks[word]; bits; bits &= bits - 1) items[i++] = (word << 6) + <u32>ctz(bits);
  }
  return true;
}

export function isAscending(values: Slice<u32>, count: u32): bool {
  for (let i: u32 = 1; i < count; i++) if (values[i - 1] >= values[i]) return false;
  return true;
}
