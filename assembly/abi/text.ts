// Text for the worker's own use. It writes UTF-8 at `reserveText`, and the other functions read it from there.
import { create } from '../memory/heap';
import { Vec } from '../memory/vec';
import { stemEnglish } from '../text/english';
import { tokenize } from '../text/tokenizer';
import { Tokenizer } from '../text/tokens';
import { textFolder, textTokens } from './buffers';

const input = create<Vec<u8>>();

export function reserveText(byteLength: u32): usize {
  return input.reserve(byteLength + 8);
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

/** Of a word with one byte for each letter. The stem takes its place. Returns the stem's length. */
export function stemEnglishWord(byteLength: u32): u32 {
  return stemEnglish(input.data, byteLength);
}
