// Text for the worker's own use. It writes UTF-8 at `reserveText`, and the other functions read it from there.
import { create } from '../memory/heap';
import { Vec } from '../memory/vec';
import { tokenize } from '../text/tokenizer';
import { Tokenizer } from '../text/tokens';
import { textFolder, textTokens } from './buffers';

const input = create<Vec<u8>>();

export function reserveText(byteLength: u32): usize {
  return input.reserve(byteLength);
}

/** Returns the number of tokens. */
export function tokenizeText(tokenizer: Tokenizer, byteLength: u32): u32 {
  tokenize(textTokens, tokenizer, input.data, byteLength);
  return textTokens.count;
}

export function tokensAddress(): usize {
  return textTokens.records.data;
}

export function termsAddress(): usize {
  return textTokens.termBytes.data;
}

/** Returns the byte length of the result. */
export function foldWord(byteLength: u32): u32 {
  textFolder.output.length = 0;
  textFolder.fold(input.data, 0, byteLength);
  return textFolder.output.length;
}

export function foldedAddress(): usize {
  return textFolder.output.data;
}
