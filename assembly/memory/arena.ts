// Scratch memory for one request: bump-allocated and dropped whole.
import { IS_CHECKED } from './checks';
import { allocate, release } from './heap';
import { Slice, sliceAt } from './vec';

/** The first chunk is kept between requests, so an ordinary query never calls the allocator. */
const CHUNK_BYTES: u64 = 128 << 10;
/** Each chunk starts with the address of the one before it. */
const LINK_BYTES: usize = 16;

let chunk: usize = 0;
let next: usize = 0;
let end: usize = 0;
/** A chain of blocks of one size that have been given back. */
let recycled: usize = 0;

function addChunk(bytes: u64): void {
  const added = allocate(bytes + LINK_BYTES);
  store<usize>(added, chunk);
  chunk = added;
  next = added + LINK_BYTES;
  end = next + <usize>bytes;
}

/** 16-byte aligned and not cleared. */
export function scratch(bytes: u64): usize {
  const size = (bytes + 15) & ~15;
  if (size > <u64>(end - next)) addChunk(max(size, CHUNK_BYTES));
  const address = next;
  next += <usize>size;
  return address;
}

export function scratchSlice<T>(count: u32): Slice<T> {
  return sliceAt<T>(scratch(<u64>count * sizeof<T>()));
}

export function zeroedSlice<T>(count: u32): Slice<T> {
  const slice = scratchSlice<T>(count);
  memory.fill(slice.addressOf(0), 0, <usize>count * sizeof<T>());
  return slice;
}

/** A zeroed record. */
export function scratchRecord<T>(): T {
  return changetype<T>(zeroedRecord(offsetof<T>()));
}

/** For so few bytes `memory.fill` is slow. */
function zeroedRecord(bytes: usize): usize {
  const address = scratch(bytes);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(address + at, i32x4.splat(0));
  return address;
}

/** Like `scratch`, for blocks that all have the same size throughout a request. */
export function recyclableScratch(bytes: u64): usize {
  const address = recycled;
  if (!address) return scratch(bytes);
  recycled = load<usize>(address);
  return address;
}

export function recycle(address: usize): void {
  store<usize>(address, recycled);
  recycled = address;
}

export function resetScratch(): void {
  recycled = 0;
  if (!chunk) addChunk(CHUNK_BYTES);
  while (load<usize>(chunk)) dropChunk();
  next = chunk + LINK_BYTES;
  end = next + <usize>CHUNK_BYTES;
}

function dropChunk(): void {
  const earlier = load<usize>(chunk);
  release(chunk);
  chunk = earlier;
}

/** A point to return to, for work that needs much more memory than its result. */
@unmanaged
export class ScratchMark {
  chunk: usize;
  next: usize;
  end: usize;
  recycled: usize;

  /** Drops all that was allocated since. Nothing older may point to that, so no older list may have grown. */
  rewind(): void {
    while (chunk !== this.chunk) dropChunk();
    next = this.next;
    end = this.end;
    recycled = this.recycled;
  }
}

export function markScratch(): ScratchMark {
  const mark = scratchRecord<ScratchMark>();
  mark.chunk = chunk;
  mark.next = next;
  mark.end = end;
  mark.recycled = recycled;
  recycled = 0;
  return mark;
}

/** A list in scratch memory. All zeros is an empty one. */
@unmanaged
export class List<T> {
  items: Slice<T>;
  length: u32;
  capacity: u32;

  @inline
  @operator('[]')
  at(index: u32): T {
    if (IS_CHECKED) assert(index < this.length, 'a read past the end of a List');
    return this.items[index];
  }

  @inline
  push(value: T): void {
    if (this.length === this.capacity) this.grow(1);
    this.items[this.length++] = value;
  }

  @inline
  pop(): T {
    return this.items[--this.length];
  }

  /** Makes room for `count` more elements and returns where they will go. */
  @inline
  reserve(count: u32): Slice<T> {
    if (count > this.capacity - this.length) this.grow(count);
    return sliceAt<T>(this.items.addressOf(this.length));
  }

  private grow(count: u32): void {
    this.capacity = max<u32>(this.length + count, this.capacity * 2 + 4);
    const items = scratchSlice<T>(this.capacity);
    if (this.length) memory.copy(items.addressOf(0), this.items.addressOf(0), <usize>this.length * sizeof<T>());
    this.items = items;
  }
}

export function newList<T>(): List<T> {
  return scratchRecord<List<T>>();
}
