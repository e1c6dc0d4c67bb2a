import { scanPlain } from './plain';
import { scanRfc822 } from './rfc822';
import { Tokenizer, TokenKind, Tokens } from './tokens';

/** Terms are hashed and compared a vector at a time. */
const TERM_PADDING_BYTES: u32 = 16;

/**
 * Fills `out` from UTF-8, of which up to 64 bytes past the end are read. Malformed bytes separate
 * words. `text` must not lie in its buffers.
 */
export function tokenize(out: Tokens, tokenizer: Tokenizer, text: usize, byteLength: u32): void {
  out.clear();
  if (tokenizer === Tokenizer.Plain) scanPlain(out, text, 0, byteLength);
  else if (tokenizer === Tokenizer.Rfc822) scanRfc822(out, text, byteLength);
  else if (byteLength) scanVerbatim(out, text, byteLength);
  out.termBytes.reserve(TERM_PADDING_BYTES);
}

function scanVerbatim(out: Tokens, text: usize, byteLength: u32): void {
  out.termBytes.append(text, byteLength);
  out.add(0, byteLength, 0, byteLength, TokenKind.Word);
  out.wordCount = 1;
  out.positionCount = 1;
}
