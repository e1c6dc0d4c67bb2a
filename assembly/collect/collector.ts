import { List, scratch, scratchRecord } from '../memory/arena';
import { IS_CHECKED } from '../memory/checks';
import { Slice } from '../memory/vec';
import { compareSortKeys, SortKey } from './sort-keys';

/** 16 bytes, which the worker reads. */
@unmanaged
export class Hit {
  signal: f64;
  doc: u32;
}

export const HIT_BYTES: u32 = 16;

export function hitAt(hits: usize, index: u32): Hit {
  return changetype<Hit>(hits + index * HIT_BYTES);
}

/** Keeps the best `capacity` hits. Once full it is a heap with the worst on top. */
@unmanaged
export class Collector {
  /** Has one spare entry after `capacity`, for the hit being placed. */
  hits: usize;
  count: u32;
  capacity: u32;
  isAscending: bool;
  sortKeys: List<SortKey> | null;
  /** In descending order without sort keys: a hit with a lower signal cannot get in. */
  threshold: f64;
  /** Set by a caller that goes through the finished hits in the order of their documents. */
  placesByDocument: Slice<u32> | null;
  private isHeap: bool;

  @inline
  get isFull(): bool {
    return this.count === this.capacity;
  }

  offer(doc: u32, signal: f64): void {
    assert(!isNaN(signal), 'a signal has no place in the order');
    const hit = hitAt(this.hits, this.count);
    hit.signal = signal;
    hit.doc = doc;
    if (!this.isFull) {
      this.count++;
      if (!this.isFull) return;
      this.heapify();
    } else if (this.precedes(hit, hitAt(this.hits, 0))) {
      this.sink(0, this.count);
    }
    this.threshold = hitAt(this.hits, 0).signal;
  }

  /** Best first. */
  sort(): void {
    if (!this.isHeap) this.heapify();
    for (let size = this.count; size > 1; size--) {
      this.move(size - 1, this.capacity);
      this.move(0, size - 1);
      this.sink(0, size - 1);
    }
    for (let i: u32 = 1; IS_CHECKED && i < this.count; i++) {
      assert(
        this.precedes(hitAt(this.hits, i - 1), hitAt(this.hits, i)),
        'hits are out of order, or one is there twice',
      );
    }
  }

  @inline
  private precedes(a: Hit, b: Hit): bool {
    const sortKeys = this.sortKeys;
    const order = sortKeys ? compareSortKeys(sortKeys, a.doc, b.doc) : 0;
    const isGreater = a.signal === b.signal ? a.doc > b.doc : a.signal > b.signal;
    return order ? order < 0 : isGreater !== this.isAscending;
  }

  @inline
  private move(from: u32, to: u32): void {
    v128.store(this.hits + to * HIT_BYTES, v128.load(this.hits + from * HIT_BYTES));
  }

  private heapify(): void {
    for (let parent = this.count >> 1; parent > 0; parent--) {
      this.move(parent - 1, this.capacity);
      this.sink(parent - 1, this.count);
    }
    this.isHeap = true;
  }

  /** Puts the spare hit at `hole` or below it, in a heap of `size`. */
  private sink(hole: u32, size: u32): void {
    const hits = this.hits;
    const sinking = hitAt(hits, this.capacity);
    for (let child: u32 = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && this.precedes(hitAt(hits, child), hitAt(hits, child + 1))) child++;
      if (!this.precedes(sinking, hitAt(hits, child))) break;
      this.move(child, hole);
      hole = child;
    }
    this.move(this.capacity, hole);
  }
}

/** `capacity` is at least 1. */
export function newCollector(capacity: u32, isAscending: bool, sortKeys: List<SortKey> | null): Collector {
  const collector = scratchRecord<Collector>();
  collector.hits = scratch((<u64>capacity + 1) * HIT_BYTES);
  collector.capacity = capacity;
  collector.isAscending = isAscending;
  collector.sortKeys = sortKeys;
  return collector;
}
