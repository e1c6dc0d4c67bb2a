// Texts of which a document need not have every word. All expectations are model-labelled.
import { describe, expect, test } from 'vitest';
import { allIdsOf, idsOf, sortedIdsOf } from '../support/results.js';
import { openBox, PAGE } from './box.js';

describe("match: 'most'", () => {
  const NOTES = {
    three: { title: 'Red wool scarf', price: 30 },
    two: { title: 'Red scarf', price: 20 },
    otherTwo: { title: 'Wool hat', body: 'In red', price: 20 },
    one: { title: 'The scarf', price: 10 },
    none: { title: 'The hat', price: 5 },
  };

  test.for([
    ['red wool scarf', {}, ['three']],
    ['red silk scarf', {}, ['three', 'two']],
    ['the silk tie', {}, []],
    ['red wool scarf', { filter: 'price < 25' }, ['otherTwo', 'two']],
    ['red wool scarf', { filter: 'price < 15' }, ['one']],
    ['red wool scarf', { filter: 'price < 8' }, []],
    ['red wool scarf', { filter: 'hat' }, ['otherTwo']],
    ['red wool scarf', { filterDocumentIds: ['one', 'none'] }, ['one']],
    ['red wool hat', { filterProperties: { Note: ['title'] } }, ['otherTwo', 'three']],
  ])('%s with %j finds %j', async ([typed, spec, ids]) => {
    const session = await openBox({ ...PAGE, price: { type: 'long', indexing: 'range' } }, NOTES);
    const search = () => session.searchText(typed, { match: 'most', resultCountPerPage: 1, ...spec });
    expect(await sortedIdsOf(search())).toEqual(ids);
    expect(await search().getCount()).toBe(ids.length);
  });
});

describe('feedback', () => {
  const TYPED = 'wing lift drag speed';
  const NOTES = {
    first: 'wing lift drag airfoil',
    second: 'wing lift speed airfoil',
    related: 'wing airfoil',
    unrelated: 'wing chicken',
    hintOnly: 'airfoil',
  };
  const search = async (spec) => (await openBox(PAGE, NOTES)).searchText(TYPED, { match: 'any', ...spec });

  test('lifts a match that shares words with the best ones, and adds none', async () => {
    const results = await search();
    expect(await results.getCount()).toBe(4);
    expect((await allIdsOf(results)).slice(2)).toEqual(['related', 'unrelated']);
  });

  test('adds no highlight', async () => {
    const page = await (await search({ snippetCount: 10 })).getNextPage();
    const marked = page.flatMap(({ matchInfos }) => matchInfos.map(({ exactMatch }) => exactMatch));
    expect(new Set(marked)).toEqual(new Set(TYPED.split(' ')));
  });

  test('leaves a short text alone', async () => {
    const session = await openBox(PAGE, NOTES);
    const page = await session.searchText('wing lift drag', { match: 'any' }).getNextPage();
    expect(idsOf(page).slice(2)).toEqual(['unrelated', 'related']);
    expect(page[2].rankingSignal).toBe(page[3].rankingSignal);
  });
});
