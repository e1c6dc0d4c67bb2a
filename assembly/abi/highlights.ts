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

export function wantsValue(highlighter: Highlighter): bool {
  return highlighter.wantsValue;
}

/** Returns the number of matches. */
export function highlightValue(highlighter: Highlighter, text: usize, byteLength: u32): u32 {
  highlighter.readValue(text, byteLength);
  return highlighter.matchCount;
}

export function matchesOf(highlighter: Highlighter): Slice<u8> {
  return highlighter.matchBytes.items;
}

export function bestMatchOf(highlighter: Highlighter): i32 {
  return highlighter.bestMatch;
}
