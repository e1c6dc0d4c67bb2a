import { describe, invalidArgument } from '../wire/errors.js';
import { checkOptions } from './options.js';
import type { MatchInfo, SearchResult } from './session/types.js';

/** A stretch of text that either matched or did not. */
export interface Segment {
  text: string;
  isMatch: boolean;
}

/** How much to show and to mark. */
export interface HighlightOptions {
  /** Only the best passage, or after `search` the first, if the search set `maxSnippetSize`. Default: the whole value. */
  snippet?: boolean;
  /** Mark only the start of a word that a prefix covers. Default: the whole word. */
  submatch?: boolean;
}

/**
 * Splits one string value of a result into matched and unmatched segments. The search needs `snippetCount`.
 * `path` names the value, as in "title" or "tags[1]"; without an index it is the first value that matched, or with
 * `snippet` the one with the best passage.
 */
export function highlight(result: SearchResult, path: string, options: HighlightOptions = {}): Segment[] {
  if (!Array.isArray(result?.matchInfos)) throw invalidArgument(`Expected a search result, not ${describe(result)}`);
  checkOptions(options, { snippet: 'boolean', submatch: 'boolean' });
  const unmatched = result.document.getPropertyString(path) ?? '';
  const matches = matchesOfValue(result, path, options.snippet === true);
  if (matches.length === 0) return unmatched ? [{ text: unmatched, isMatch: false }] : [];

  const { fullText, snippet, snippetRange } = matches.find(({ isBestPassage }) => isBestPassage) ?? matches[0];
  const window = options.snippet && snippet ? snippetRange : { start: 0, end: fullText.length };
  const segments: Segment[] = [];
  let at = window.start;
  const advance = (to: number, isMatch: boolean): void => {
    const end = Math.min(to, window.end);
    if (end <= at) return;
    const last = segments.at(-1);
    if (last?.isMatch === isMatch) last.text += fullText.slice(at, end);
    else segments.push({ text: fullText.slice(at, end), isMatch });
    at = end;
  };
  for (const match of matches) {
    const { start, end } = options.submatch ? match.submatchRange : match.exactMatchRange;
    advance(start, false);
    advance(end, true);
  }
  advance(window.end, false);
  return segments;
}

/** `highlight` as HTML, with matches in `<mark>`. The document's text is escaped. */
export function highlightHtml(result: SearchResult, path: string, options?: HighlightOptions): string {
  return highlight(result, path, options)
    .map(({ text, isMatch }) => (isMatch ? `<mark>${escapeHtml(text)}</mark>` : escapeHtml(text)))
    .join('');
}

function matchesOfValue({ matchInfos, document }: SearchResult, path: string, wantsBest: boolean): MatchInfo[] {
  // A match's path has an index only at levels with several values, so compare the values that the paths lead to.
  const bare = (indexed: string): string => indexed.replace(/\[\d+\]/g, '');
  const wanted = document.getPropertyStringArray(path);
  const named = matchInfos.filter(
    (match) => bare(match.propertyPath) === bare(path) && wanted?.includes(match.fullText),
  );
  const chosen = (wantsBest && named.find(({ isBestPassage }) => isBestPassage)) || named[0];
  return matchInfos.filter((match) => match.propertyPath === chosen?.propertyPath);
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}
