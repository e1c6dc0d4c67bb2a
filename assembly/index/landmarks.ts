// Places in long values from which the plain tokenizer can start, so that a highlight need not read all that comes before.

import { create } from '../memory/heap';
import { NOT_FOUND } from '../memory/interner';
import { Vec } from '../memory/vec';
import { Tokens } from '../text/tokens';
import { Extent, extents } from './documents';

/** In tokens. Landmarks then take about a quarter of a byte for each. */
export const LANDMARK_SPACING: u32 = 48;
const SPACE: u8 = 0x20;

/** Ascending: the index of the value's extent in the high half, and a position within the value in the low half. Persisted. */
export const landmarkKeys = create<Vec<u64>>();
/** Where the token at that position starts in the value. White space comes before it. Persisted. */
export const landmarkOffsets = create<Vec<u32>>();

/** Before the value's extent is added. */
export function addLandmarks(tokens: Tokens, text: usize): void {
  for (let i = LANDMARK_SPACING; i < tokens.count; i++) {
    const token = tokens.at(i);
    if (token.start === 0 || load<u8>(text + token.start - 1) > SPACE) continue;
    // One character can give several words, such as "1" and "2" for "½".
    if (tokens.at(i - 1).start === token.start) continue;
    landmarkKeys.push(((<u64>extents.length) << 32) | token.position);
    landmarkOffsets.push(token.start);
    i += LANDMARK_SPACING;
  }
}

/** The value's last landmark up to a position within it, or `NOT_FOUND`. */
export function findLandmark(value: Extent, position: u32): i32 {
  const index = <u64>((changetype<usize>(value) - extents.data) / offsetof<Extent>());
  const key = (index << 32) | position;
  let low: u32 = 0;
  for (let high = landmarkKeys.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (landmarkKeys[middle] <= key) low = middle + 1;
    else high = middle;
  }
  return low > 0 && landmarkKeys[low - 1] >> 32 === index ? low - 1 : NOT_FOUND;
}
