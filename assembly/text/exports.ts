// What worker/text/analyzer.ts calls. It writes UTF-8 at `reserveText`, and the other functions read it from there.
import { Vec } from '../memory/vec';
import { foldText } from './fold';
import { tokenize } from './tokenizer';
import { stream, Tokenizer, termBytes, tokenBytes } from './tokens';

const input = changetype<Vec<u8>>(memory.data(offsetof<Vec<u8>>(), 16));
const folded = changetype<Vec<u8>>(memory.data(offsetof<Vec<u8>>(), 16));

export function reserveText(byteLength: u32): usize {
  return input.reserve(byteLength);
}

/** Returns the number of tokens. */
export function tokenizeText(tokenizer: Tokenizer, byteLength: u32): u32 {
  tokenize(tokenizer, input.data, byteLength);
  return stream.count;
}

export function tokensAddress(): usize {
  return tokenBytes.data;
}

export function termsAddress(): usize {
  return termBytes.data;
}

/** Returns the byte length of the result. Leaves the tokens alone, so it may be called while they are being indexed. */
export function foldWord(byteLength: u32): u32 {
  folded.length = 0;
  foldText(input.data, 0, byteLength, folded);
  return folded.length;
}

export function foldedAddress(): usize {
  return folded.data;
}

/** How many bytes of the text the first `foldedLength` bytes of its folded form come from. */
export function coveredBytes(byteLength: u32, foldedLength: u32): u32 {
  folded.length = 0;
  let covered: u32 = 0;
  let unit = foldText(input.data, 0, byteLength, folded);
  for (; unit.code && unit.foldedOffset < foldedLength; unit = unit.next) covered = unit.end;
  return covered;
}
