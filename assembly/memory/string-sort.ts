import { loadUpTo8 } from './bytes';
import { allocate, release } from './heap';
import { Strings } from './interner';
import { shellSort, sortByKey } from './sorted';
import { Slice, sliceAt } from './vec';

/** The ids of `terms` in byte order. The caller releases the result. */
export function sortStrings(terms: Strings): Slice<u32> {
  const count = terms.count;
  const order = sliceAt<u32>(allocate((<u64>count) << 2));
  const work = allocate(<u64>count * 20);
  for (let term: u32 = 0; term < count; term++) order[term] = term;
  sortFromByte(terms, order, count, 0, sliceAt<u64>(work), work + count * 8);
  release(work);
  return order;
}

/** Terms that agree for longer than this are rare, and recursing on them could exhaust the stack. */
const MAX_RADIX_BYTES: u32 = 256;

/** Sorts terms that agree on their first `offset` bytes: by the next eight, then each group of equals likewise. */
function sortFromByte(
  terms: Strings,
  order: Slice<u32>,
  count: u32,
  offset: u32,
  keys: Slice<u64>,
  spare: usize,
): void {
  let longest: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const length = terms.lengthOf(order[i]);
    longest = max(longest, length);
    keys[i] = length > offset ? bswap(loadUpTo8(terms.addressOf(order[i]) + offset, length - offset)) : 0;
  }
  if (longest <= offset || offset >= MAX_RADIX_BYTES) {
    shellSort(order, count, terms);
    return;
  }
  sortByKey(keys, order, count, sliceAt<u64>(spare), sliceAt<u32>(spare + count * 8));
  for (let start: u32 = 0, end: u32 = 1; start < count; start = end++) {
    while (end < count && keys[end] === keys[start]) end++;
    if (end - start === 1) continue;
    sortFromByte(
      terms,
      sliceAt<u32>(order.addressOf(start)),
      end - start,
      offset + 8,
      sliceAt<u64>(keys.addressOf(start)),
      spare,
    );
  }
}
