import { recyclableScratch, recycle } from '../memory/arena';
import { IS_CHECKED } from '../memory/checks';
import { END } from '../postings/format';
import { docCount, liveBits } from './documents';

/** Whole vectors, so that the set operations have no tail. */
export function bitsetBytesFor(documents: u32): u32 {
  return ((documents + 127) >> 7) << 4;
}

function bitsetBytes(): u32 {
  return bitsetBytesFor(docCount());
}

/** Gaps between documents are crossed this many bytes at a time. */
const STRIDE: u32 = 64;

function isBlank(address: usize): bool {
  const low = v128.or(v128.load(address), v128.load(address, 16));
  return !v128.any_true(v128.or(low, v128.or(v128.load(address, 32), v128.load(address, 48))));
}

/** A set of documents, one bit each. The object's address is that of the bits. */
@unmanaged
export class Bits {
  @inline
  get address(): usize {
    return changetype<usize>(this);
  }

  @inline
  has(doc: u32): bool {
    return <bool>((load<u32>(this.address + ((doc >> 5) << 2)) >> doc) & 1);
  }

  @inline
  add(doc: u32): void {
    if (IS_CHECKED) assert(doc < docCount(), 'a document past the end of a set');
    const word = this.address + ((doc >> 5) << 2);
    store<u32>(word, load<u32>(word) | (1 << doc));
  }

  remove(doc: u32): void {
    const word = this.address + ((doc >> 5) << 2);
    store<u32>(word, load<u32>(word) & ~(1 << doc));
  }

  /** The first document from `from` on, or `END`. */
  @inline
  next(from: u32): u32 {
    const at = (from >> 6) << 3;
    const word = at < bitsetBytes() ? load<u64>(this.address + at) & (~(<u64>0) << (<u64>from)) : 0;
    return word ? (at << 3) + <u32>ctz(word) : this.firstFromByte(at + 8);
  }

  /** The last document below `limit`, or `END`. */
  @inline
  previous(limit: u32): u32 {
    const at = limit ? ((limit - 1) >> 6) << 3 : 0;
    const word = limit ? load<u64>(this.address + at) & (~(<u64>0) >> <u64>-limit) : 0;
    return word ? (at << 3) + 63 - <u32>clz(word) : this.lastBeforeByte(at);
  }

  get isEmpty(): bool {
    return this.next(0) === END;
  }

  count(): u32 {
    let count: u64 = 0;
    for (let at = this.address, end = at + bitsetBytes(); at < end; at += 16) {
      count += popcnt(load<u64>(at)) + popcnt(load<u64>(at, 8));
    }
    return <u32>count;
  }

  intersect(other: Bits): Bits {
    intersectBits(this.address, other.address, bitsetBytes());
    return this;
  }

  unite(other: Bits): Bits {
    uniteBits(this.address, other.address, bitsetBytes());
    return this;
  }

  exclude(other: Bits): Bits {
    excludeBits(this.address, other.address, bitsetBytes());
    return this;
  }

  copy(): Bits {
    const copy = uninitializedBits();
    memory.copy(copy.address, this.address, bitsetBytes());
    return copy;
  }

  /** Lets a later set of this request use the memory. */
  recycle(): void {
    recycle(this.address);
  }

  private firstFromByte(at: u32): u32 {
    const end = bitsetBytes();
    while (at + STRIDE <= end && isBlank(this.address + at)) at += STRIDE;
    while (at < end && !load<u64>(this.address + at)) at += 8;
    return at < end ? (at << 3) + <u32>ctz(load<u64>(this.address + at)) : END;
  }

  private lastBeforeByte(at: u32): u32 {
    while (at >= STRIDE && isBlank(this.address + at - STRIDE)) at -= STRIDE;
    while (at > 0 && !load<u64>(this.address + at - 8)) at -= 8;
    return at > 0 ? (at << 3) - 1 - <u32>clz(load<u64>(this.address + at - 8)) : END;
  }
}

function uninitializedBits(): Bits {
  return changetype<Bits>(recyclableScratch(bitsetBytes() + 16));
}

export function newBits(): Bits {
  const bits = uninitializedBits();
  memory.fill(bits.address, 0, bitsetBytes());
  return bits;
}

/** Not to be changed. */
export function liveDocuments(): Bits {
  return changetype<Bits>(liveBits.data);
}

export function intersectBits(target: usize, other: usize, byteLength: u32): void {
  for (let at: u32 = 0; at < byteLength; at += 16) {
    v128.store(target + at, v128.and(v128.load(target + at), v128.load(other + at)));
  }
}

export function uniteBits(target: usize, other: usize, byteLength: u32): void {
  for (let at: u32 = 0; at < byteLength; at += 16) {
    v128.store(target + at, v128.or(v128.load(target + at), v128.load(other + at)));
  }
}

export function excludeBits(target: usize, other: usize, byteLength: u32): void {
  for (let at: u32 = 0; at < byteLength; at += 16) {
    v128.store(target + at, v128.andnot(v128.load(target + at), v128.load(other + at)));
  }
}
