// Filters, facets, sorting and paging around a search box. All expectations are model-labelled.
import { expect, test } from 'vitest';
import { allIdsOf, sortedIdsOf } from '../support/results.js';
import { keyword, many, openBox, PAGE, text, titles } from './box.js';

const filters = (properties, notes, filter, wanted) => async () => {
  const session = await openBox(properties, notes);
  expect(await sortedIdsOf(session.searchText('', { filter }))).toEqual(wanted);
};

const sorts = (expected, language) => async () => {
  const session = await openBox({ title: text(language) }, titles(expected).reverse());
  expect(await allIdsOf(session.searchText('', { sortBy: [{ path: 'title' }] }))).toEqual(expected);
};

test(
  'filter by category',
  filters(
    { kind: keyword },
    { a: { kind: 'film' }, b: { kind: 'film music' }, c: { kind: 'book' }, d: { kind: 'game' } },
    'kind:("film" OR "book")',
    ['a', 'c'],
  ),
);

test(
  'filter value with quotes',
  filters(
    { size: keyword },
    { a: { size: `24" & 2' (wide) \\` }, b: { size: '24' } },
    `size:${JSON.stringify(`24" & 2' (wide) \\`)}`,
    ['a'],
  ),
);

test('remove by exact key', async () => {
  const session = await openBox({ key: keyword }, { a: { key: 'shop' }, b: { key: 'shop_archive' } });
  await session.removeByQuery('key:"shop"');
  expect(await allIdsOf(session.search(''))).toEqual(['b']);
});

test(
  'filter by month of date',
  filters(
    { day: { ...keyword, indexing: 'prefixes' } },
    { a: { day: '2024-03-09' }, b: { day: '2024-11-30' } },
    'day:"2024-03"*',
    ['a'],
  ),
);

test(
  'filter by bounding box',
  filters(
    { lat: { type: 'double', indexing: 'range' }, lon: { type: 'double', indexing: 'range' } },
    { a: { lat: 51.5, lon: -0.1 }, b: { lat: 48.9, lon: 2.3 } },
    'lat > 50 lat < 52 lon > -1.5 lon < 1',
    ['a'],
  ),
);

test('nearest first by expression', async () => {
  const session = await openBox(
    { lat: { type: 'double', scoring: true }, lon: { type: 'double', scoring: true } },
    { far: { lat: 40, lon: 9 }, near: { lat: 50.1, lon: 8.1 }, mid: { lat: 52, lon: 8 } },
  );
  const off = (path, from) => `pow(sum(getScorableProperty("Note", "${path}")) - ${from}, 2)`;
  const spec = { rankingStrategy: { expression: `${off('lat', 50)} + ${off('lon', 8)}` }, order: 'ascending' };
  expect(await allIdsOf(session.searchText('', spec))).toEqual(['near', 'mid', 'far']);
});

test('multi select facet by second search', async () => {
  const session = await openBox(
    { title: text(), brand: keyword },
    {
      a: { title: 'mug', brand: 'Kiln' },
      b: { title: 'mug', brand: 'Kiln' },
      c: { title: 'mug', brand: 'Hill Top' },
      d: { title: 'pot', brand: 'Fen' },
    },
  );
  expect(await session.searchText('mug', { filter: 'brand:"Kiln"' }).getCount()).toBe(2);
  const { brand } = await session.searchText('mug').getFacets(['brand']);
  expect(brand).toEqual([
    { value: 'Kiln', count: 2 },
    { value: 'Hill Top', count: 1 },
  ]);
});

test('facet counts under filter', async () => {
  const session = await openBox(
    { title: text(), colour: keyword },
    { a: { title: 'Trail Black', colour: 'Black' }, b: { title: 'Road Black', colour: 'Grey' } },
  );
  const { colour } = await session.searchText('black', { filter: 'colour:"Black"' }).getFacets(['colour']);
  expect(colour).toEqual([{ value: 'Black', count: 1 }]);
});

test('price bounds from facet', async () => {
  const session = await openBox(
    { price: { type: 'double' } },
    { a: { price: 9.5 }, b: { price: 120 }, c: { price: 9.5 } },
  );
  const prices = (await session.searchText('').getFacets(['price'])).price.map(({ value }) => value);
  expect([Math.min(...prices), Math.max(...prices)]).toEqual([9.5, 120]);
});

test('category tree from paths', async () => {
  const session = await openBox(
    { path: { ...keyword, ...many } },
    { a: { path: ['Home', 'Home > Beds'] }, b: { path: ['Home', 'Home > Rugs'] }, c: { path: ['Toys'] } },
  );
  const { path } = await session.searchText('', { filter: 'path:"Home"' }).getFacets(['path']);
  expect(Object.fromEntries(path.map(({ value, count }) => [value, count]))).toEqual({
    Home: 2,
    'Home > Beds': 1,
    'Home > Rugs': 1,
  });
});

test('sort german umlauts', sorts(['Apfel', 'Ärmel', 'Ofen', 'Öl', 'Zelt'], 'de'));

test('sort and page with missing values', async () => {
  const session = await openBox(
    { title: text(), day: { type: 'long' } },
    { a: { title: 'post', day: 2 }, b: 'post', c: { title: 'post', day: 1 }, d: 'post', e: 'post' },
  );
  const got = [];
  for (const offset of [0, 2, 4]) {
    const page = await session
      .searchText('post', { sortBy: [{ path: 'day' }], offset, resultCountPerPage: 2 })
      .getNextPage();
    got.push(...page.map(({ document }) => document.id));
  }
  expect([got.slice(0, 2), got.slice(2).sort()]).toEqual([
    ['c', 'a'],
    ['b', 'd', 'e'],
  ]);
});

test('null property', async () => {
  const session = await openBox(PAGE, { a: { title: 'Oak', body: null } });
  expect(await allIdsOf(session.searchText('oak'))).toEqual(['a']);
});

test(
  'empty box with filter',
  filters(
    { title: text(), kind: keyword },
    { a: { title: 'Oak', kind: 'tree' }, b: { title: 'Rye', kind: 'grass' } },
    'kind:"tree"',
    ['a'],
  ),
);

test('change one field by reading first', async () => {
  const session = await openBox({ title: text(), views: { type: 'long' } }, { a: { title: 'Oak', views: 1 } });
  const old = (await session.getByDocumentId({ ids: ['a'] })).successes.get('a');
  (await session.put([{ ...old, properties: { ...old.properties, views: 2 } }])).checkSuccess();
  const [{ document }] = await session.searchText('oak').getNextPage();
  expect(document.getPropertyLong('views')).toBe(2);
});
