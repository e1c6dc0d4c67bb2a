import { bytesEqual, compareBytes, hashBytes } from './bytes';
import { allocate, create, release } from './heap';
import { Slice, sliceAt, Vec } from './vec';

export const NOT_FOUND: i32 = -1;

/** Byte strings, numbered in the order they were added. */
@unmanaged
export class Strings {
  bytes: Vec<u8>;
  /** One more than there are strings: string `i` ends where `i + 1` starts. */
  offsets: Vec<u32>;

  @inline
  get count(): u32 {
    return this.offsets.length - 1;
  }

  @inline
  addressOf(id: u32): usize {
    return this.bytes.data + this.offsets[id];
  }

  @inline
  lengthOf(id: u32): u32 {
    return this.offsets[id + 1] - this.offsets[id];
  }

  /** In byte order. */
  isAbove(a: u32, b: u32): bool {
    return compareBytes(this.addressOf(a), this.lengthOf(a), this.addressOf(b), this.lengthOf(b)) > 0;
  }

  push(source: usize, length: u32): void {
    const target = this.bytes.reserve(length + 16);
    if (length <= 16) v128.store(target, v128.load(source));
    else memory.copy(target, source, length);
    this.commit(length);
  }

  /** Ends a string of `length` bytes that was written straight after the last one. */
  @inline
  commit(length: u32): void {
    this.bytes.length += length;
    this.offsets.push(this.bytes.length);
  }

  clear(): void {
    this.bytes.length = 0;
    this.offsets.length = 1;
  }

  shrink(): void {
    this.bytes.setCapacity(this.bytes.length);
    this.offsets.setCapacity(this.offsets.length);
  }

  destroy(): void {
    this.bytes.destroy();
    this.offsets.destroy();
    release(changetype<usize>(this));
  }
}

export function newStrings(): Strings {
  const strings = create<Strings>();
  strings.bytes = create<Vec<u8>>();
  strings.offsets = create<Vec<u32>>();
  strings.offsets.push(0);
  return strings;
}

const MIN_SLOTS: u32 = 64;
const PREFETCHED_KEYS: u32 = 64;
/** Memory that has never been touched is slow to clear, so that too goes in steps. These take as long as placing a key. */
const CLEARED_SLOTS_PER_KEY: u32 = 16;

/**
 * Strings with a hash table over them: linear probing, at most half full. The table is not saved; it is built on the
 * first look-up, so that opening a database for searching never pays for it.
 */
@unmanaged
export class Interner {
  strings: Strings;
  /** 0 where free. Else a string's id plus one, and in the bits above those the same bits of its hash. */
  private slots: Slice<u32>;
  private slotCount: u32;
  /** The table that will replace this one, and how many of its slots are cleared and of the strings placed so far. */
  private successor: Interner | null;
  private clearedCount: u32;
  private placedCount: u32;

  find(key: usize, length: u32): i32 {
    return this.idIn(this.slotOf(key, length, hashBytes(key, length)));
  }

  intern(key: usize, length: u32): u32 {
    const hash = hashBytes(key, length);
    const slot = this.slotOf(key, length, hash);
    if (!load<u32>(slot)) this.occupy(slot, key, length, hash);
    return this.idIn(slot);
  }

  /** Adds the key under a new id even if it is known. Returns the id that it had before, if any. */
  supersede(key: usize, length: u32): i32 {
    const hash = hashBytes(key, length);
    const slot = this.slotOf(key, length, hash);
    const previous = this.idIn(slot);
    this.occupy(slot, key, length, hash);
    return previous;
  }

  clear(): void {
    // A table that was mostly empty is dropped, so that small batches after a large one do not keep clearing it.
    if (this.strings.count * 16 < this.slotCount && this.slotCount > MIN_SLOTS * 16) this.dropTable();
    else memory.fill(this.slots.addressOf(0), 0, (<usize>this.slotCount) << 2);
    this.strings.clear();
  }

  destroy(): void {
    this.dropTable();
    this.strings.destroy();
    release(changetype<usize>(this));
  }

  private dropTable(): void {
    release(this.slots.addressOf(0));
    this.slots = sliceAt<u32>(0);
    this.slotCount = 0;
  }

  @inline
  private idIn(slot: usize): i32 {
    return <i32>(load<u32>(slot) & (this.slotCount - 1)) - 1;
  }

  private occupy(slot: usize, key: usize, length: u32, hash: u32): void {
    this.strings.push(key, length);
    store<u32>(slot, (hash & -this.slotCount) | this.strings.count);
  }

  @inline
  private slotOf(key: usize, length: u32, hash: u32): usize {
    if (this.strings.count * 2 >= this.slotCount) this.rebuild();
    return this.probe(key, length, hash);
  }

  private probe(key: usize, length: u32, hash: u32): usize {
    const strings = this.strings;
    const slots = this.slots;
    const mask = this.slotCount - 1;
    let index = hash & mask;
    for (let entry = slots[index]; entry; entry = slots[index]) {
      const id = (entry & mask) - 1;
      if ((entry ^ hash) <= mask && strings.lengthOf(id) === length && bytesEqual(strings.addressOf(id), key, length))
        break;
      index = (index + 1) & mask;
    }
    return slots.addressOf(index);
  }

  private rebuild(): void {
    if (!this.successor) this.dropTable();
    this.buildAhead(u32.MAX_VALUE);
  }

  /**
   * Places up to `maxKeys` more in the table that a look-up would soon have to build. Returns how many are left.
   * Not for an interner that is ever cleared or destroyed.
   */
  buildAhead(maxKeys: u32): u32 {
    const count = this.strings.count;
    if (count < (this.slotCount >> 4) * 7) return 0;
    let next = this.successor;
    if (!next) {
      const slotCount = max(max(MIN_SLOTS, this.slotCount * 2), 1 << (32 - clz(count * 2)));
      next = this.successor = create<Interner>();
      next.strings = this.strings;
      next.slots = sliceAt<u32>(allocate((<u64>slotCount) << 2));
      next.slotCount = slotCount;
    }
    const clearing = min(maxKeys, (next.slotCount - next.clearedCount) / CLEARED_SLOTS_PER_KEY);
    memory.fill(next.slots.addressOf(next.clearedCount), 0, (<usize>clearing * CLEARED_SLOTS_PER_KEY) << 2);
    next.clearedCount += clearing * CLEARED_SLOTS_PER_KEY;
    if (next.clearedCount < next.slotCount) return max<u32>(count, 1);
    const limit = next.placedCount + min(maxKeys - clearing, count - next.placedCount);
    for (let first = next.placedCount; first < limit; first += PREFETCHED_KEYS) {
      next.placeAll(first, min(limit - first, PREFETCHED_KEYS));
    }
    next.placedCount = limit;
    if (limit < count) return count - limit;
    this.dropTable();
    this.slots = next.slots;
    this.slotCount = next.slotCount;
    this.successor = null;
    release(changetype<usize>(next));
    return 0;
  }

  /** The slots are first touched in a loop without a branch to mispredict, so that its cache misses overlap. */
  private placeAll(first: u32, count: u32): void {
    const strings = this.strings;
    const hashes = sliceAt<u32>(memory.data((PREFETCHED_KEYS + 1) * 4, 4));
    const mask = this.slotCount - 1;
    let prefetched: u32 = 0;
    for (let i: u32 = 0; i < count; i++)
      hashes[i] = hashBytes(strings.addressOf(first + i), strings.lengthOf(first + i));
    for (let i: u32 = 0; i < count; i++) prefetched ^= this.slots[hashes[i] & mask];
    // Stored so that the loads are not optimized away.
    hashes[count] = prefetched;
    for (let id = first; id < first + count; id++) {
      const hash = hashes[id - first];
      store<u32>(this.probe(strings.addressOf(id), strings.lengthOf(id), hash), (hash & ~mask) | (id + 1));
    }
  }
}

export function newInterner(): Interner {
  const interner = create<Interner>();
  interner.strings = newStrings();
  return interner;
}
