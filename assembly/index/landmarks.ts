// Places in long values from which the plain tokenizer can start, so that a highlight need not read all that comes before.
import { create } from '../memory/heap';
import { Vec } from '../memory/vec';
import { Tokens } from '../text/tokens';
import { extents } from './documents';

/** In tokens. Landmarks then take about a quarter of a byte for each. */
const SPACING: u32 = 48;
const SPACE: u8 = 0x20;

/** Ascending: the index of the value's extent in the high half, and a position within the value in the low half. Persisted. */
export const landmarkKeys = create<Vec<u64>>();
/** Where the token at that position starts in the value. White space comes before it. Persisted. */
export const landmarkOffsets = create<Vec<u32>>();

/** Before the value's extent is added. */
export function addLandmarks(tokens: Tokens, text: usize): void {
  for (let i = SPACING; i < tokens.count; i++) {
    const token = tokens.at(i);
    if (token.start === 0 || load<u8>(text + token.start - 1) > SPACE) continue;
    // One character can give several words, such as "1" and "2" for "½".
    if (tokens.at(i - 1).start === token.start) continue;
    landmarkKeys.push(((<u64>extents.length) << 32) | token.position);
    landmarkOffsets.push(token.start);
    i += SPACING;
  }
}
