// The highlighter's methods, as functions that can be exported.
import { Highlighter, newHighlighter } from '../collect/highlighter';
import { Bits } from '../index/bits';
import { Run } from '../match/run';
import { Slice } from '../memory/vec';
import { textFolder, textTokens } from './buffers';

export function beginHighlights(run: Run, results: Bits, snippetSize: u32): Highlighter {
  return newHighlighter(run, results, snippetSize, textTokens, textFolder);
}

/** Returns whether it has any match. */
export function highlightDocument(highlighter: Highlighter, doc: u32): bool {
  highlighter.beginDocument(doc);
  return highlighter.occurrences.count > 0;
}

export function highlightField(highlighter: Highlighter, field: u32, limit: u32): void {
  highlighter.beginField(field, limit);
}

/** Returns the number of matches. */
export function highlightValue(highlighter: Highlighter, text: usize, byteLength: u32): u32 {
  highlighter.readValue(text, byteLength);
  return highlighter.matchCount;
}

/** The fields of each `Match` in order, as floats. Valid until the next value is read. */
export function offsetsOfMatches(highlighter: Highlighter): Slice<f64> {
  const offsets = changetype<Slice<u32>>(highlighter.matchBytes.items);
  const count = highlighter.matchBytes.length >> 2;
  const floats = changetype<Slice<f64>>(highlighter.matchBytes.reserve(count << 3));
  for (let i: u32 = 0; i < count; i++) floats[i] = <f64>offsets[i];
  return floats;
}

export function bestMatchOf(highlighter: Highlighter): i32 {
  return highlighter.bestMatch;
}
