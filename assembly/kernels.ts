// The SIMD kernels and their scalar twins, for tests and benchmarks. Not part of the package.
export * from './text/exports';
export * from './text/twins';
