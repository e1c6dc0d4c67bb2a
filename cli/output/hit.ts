import { highlight, type SearchResult, type Segment } from '../../bindings/index.js';
import { ORIGIN, OVERFLOW } from '../schema/reserved.js';
import { bold, dim, hasColour, marked, print, printable } from './terminal.js';

export const SNIPPET_LENGTH = 140;
const MAX_SNIPPETS = 3;
const TITLES = ['title', 'name', 'subject'];

/** The id and title of a result, then the places where it matched, then its values at `valuePaths`. */
export function printHit(result: SearchResult, valuePaths: string[]): void {
  const { document, matchInfos } = result;
  const texts = Object.keys(document.properties).filter((name) => name !== ORIGIN && document.getPropertyString(name));
  const title = texts.find((name) => TITLES.includes(name.toLowerCase()));
  const matched = [...new Set(matchInfos.map(({ propertyPath }) => propertyPath))];
  const paths = (matched.length > 0 ? matched : texts).filter((path) => path !== title);

  print(`${bold(printable(document.id))}  ${title ? excerpt(result, title) : ''}`.trimEnd());
  for (const path of paths.slice(0, MAX_SNIPPETS)) {
    const label = path.startsWith(OVERFLOW) ? '' : dim(`${printable(path)}: `);
    print(`  ${label}${excerpt(result, path)}`);
  }
  for (const path of valuePaths) {
    const values = document.getProperty(path) ?? [];
    if (values.length === 0 || path === title || paths.slice(0, MAX_SNIPPETS).includes(path)) continue;
    print(`  ${dim(`${printable(path)}: `)}${printable(shortened(values.join(', ')))}`);
  }
}

function excerpt(result: SearchResult, path: string): string {
  const segments = highlight(result, path, { snippet: true });
  const match = result.matchInfos.find(({ propertyPath }) => propertyPath === path);
  if (!match?.snippet && segments.length === 1) return render({ ...segments[0], text: shortened(segments[0].text) });
  const before = match && match.snippetRange.start > 0 ? '…' : '';
  const after = match?.snippet && match.fullText.slice(match.snippetRange.end).trim() ? '…' : '';
  return before + segments.map(render).join('') + after;
}

function render({ text, isMatch }: Segment): string {
  if (!isMatch) return printable(text);
  return hasColour ? marked(printable(text)) : `[${printable(text)}]`;
}

function shortened(text: string): string {
  return text.length > SNIPPET_LENGTH ? `${text.slice(0, SNIPPET_LENGTH).replace(/\s\S*$/, '')}…` : text;
}
