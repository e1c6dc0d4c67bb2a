// Exports for tests and benchmarks only.
import { scanScalar } from '../text/scalar';
import { tokenize as tokenizeInto } from '../text/tokenizer';
import { Tokenizer } from '../text/tokens';
import { textFolder, textTokens } from './buffers';

export { isCompound } from '../text/compound';

export function tokenize(tokenizer: Tokenizer, text: usize, byteLength: u32): void {
  tokenizeInto(textTokens, tokenizer, text, byteLength);
}

/** The plain tokenizer without its SIMD path. */
export function tokenizeScalar(text: usize, byteLength: u32): void {
  textTokens.clear();
  scanScalar(textTokens, text, 0, byteLength);
}

export function tokenStreamAddress(): usize {
  return changetype<usize>(textTokens);
}

export function coveredBytes(text: usize, byteLength: u32, foldedLength: u32): u32 {
  return textFolder.coveredBytes(text, byteLength, foldedLength);
}
