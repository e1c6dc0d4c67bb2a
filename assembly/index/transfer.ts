// One pass over the saved image, in either direction. The image is a series of pieces: each is a checksum and then bytes
// as they lie in memory. A length is a piece too, so it is checked before use.
//
// Numbers and the few arrays that change in place come first, and are transferred at once. Arrays that only grow are
// queued, and follow in steps. While they are saved their blocks are held, so writes and merges may go on in between.
import { imageIsDamaged, readImage, writeImage } from '../abi/imports';
import { checksum } from '../memory/checksum';
import { allocate, create, expectGrowth, hold, release } from '../memory/heap';
import { Slice, sliceAt, Vec } from '../memory/vec';
import { BLOCK_SIZE, packBlock, unpackBlock, widthOf } from '../postings/bitpack';

/** Persisted. A piece is checked while it is still in the processor's cache. */
const PIECE_BYTES: u32 = 64 << 10;
/** What a loaded index gets beyond its arrays, for its first searches. */
const WORKING_BYTES: u32 = 512 << 10;

/** The contents of a queued array. */
@unmanaged
class Region {
  /** Only for loading. */
  owner: Vec<u8>;
  capacityBytes: u32;
  data: usize;
  byteLength: u32;
  isSmooth: bool;
}

@unmanaged
export class Transfer {
  isLoading: bool;
  /** False for an image that is known to be sound. */
  isChecked: bool;
  /** Each piece's checksum seeds the next, so that pieces of two images cannot be mixed. */
  chain: u32;
  packed: Vec<u8>;
  queue: Vec<Region>;
  nextRegion: u32;
  nextByte: u32;
}

export function newTransfer(isLoading: bool, isChecked: bool, seed: u32): Transfer {
  const image = create<Transfer>();
  image.isLoading = isLoading;
  image.isChecked = isChecked;
  image.chain = seed;
  image.packed = create<Vec<u8>>();
  image.queue = create<Vec<Region>>();
  return image;
}

/** Gives the queued arrays of a loading index their memory, which grows once and by no more than they need. */
export function allocateQueued(image: Transfer): void {
  const queue = image.queue;
  let bytes = <f64>WORKING_BYTES;
  for (let i: u32 = 0; i < queue.length; i++) bytes += <f64>queue[i].capacityBytes;
  expectGrowth(bytes);
  for (let i: u32 = 0; i < queue.length; i++) queue[i].owner.data = queue[i].data = allocate(queue[i].capacityBytes);
}

/** Transfers the next piece of the queued arrays. Returns whether there was one. */
export function continueTransfer(image: Transfer): bool {
  if (image.nextRegion === image.queue.length) return false;
  const region = image.queue[image.nextRegion];
  image.nextByte += transferPiece(
    image,
    region.data + image.nextByte,
    region.byteLength - image.nextByte,
    region.isSmooth,
  );
  if (image.nextByte === region.byteLength) {
    image.nextRegion++;
    image.nextByte = 0;
  }
  return true;
}

/** Whether or not it is complete. */
export function endTransfer(image: Transfer): void {
  for (let i: u32 = 0; i < image.queue.length; i++) {
    if (!image.isLoading) release(image.queue[i].data);
    release(changetype<usize>(image.queue[i]));
  }
  image.queue.destroy();
  image.packed.destroy();
  release(changetype<usize>(image));
}

export function transferNumber(image: Transfer, value: u32): u32 {
  const number = memory.data(16, 16);
  store<u32>(number, value);
  transferBytes(image, number, 4);
  return load<u32>(number);
}

/** For an array whose elements never change. Once loaded it has its length, but no contents until the end. */
export function transferVec<T>(image: Transfer, vec: Vec<T>): void {
  enqueue(image, changetype<Vec<u8>>(vec), <u32>sizeof<T>(), false);
}

/** Like `transferVec`, for values that are close to those 16 bytes before them, which are stored as differences. */
export function transferSmooth<T>(image: Transfer, vec: Vec<T>): void {
  enqueue(image, changetype<Vec<u8>>(vec), <u32>sizeof<T>(), true);
}

/** For an array that changes in place. */
export function transferAtOnce<T>(image: Transfer, vec: Vec<T>): void {
  const length = transferNumber(image, vec.length);
  if (image.isLoading) vec.padTo(length);
  const end = vec.end;
  for (let at = vec.data; at < end; ) at += transferPiece(image, at, <u32>(end - at), true);
}

function enqueue(image: Transfer, vec: Vec<u8>, elementBytes: u32, isSmooth: bool): void {
  const length = transferNumber(image, vec.length);
  if (length === 0) return;
  const region = create<Region>();
  image.queue.push(region);
  region.byteLength = length * elementBytes;
  region.isSmooth = isSmooth;
  if (!image.isLoading) {
    region.data = vec.data;
    hold(vec.data);
    return;
  }
  vec.free();
  vec.length = length;
  // The arrays with an entry for each document get different amounts of room, so that no one put moves them all.
  vec.capacity = length + (isSmooth ? (length >> 8) * (1 + (image.queue.length & 7)) : 0);
  region.owner = vec;
  region.capacityBytes = vec.capacity * elementBytes;
}

/** Returns how many of the bytes that are `left` it took. */
function transferPiece(image: Transfer, data: usize, left: u32, isSmooth: bool): u32 {
  const byteLength = min(left, PIECE_BYTES);
  const blockCount = isSmooth ? byteLength / (BLOCK_SIZE * 4) : 0;
  if (blockCount > 0) {
    const packed = image.packed;
    if (!image.isLoading) packDifferences(image, data, blockCount);
    const packedBytes = transferNumber(image, packed.length);
    packed.padTo(packedBytes);
    transferBytes(image, packed.data, packedBytes);
    packed.length = 0;
    if (image.isLoading) unpackDifferences(image, data, blockCount);
  }
  const done = blockCount * BLOCK_SIZE * 4;
  if (done < byteLength) transferBytes(image, data + done, byteLength - done);
  return byteLength;
}

function packDifferences(image: Transfer, source: usize, blockCount: u32): void {
  const deltas = changetype<Slice<u32>>(memory.data(BLOCK_SIZE * 4, 16));
  let previous = i32x4.splat(0);
  for (let block: u32 = 0; block < blockCount; block++) {
    for (let i: u32 = 0; i < BLOCK_SIZE; i += 4, source += 16) {
      const difference = i32x4.sub(v128.load(source), previous);
      previous = v128.load(source);
      v128.store(deltas.addressOf(i), v128.xor(i32x4.shl(difference, 1), i32x4.shr_s(difference, 31)));
    }
    const width = widthOf(deltas, BLOCK_SIZE);
    image.packed.push(<u8>width);
    packBlock(deltas, width, image.packed.reserve(width * 16));
    image.packed.length += width * 16;
  }
}

function unpackDifferences(image: Transfer, target: usize, blockCount: u32): void {
  let values = i32x4.splat(0);
  let source = image.packed.data;
  for (let block: u32 = 0; block < blockCount; block++) {
    const width = <u32>load<u8>(source);
    unpackBlock(source + 1, width, 0, sliceAt<u32>(target));
    source += 1 + width * 16;
    for (let i: u32 = 0; i < BLOCK_SIZE; i += 4, target += 16) {
      const zigzag = v128.load(target);
      values = i32x4.add(values, v128.xor(i32x4.shr_u(zigzag, 1), i32x4.neg(v128.and(zigzag, i32x4.splat(1)))));
      v128.store(target, values);
    }
  }
}

export function transferBytes(image: Transfer, data: usize, byteLength: u32): void {
  const storedChecksum = memory.data(16, 16);
  if (image.isLoading) {
    readImage(storedChecksum, 4);
    readImage(data, byteLength);
    if (!image.isChecked) return;
    image.chain = checksum(data, byteLength, image.chain);
    if (image.chain !== load<u32>(storedChecksum)) imageIsDamaged();
  } else {
    image.chain = checksum(data, byteLength, image.chain);
    store<u32>(storedChecksum, image.chain);
    writeImage(storedChecksum, 4);
    writeImage(data, byteLength);
  }
}
