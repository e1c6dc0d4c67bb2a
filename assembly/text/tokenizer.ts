import { scanPlain } from './plain';
import { scanRfc822 } from './rfc822';
import { addToken, clearTokens, stream, Tokenizer, TokenKind, termBytes } from './tokens';

export { isCompound } from './compound';

/** Terms are hashed and compared a vector at a time. */
const TERM_PADDING_BYTES: u32 = 16;

/**
 * Fills the buffers of tokens.ts from UTF-8, of which up to 16 bytes past the end are read. Malformed bytes separate
 * words. `text` must not lie in those buffers.
 */
export function tokenize(tokenizer: Tokenizer, text: usize, byteLength: u32): void {
  clearTokens();
  if (tokenizer === Tokenizer.Plain) scanPlain(text, 0, byteLength);
  else if (tokenizer === Tokenizer.Rfc822) scanRfc822(text, byteLength);
  else if (byteLength) scanVerbatim(text, byteLength);
  termBytes.reserve(TERM_PADDING_BYTES);
}

function scanVerbatim(text: usize, byteLength: u32): void {
  termBytes.append(text, byteLength);
  addToken(0, byteLength, 0, byteLength, TokenKind.Word);
  stream.wordCount = 1;
  stream.positionCount = 1;
}
