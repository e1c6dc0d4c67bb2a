import { IS_CHECKED } from './checks';
import { isCrowded, reallocate, release } from './heap';

/** A fixed run of `T` at some address. Costs nothing: the object's address is the first element's. */
@unmanaged
export class Slice<T> {
  @inline
  @operator('[]')
  at(index: u32): T {
    return load<T>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  @inline
  @operator('[]=')
  set(index: u32, value: T): void {
    store<T>(changetype<usize>(this) + <usize>index * sizeof<T>(), value);
  }

  @inline
  addressOf(index: u32): usize {
    return changetype<usize>(this) + <usize>index * sizeof<T>();
  }

  @inline
  from(index: u32): Slice<T> {
    return changetype<Slice<T>>(this.addressOf(index));
  }
}

export function sliceAt<T>(address: usize): Slice<T> {
  return changetype<Slice<T>>(address);
}

const STAGGERED_CAPACITY: u32 = 128 << 10;

/** A growable array on the heap. All zeros is an empty one. Addresses into it last until it next grows. */
@unmanaged
export class Vec<T> {
  data: usize;
  length: u32;
  capacity: u32;

  @inline
  @operator('[]')
  at(index: u32): T {
    if (IS_CHECKED) assert(index < this.length, 'a read past the end of a Vec');
    return load<T>(this.addressOf(index));
  }

  @inline
  @operator('[]=')
  set(index: u32, value: T): void {
    if (IS_CHECKED) assert(index < this.length, 'a write past the end of a Vec');
    store<T>(this.addressOf(index), value);
  }

  @inline
  addressOf(index: u32): usize {
    return this.data + <usize>index * sizeof<T>();
  }

  @inline
  get items(): Slice<T> {
    return changetype<Slice<T>>(this.data);
  }

  @inline
  get end(): usize {
    return this.addressOf(this.length);
  }

  @inline
  push(value: T): void {
    if (this.length === this.capacity) this.grow(1);
    store<T>(this.end, value);
    this.length++;
  }

  /** Makes room for `count` more elements and returns where they will go. */
  @inline
  reserve(count: u32): usize {
    if (count > this.capacity - this.length) this.grow(count);
    return this.end;
  }

  append(source: usize, count: u32): void {
    memory.copy(this.reserve(count), source, <usize>count * sizeof<T>());
    this.length += count;
  }

  /** Pads with zeros up to `length`. */
  padTo(length: u32): void {
    if (length <= this.length) return;
    memory.fill(this.reserve(length - this.length), 0, <usize>(length - this.length) * sizeof<T>());
    this.length = length;
  }

  setCapacity(capacity: u64): void {
    this.data = reallocate(this.data, capacity * sizeof<T>());
    this.capacity = <u32>capacity;
  }

  free(): void {
    release(this.data);
    this.data = 0;
    this.length = 0;
    this.capacity = 0;
  }

  destroy(): void {
    release(this.data);
    release(changetype<usize>(this));
  }

  private grow(count: u32): void {
    let step = this.capacity >> (isCrowded() ? 3 : 1);
    // Long arrays with an entry for each document would otherwise all move in the same put.
    if (this.capacity > STAGGERED_CAPACITY) step -= (step >> 5) * <u32>((changetype<usize>(this) >> 5) % 11);
    this.setCapacity(max<u64>(<u64>this.length + count, <u64>this.capacity + step + 16));
  }
}
