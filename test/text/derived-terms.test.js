// Parts and other spellings are for `searchText` alone. All expectations are model-labelled.
import { expect, test } from 'vitest';
import { allIdsOf } from '../support/results.js';
import { openBox, text, titles } from './box.js';

const TITLES = ['Ёлка', '0815', '1,250', 'setRequestTimeout', 'PX4200', 'Müller'];
const open = () => openBox({ title: text('en') }, titles(TITLES));

test.for([
  ['елка', 'Ёлка'],
  ['815', '0815'],
  ['1250', '1,250'],
  ['timeout', 'setRequestTimeout'],
  ['4200', 'PX4200'],
  ['mueller', 'Müller'],
])('only searchText finds %s in %s', async ([typed, title]) => {
  const session = await open();
  expect(await allIdsOf(session.searchText(typed))).toEqual([title]);
  for (const termMatch of ['exactOnly', 'prefix']) {
    expect(await allIdsOf(session.search(typed, { termMatch }))).toEqual([]);
    expect(await allIdsOf(session.search(title.replace(',', '\\,'), { termMatch }))).toEqual([title]);
  }
  expect(await allIdsOf(session.searchText('', { filter: typed }))).toEqual([]);
  expect(await session.searchSuggestion(typed.slice(0, 3), { maximumResultCount: 10 })).toEqual([]);
  await session.removeByQuery(typed);
  expect(await session.search('').getCount()).toBe(TITLES.length);
});

test('suggestions are the folded words', async () => {
  const session = await open();
  const suggested = [];
  for (const start of 'ёе018srtp4m')
    suggested.push(...(await session.searchSuggestion(start, { maximumResultCount: 10 })));
  expect(suggested.map(({ suggestedResult }) => suggestedResult)).toEqual([
    'ёлка',
    '0815',
    '1,250',
    'setrequesttimeout',
    'px4200',
    'muller',
  ]);
});

test('facets are the stored values', async () => {
  const { title } = await (await open()).searchText('').getFacets(['title']);
  expect(title.map(({ value }) => value).sort()).toEqual(TITLES.toSorted());
});

test('parts add nothing to the scores of search', async () => {
  const session = await openBox(
    { title: text() },
    { a: 'timeout setRequestTimeout 0815', b: 'timeout setrequesttimeout 9815' },
  );
  const [first, second] = await session.search('timeout', { rankingStrategy: 'relevanceScore' }).getNextPage();
  expect(first.rankingSignal).toBeGreaterThan(0);
  expect(first.rankingSignal).toBe(second.rankingSignal);
});
