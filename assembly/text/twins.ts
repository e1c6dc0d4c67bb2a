// Exports for tests and benchmarks only.
import { scanScalar } from './scalar';
import { clearTokens, stream } from './tokens';

export { isCompound, tokenize } from './tokenizer';

/** The plain tokenizer without its SIMD path. */
export function tokenizeScalar(text: usize, byteLength: u32): void {
  clearTokens();
  scanScalar(text, 0, byteLength);
}

export function tokenStreamAddress(): usize {
  return changetype<usize>(stream);
}
