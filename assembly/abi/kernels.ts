// The SIMD kernels, for tests and benchmarks. Not part of the package. The tokenizer's scalar twin is in
// twins.ts; the others are plain JavaScript in test/kernels/.
export { dotProduct, dotProductWithBytes, squaredDistance } from '../columns/distance';
export { excludeBits, intersectBits, uniteBits } from '../index/bits';
export { resetScratch } from '../memory/arena';
export { xxh64 } from '../memory/checksum';
export { allocate, hold, reallocate, release, setMemoryBudget, setStrict } from '../memory/heap';
export {
  countBelow16,
  gapsOfBlock,
  packBlock,
  packRun,
  runValue,
  unpackBlock,
  unpackGapBlock,
  unpackRun,
  widthOf,
} from '../postings/bitpack';
export { markSaturating } from '../score/bm25';
export * from './probes';
export * from './text';
export * from './twins';
