// Looks for the mistake behind a search that found nothing.
import type { AppSearchSession, TextSearchSpec } from '../../bindings/index.js';
import { quote, UsageError } from '../errors.js';
import { tokensOf } from './conditions.js';
import type { Properties } from './properties.js';

/** Whether text that was searched for as words names a property, as a query would. */
export function looksLikeQuery(text: string, properties: Properties): boolean {
  return tokensOf(text).some(({ path, operator }) => operator && properties.resembles(path));
}

/** Throws if a word of the query was surely meant otherwise, and returns notes on those that may be misspelt. */
export async function hintsFor(query: string, session: AppSearchSession, properties: Properties): Promise<string[]> {
  const tokens = tokensOf(query);
  const hints: string[] = [];
  for (const { path, operator, value } of tokens.filter((token) => token.path)) {
    const types = properties.configsAt(path).map(({ type }) => type);
    if (!operator && /^(and|or|not)$/.test(path) && tokens.some((token) => token.operator)) {
      throw new UsageError(`Nothing matches, since ${quote(path)} is a word; the operator is ${path.toUpperCase()}`);
    }
    if (!operator && types.includes('boolean')) {
      throw new UsageError(`Nothing matches, since ${quote(path)} is a word; write ${path}:true`);
    }
    if (!operator && types.length > 0) hints.push(`${quote(path)} was looked for as a word, and not as the property`);
    if (operator === '=') properties.check(path);
    if (operator !== ':' || !types.includes('string') || !/^\p{L}+$/u.test(value)) continue;
    if ((await session.search(`${path}:${value}`, { termMatch: 'exactOnly' }).getCount()) > 0) continue;
    const spec: TextSearchSpec = {
      typos: value.length > 4 ? 2 : 1,
      filterProperties: { '*': [path] },
      snippetCount: 1,
    };
    const [hit] = await session.searchText(value, spec).getNextPage();
    const meant = hit?.matchInfos[0]?.exactMatch;
    hints.push(`no document has ${path}:${value}${meant ? `. Did you mean ${path}:${meant}?` : ''}`);
  }
  return hints;
}
