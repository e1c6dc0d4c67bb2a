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

const OPTIONS = { snippet: 'boolean', submatch: 'boolean' } as const;

/**
 * Splits one string value of a result into matched and unmatched segments. The search needs `snippetCount`.
 * `path` names the value, as in "title" or "tags[1]"; without an index it is the first value that matched, or with
 * `snippet` the one with the best passage.
 */
export function highlight(result: SearchResult, path: string, options?: HighlightOptions): Segment[] {
  if (!Array.isArray(result?.matchInfos)) throw invalidArgument(`Expected a search result, not ${describe(result)}`);
  if (options !== undefined) checkOptions(options, OPTIONS);
  const unmatched = result.document.getPropertyString(path) ?? '';
  const matches = matchesOfValue(result, path, options?.snippet === true);
  if (matches.length === 0) return unmatched ? [{ text: unmatched, isMatch: false }] : [];

  const { fullText, snippet, snippetRange } = matches.find(isBest) ?? matches[0];
  const isCut = options?.snippet && snippet;
  const limit = isCut ? snippetRange.end : fullText.length;
  const segments: Segment[] = [];
  let at = isCut ? snippetRange.start : 0;
  for (const match of matches) {
    const { start, end } = options?.submatch ? match.submatchRange : match.exactMatchRange;
    at = extend(segments, fullText, at, Math.min(start, limit), false);
    at = extend(segments, fullText, at, Math.min(end, limit), true);
  }
  extend(segments, fullText, at, limit, false);
  return segments;
}

/** Returns how far the segments now reach. */
function extend(segments: Segment[], fullText: string, start: number, end: number, isMatch: boolean): number {
  if (end <= start) return start;
  const text = fullText.slice(start, end);
  if (segments.length > 0 && segments[segments.length - 1].isMatch === isMatch)
    segments[segments.length - 1].text += text;
  else segments.push({ text, isMatch });
  return end;
}

/** `highlight` as HTML, with matches in `<mark>`. The document's text is escaped. */
export function highlightHtml(result: SearchResult, path: string, options?: HighlightOptions): string {
  let html = '';
  for (const { text, isMatch } of highlight(result, path, options)) {
    html += isMatch ? `<mark>${escapeHtml(text)}</mark>` : escapeHtml(text);
  }
  return html;
}

function isBest({ isBestPassage }: MatchInfo): boolean {
  return isBestPassage === true;
}

function matchesOfValue({ matchInfos, document }: SearchResult, path: string, wantsBest: boolean): MatchInfo[] {
  if (typeof document.properties[path] === 'string') return matchInfos.filter((match) => match.propertyPath === path);
  // A match's path has an index only at levels with several values, so compare the values that the paths lead to.
  const bare = (indexed: string): string => indexed.replace(/\[\d+\]/g, '');
  const wanted = document.getPropertyStringArray(path);
  const named = matchInfos.filter(
    (match) => bare(match.propertyPath) === bare(path) && wanted?.includes(match.fullText),
  );
  const chosen = (wantsBest && named.find(isBest)) || named[0];
  return matchInfos.filter((match) => match.propertyPath === chosen?.propertyPath);
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

const SPECIAL = /[&<>"']/g;

/** `replace` with a function takes four times as long. */
function escapeHtml(text: string): string {
  let html = '';
  let done = 0;
  for (; SPECIAL.test(text); done = SPECIAL.lastIndex) {
    html += text.slice(done, SPECIAL.lastIndex - 1) + ENTITIES[text[SPECIAL.lastIndex - 1]];
  }
  return done ? html + text.slice(done) : text;
}
