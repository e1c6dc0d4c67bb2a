// Holds a session to the oracle. A `subject` is `{ session, oracle, documents }`, the last being the live ones.
import { expect } from 'vitest';
import { keyOf, ordered } from '../model.js';
import { IDS_ONLY, ONE_PAGE, summarize, summarizeMatches } from '../results.js';
import { signalOf } from './scoring.js';

/** The same signal as the default ranking, by a route that cannot skip any match. */
const EXHAUSTIVE = { rankingStrategy: { expression: 'this.relevanceScore() * 1' } };
/** The last bits of a sum. It is 1/256 of the step to which scores are rounded. */
const LAST_BITS = 2 ** -44;

/** Only a score on the very edge of a step may be rounded either way. All others, and so their ties, must be exact. */
function adoptRounding(matches, results) {
  const signals = new Map(summarize(results));
  for (const match of matches) {
    const { document, score } = match;
    const signal = signals.get(keyOf(document));
    const isClose = [-LAST_BITS, LAST_BITS].some((error) => signalOf(score + error, document) === signal);
    if (score > 0 && isClose) match.signal = signal;
  }
}

/** The score of every match, then the first two pages of the search that skips what cannot be among them. */
async function checkRanking(session, expected, text, spec, pageSize) {
  const context = `${text} ${JSON.stringify(spec)}`;
  const matches = expected.matches();
  const all = await session.searchText(text, { ...spec, ...EXHAUSTIVE, ...ONE_PAGE }).getNextPage();
  adoptRounding(matches, all);
  const wanted = summarizeMatches(ordered(matches, spec));
  expect(summarize(all), context).toEqual(wanted);

  const results = session.searchText(text, { ...spec, ...IDS_ONLY, resultCountPerPage: pageSize });
  expect(summarize(await results.getNextPage()), context).toEqual(wanted.slice(0, pageSize));
  expect(summarize(await results.getNextPage()), context).toEqual(wanted.slice(pageSize, 2 * pageSize));
  expect(await results.getCount(), context).toBe(wanted.length);
}

/** The `matchInfos` of two pages, since the second may be marked without being ranked again. */
async function checkHighlights(session, expected, text, spec) {
  const results = session.searchText(text, { ...spec, snippetCount: 10, resultCountPerPage: 5 });
  for (const { document, matchInfos } of [...(await results.getNextPage()), ...(await results.getNextPage())]) {
    const key = keyOf(document);
    const context = `${key} for ${text} ${JSON.stringify(spec)}`;
    const shown = matchInfos.map(({ propertyPath, fullText, exactMatchRange, submatchRange, isBestPassage }) => ({
      propertyPath,
      fullText,
      exactMatchRange,
      submatchRange,
      isBestPassage,
    }));
    expect(shown, context).toEqual(expected.matchInfos(expected.documents.find((live) => keyOf(live) === key)));
    expect(shown.length > 0, context).toBe(expected.meaning.words.length > 0);
    const pathsOf = (infos) => infos.map(({ propertyPath }) => propertyPath.replace(/\[\d+\]/g, ''));
    const withPassage = pathsOf(shown.filter(({ isBestPassage }) => isBestPassage));
    expect(withPassage, context).toEqual(spec.maxSnippetSize ? [...new Set(pathsOf(shown))] : []);
  }
}

export async function checkSearch({ session, oracle, documents }, text, spec, pageSize) {
  const expected = oracle.search(documents, text, spec);
  await checkRanking(session, expected, text, spec, pageSize);
  await checkHighlights(session, expected, text, spec);
}
