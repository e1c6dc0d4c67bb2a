// What `operators: true` reads, and what it leaves as text. All expectations are model-labelled.
import { expect, test } from 'vitest';
import { sortedIdsOf } from '../support/results.js';
import { BOX, finds, keyword, openBox, PAGE } from './box.js';

const NOTES = {
  cat: { title: 'Jaguar habitat', body: 'A cat of the jungle', tag: 'Big Cats' },
  car: { title: 'Used cars', body: 'A Jaguar for sale at 12:30', tag: 'Motors' },
  toy: { title: 'Jaguar toy', body: 'A car, hardly used', secret: 'jaguar' },
  lift: { title: 'Seilbahn', body: 'Run it with --force' },
};
const ALL = Object.keys(NOTES).sort();

async function find(typed, spec) {
  const session = await openBox({ ...PAGE, tag: keyword, secret: { type: 'string' } }, NOTES);
  return sortedIdsOf(session.searchText(typed, { ...BOX, operators: true, ...spec }));
}

test.for([
  ['jaguar -car', ['cat']],
  ['-car jaguar', ['cat']],
  ['jaguar -"used cars"', ['cat', 'toy']],
  ['jaguar -“used cars”', ['cat', 'toy']],
  ['jaguar -car -cat', []],
  ['jaguar -habit', ['car', 'cat', 'toy']],
  ['jaguar -habitta', ['car', 'cat', 'toy']],
  ['-jaguar', ['lift']],
  ['* -jaguar', ['lift']],
  ['jaguar -jaguar', []],
  ['title:jaguar', ['cat', 'toy']],
  ['title:jag', ['cat', 'toy']],
  ['title:jagaur', ['cat', 'toy']],
  ['title:jaguar body:car', ['toy']],
  ['title:"jaguar toy"', ['toy']],
  ['title:"toy jaguar"', []],
  ['jaguar -title:car', ['cat', 'toy']],
  ['jaguar body:the', ['cat']],
  ['tag:Motors', ['car']],
  ['tag:"Big Cats"', ['cat']],
  ['jaguar -tag:"Big Cats"', ['car', 'toy']],
  ['*bahn', ['lift']],
  ['*eilba', ['lift']],
  ['title:*bahn', ['lift']],
  ['body:*bahn', []],
  ['*', ALL],
])('%s finds %j', async ([typed, ids]) => expect(await find(typed)).toEqual(ids));

test.for([
  ['jaguar -', ['car', 'cat', 'toy']],
  ['jaguar - toy', ['toy']],
  ['jaguar-toy', ['toy']],
  ['--force', ['lift']],
  ['jaguar -""', ['car', 'cat', 'toy']],
  ['jaguar -"toy', ['car', 'cat']],
  ['title:"jaguar', ['cat', 'toy']],
  ['jaguar title:""', ['car', 'cat', 'toy']],
  ['12:30', ['car']],
  ['jaguar:toy', ['toy']],
  ['secret:jaguar', []],
  ['__proto__:jaguar', []],
  [':jaguar', ['car', 'cat', 'toy']],
  ['jaguar *', ['car', 'cat', 'toy']],
  ['seil*', ['lift']],
  ['*b', []],
  ['-', []],
  ['-*', []],
  ['**', []],
  ['title:', []],
])('the odd text %s finds %j', async ([typed, ids]) => expect(await find(typed)).toEqual(ids));

test.for([
  ['jaguar -car', ['car', 'toy']],
  ['title:jaguar', []],
  ['*bahn', []],
  ['*', []],
])('without operators, %s finds %j', async ([typed, ids]) =>
  expect(await find(typed, { operators: false })).toEqual(ids),
);

test.for(['any', 'most'])('an exclusion holds with match: %s', async (match) => {
  expect(await find('jaguar toy -car', { match })).toEqual(['cat']);
});

test('a path does not get past filterProperties', async () => {
  expect(await find('body:jaguar', { filterProperties: { Note: ['title'] } })).toEqual([]);
});

test('the marks inside two Hebrew acronyms leave both whole', finds('צה"ל ארה"ב', 'ארה"ב ו צה"ל', 'צה"ל'));
