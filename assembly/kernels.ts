// The SIMD kernels, for tests and benchmarks. Not part of the package. The tokenizer's scalar twin is in
// text/twins.ts; the others are plain JavaScript in test/kernels/.
export { dotProduct, dotProductWithBytes, squaredDistance } from './columns/distance';
export { resetScratch } from './memory/arena';
export { xxh64 } from './memory/checksum';
export { allocate, reallocate, release, setMemoryBudget, setStrict } from './memory/heap';
export {
  countBelow16,
  gapsOfBlock,
  packBlock,
  packRun,
  runValue,
  unpackBlock,
  unpackGapBlock,
  widthOf,
} from './postings/bitpack';
export * from './postings/probes';
export { markSaturating } from './ranking/bm25';
export { excludeBits, intersectBits, uniteBits } from './search/bits';
export * from './text/exports';
export * from './text/twins';
