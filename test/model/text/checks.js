// Holds a session to the oracle. A `subject` is `{ session, oracle, documents }`, the last being the live ones.
import { expect } from 'vitest';
import { keyOf, ordered } from '../model.js';
import { adoptSignals, IDS_ONLY, ONE_PAGE, summarize, summarizeMatches } from '../results.js';

/** The same signal as the default ranking, by a route that cannot skip any match. */
const EXHAUSTIVE = { rankingStrategy: { expression: 'this.relevanceScore() * 1' } };

/** The score of every match, then the first two pages of the search that skips what cannot be among them. */
export async function checkRanking({ session, oracle, documents }, text, spec, pageSize) {
  const context = `${text} ${JSON.stringify(spec)}`;
  const matches = oracle.search(documents, text, spec);
  const all = await session.searchText(text, { ...spec, ...EXHAUSTIVE, ...ONE_PAGE }).getNextPage();
  adoptSignals(matches, all, context);
  const wanted = summarizeMatches(ordered(matches, spec));
  expect(summarize(all), context).toEqual(wanted);

  const results = session.searchText(text, { ...spec, ...IDS_ONLY, resultCountPerPage: pageSize });
  expect(summarize(await results.getNextPage()), context).toEqual(wanted.slice(0, pageSize));
  expect(summarize(await results.getNextPage()), context).toEqual(wanted.slice(pageSize, 2 * pageSize));
  expect(await results.getCount(), context).toBe(wanted.length);
}

/** The `matchInfos` of the first ten results, which it returns. */
export async function checkHighlights({ session, oracle, documents }, text, spec) {
  const results = await session.searchText(text, { ...spec, snippetCount: 10 }).getNextPage();
  for (const { document, matchInfos } of results) {
    const key = keyOf(document);
    const shown = matchInfos.map(({ propertyPath, fullText, exactMatchRange, submatchRange }) => ({
      propertyPath,
      fullText,
      exactMatchRange,
      submatchRange,
    }));
    const live = documents.find((candidate) => keyOf(candidate) === key);
    expect(shown, `${key} for ${text} ${JSON.stringify(spec)}`).toEqual(oracle.matchInfos(live, text, spec));
  }
  return results;
}
