// First-fit allocator for the few, large, long-lived blocks of an index. Unlike the built-in ones it grows memory
// in small steps instead of doubling it, and reports exhaustion instead of trapping.
import { outOfMemory } from '../abi/imports';

const PAGE_BYTES: u64 = 65536;
const ADDRESS_LIMIT: u64 = 0xffff0000;
const HEADER_BYTES: usize = 16;
/**
 * V8 counts the whole memory again at each growth, and soon answers with a full garbage collection. So memory doubles
 * until the step is this many pages, and later grows by a sixteenth.
 */
const DOUBLING_PAGES: i32 = 32;
/** Kernels may read this far past the end of any block. */
const OVERREAD_BYTES: u64 = 128;

@unmanaged
class Block {
  /** Header included; a multiple of 16. */
  size: usize;
  /** The next free block by address. Only meaningful while this one is free. */
  next: usize;
  /** How many releases it outlasts. Only meaningful while it is in use. */
  holds: u32;
}

function blockAt(address: usize): Block {
  return changetype<Block>(address);
}

/** A sentinel whose `next` is the lowest free block. */
const freeList = memory.data(offsetof<Block>(), 16);
let top: usize = (__heap_base + 15) & ~15;
/** What the memory should stay within. Work that cannot stop halfway asks `hasRoom` first, and may then pass it. */
let budget: u64 = ADDRESS_LIMIT;
/** Where allocations fail. */
let limit: u64 = ADDRESS_LIMIT;
let allocatedBytes: usize = 0;

export function setMemoryBudget(bytes: f64): void {
  budget = min<u64>(<u64>bytes, ADDRESS_LIMIT);
}

/** While this is set, an allocation past the budget fails. A failed allocation changes nothing. */
export function setStrict(isStrict: bool): void {
  limit = isStrict ? budget : ADDRESS_LIMIT;
}

export function memoryBudget(): u64 {
  return budget;
}

export function heapBytes(): usize {
  return allocatedBytes;
}

/** Whether so much of the budget is used that memory counts for more than time. */
export function isCrowded(): bool {
  return <u64>allocatedBytes * 4 > budget;
}

/** Whether a block of this size can be had within the budget. */
export function hasRoom(bytes: f64): bool {
  if (<u64>top + <u64>bytes + OVERREAD_BYTES <= budget) return true;
  for (let address = blockAt(freeList).next; address; address = blockAt(address).next) {
    if (<u64>blockAt(address).size >= <u64>bytes && <u64>address + <u64>bytes <= budget) return true;
  }
  return false;
}

/** Grows memory in one step for allocations of about this size, if it can. */
export function expectGrowth(bytes: f64): void {
  const missing = <i32>(min<u64>(<u64>top + <u64>bytes, budget) / PAGE_BYTES) - memory.size();
  if (missing > 0) memory.grow(missing);
}

function raiseTop(bytes: u64): void {
  const end = <u64>top + bytes + OVERREAD_BYTES;
  if (end > limit) outOfMemory();
  const missing = <i32>((end + PAGE_BYTES - 1) / PAGE_BYTES) - memory.size();
  if (missing > 0 && memory.grow(max(missing, growthStep())) < 0 && memory.grow(missing) < 0) {
    // Taking what is left tells the worker how much memory this system gives.
    for (let pages = 1 << (31 - clz(missing)); pages > 0; pages >>= 1) memory.grow(pages);
    outOfMemory();
  }
  top += <usize>bytes;
}

/** In pages. It stops at the budget, unless a search or a larger stored index has passed that already. */
function growthStep(): i32 {
  const step = max(min(memory.size(), DOUBLING_PAGES), memory.size() >> 4);
  const left = <i32>(budget / PAGE_BYTES) - memory.size();
  return left >= 0 ? min(step, left) : memory.size() >> 4;
}

function blockSizeFor(bytes: u64): usize {
  if (bytes > ADDRESS_LIMIT) outOfMemory();
  return ((<usize>bytes + 15) & ~15) + HEADER_BYTES;
}

/** Takes `size` bytes from the start of the free block that follows `previous`. */
function carve(previous: usize, size: usize): void {
  const address = blockAt(previous).next;
  const block = blockAt(address);
  if (block.size === size) {
    blockAt(previous).next = block.next;
    return;
  }
  const rest = blockAt(address + size);
  rest.size = block.size - size;
  rest.next = block.next;
  blockAt(previous).next = address + size;
}

/** 16-byte aligned and not cleared. */
export function allocate(bytes: u64): usize {
  const size = blockSizeFor(bytes);
  let previous = freeList;
  let address = blockAt(previous).next;
  while (address && blockAt(address).size < size) {
    previous = address;
    address = blockAt(address).next;
  }
  if (address) {
    carve(previous, size);
  } else {
    address = top;
    raiseTop(size);
  }
  blockAt(address).size = size;
  blockAt(address).holds = 0;
  allocatedBytes += size;
  return address + HEADER_BYTES;
}

/** A zeroed record. */
export function create<T>(): T {
  const address = allocate(offsetof<T>());
  memory.fill(address, 0, offsetof<T>());
  return changetype<T>(address);
}

/** Keeps a block where it is until one more `release`, even if its owner moves or releases it. */
export function hold(data: usize): void {
  blockAt(data - HEADER_BYTES).holds++;
}

export function release(data: usize): void {
  if (!data) return;
  let address = data - HEADER_BYTES;
  if (blockAt(address).holds-- > 0) return;
  let end = address + blockAt(address).size;
  assert(address < end && end <= top, 'a block is released that was not allocated');
  allocatedBytes -= end - address;
  let previous = freeList;
  let next = blockAt(previous).next;
  while (next && next + blockAt(next).size < address) {
    previous = next;
    next = blockAt(next).next;
  }
  assert(!next || next + blockAt(next).size === address || next >= end, 'a block is released twice');
  if (next && next + blockAt(next).size === address) {
    address = next;
    next = blockAt(next).next;
  }
  if (next === end) {
    end += blockAt(next).size;
    next = blockAt(next).next;
  }
  if (end === top) {
    top = address;
    blockAt(previous).next = 0;
    return;
  }
  blockAt(address).size = end - address;
  blockAt(address).next = next;
  blockAt(previous).next = address;
}

/** Grows or shrinks a block, in place where it can. `data` may be 0. */
export function reallocate(data: usize, bytes: u64): usize {
  if (!data) return allocate(bytes);
  const address = data - HEADER_BYTES;
  const oldSize = blockAt(address).size;
  const size = blockSizeFor(bytes);
  if (size < oldSize) {
    if (blockAt(address).holds) return data;
    blockAt(address + size).size = oldSize - size;
    blockAt(address + size).holds = 0;
    release(data + size);
  } else if (size === oldSize || extend(address + oldSize, size - oldSize)) {
    allocatedBytes += size - oldSize;
  } else {
    const moved = allocate(bytes);
    memory.copy(moved, data, oldSize - HEADER_BYTES);
    release(data);
    return moved;
  }
  blockAt(address).size = size;
  return data;
}

/** Claims the `size` bytes at `end` if they are free. */
function extend(end: usize, size: usize): bool {
  if (end === top) {
    raiseTop(size);
    return true;
  }
  let previous = freeList;
  while (blockAt(previous).next && blockAt(previous).next < end) previous = blockAt(previous).next;
  if (blockAt(previous).next !== end || blockAt(end).size < size) return false;
  carve(previous, size);
  return true;
}
