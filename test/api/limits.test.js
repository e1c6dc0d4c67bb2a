// Each limit admits what is just within it, and names itself to what is past it.
import { GenericDocument, openSession } from 'fondant-search';
import { expect, test } from 'vitest';
import { get, note, noteType, openNotes, openTexts, openWith, TEXT } from '../support/database.js';
import { expectError, expectRefusal } from '../support/errors.js';
import { all, allIdsOf } from '../support/results.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const propertiesOf = (count, config) => Object.fromEntries(times(count, (i) => [`p${i}`, config]));
const ranked = (expression) => ['', { rankingStrategy: { expression } }];
const RECURSIVE = { text: TEXT, inner: { type: 'document', schemaType: 'Note', cardinality: 'repeated' } };

function nest(depth, width = 1) {
  let document = note('deep', { text: 'core' });
  for (let level = 1; level < depth; level++) document = note('deep', { inner: Array(width).fill(document) });
  return document;
}

test.each([
  ['query length', 100_000, (n) => ['a'.padEnd(n)]],
  ['query tokens', 2048, (n) => ['a '.repeat(n)]],
  ['query terms', 4096, (n) => [Array(n).fill('a').join('-')]],
  ['query depth', 256, (n) => [`${'('.repeat(n)}a${')'.repeat(n)}`]],
  ['search strings', 100_000, (n) => ['getSearchStringParameter(0)', { searchStringParameters: ['a'.padEnd(n)] }]],
  ['expression length', 100_000, (n) => ranked('1'.padEnd(n))],
  ['expression tokens', 2048, (n) => ranked(`${n % 2 ? '' : '-'}1${'+1'.repeat((n - 1) >> 1)}`)],
  ['expression depth', 256, (n) => ranked(`${'abs('.repeat(n)}1${')'.repeat(n)}`)],
  ['resultCountPerPage', 10_000, (n) => ['a', { resultCountPerPage: n }]],
  ['snippetCount', 10_000, (n) => ['a', { snippetCount: n }]],
  ['snippetCountPerProperty', 10_000, (n) => ['a', { snippetCountPerProperty: n }]],
  ['maxSnippetSize', 10_000, (n) => ['a', { maxSnippetSize: n }]],
  ['sort keys', 16, (n) => ['a', { sortBy: Array(n).fill({ path: 'text' }) }]],
  ['informational expressions', 64, (n) => ['a', { informationalRankingExpressions: Array(n).fill('1') }]],
])('%s: %i', async (_, limit, searchOf) => {
  const session = await openTexts({ found: 'a' });
  for (const size of [limit + 1, limit * 10]) await expectRefusal(all(session.search(...searchOf(size))), `${limit}`);
  expect(await allIdsOf(session.search(...searchOf(limit)))).toEqual(['found']);
});

test.each([
  ['indexed properties', 64, (n) => [noteType(propertiesOf(n, TEXT))]],
  ['properties', 10_000, (n) => [noteType(propertiesOf(n, { type: 'long' }))]],
  [
    'types',
    1000,
    (n) => times(n, (i) => ({ schemaType: `T${i}`, properties: {}, parentTypes: i ? [`T${i - 1}`] : [] })),
  ],
])('%s: %i', async (_, limit, schemasOf) => {
  const session = await openWith();
  await expectRefusal(session.setSchema({ schemas: schemasOf(limit + 1) }), `limit of ${limit}`);
  await session.setSchema({ schemas: schemasOf(limit) });
  expect((await session.getSchema()).schemas).toEqual(schemasOf(limit));
});

test('nested indexed properties count, without being listed one by one', async () => {
  const link = (i) => ({ type: 'document', schemaType: `T${i + 1}`, indexNestedProperties: true });
  const schemas = times(60, (i) => ({ schemaType: `T${i}`, properties: propertiesOf(2, i < 59 ? link(i) : TEXT) }));
  await expectRefusal((await openWith()).setSchema({ schemas }), 'limit of 64 indexed');
  expect(GenericDocument.getMaxIndexedProperties()).toBe(64);
});

test('document depth: 100', async () => {
  const session = await openNotes(RECURSIVE);
  const circular = note('deep', {});
  circular.properties.inner = circular;
  for (const document of [nest(101), nest(100_000), circular]) {
    expectError((await session.put([document])).failures.get('deep'), 'INVALID_ARGUMENT', 'limit of 100 deep');
    expect(() => new GenericDocument(document)).toThrow('limit of 100 deep');
  }
  (await session.put([nest(100)])).checkSuccess();
  const deepest = `${'inner.'.repeat(99)}text`;
  expect((await get(session, 'deep')).getPropertyString(deepest)).toBe('core');
  expect(await session.search(`hasProperty("${deepest}")`).getCount()).toBe(1);

  const endless = `${'inner.'.repeat(10_000)}text`;
  expect(await session.search(`hasProperty("${endless}")`).getCount()).toBe(0);
  expect(await allIdsOf(session.search('', { sortBy: [{ path: endless }], projections: { Note: [endless] } }))).toEqual(
    ['deep'],
  );
});

test('document size: under 16 MiB', async () => {
  const session = await openNotes({ ...RECURSIVE, data: { type: 'bytes' } });
  const sized = (id, size) => note(id, { data: new Uint8Array(size) });
  const { failures } = await session.put([sized('large', 2 ** 24), nest(60, 2), sized('fits', 2 ** 24 - 100)]);
  expect([...failures.keys()]).toEqual(['large', 'deep']);
  for (const error of failures.values()) expectError(error, 'INVALID_ARGUMENT', '16 MiB');
  expect((await get(session, 'fits')).getPropertyBytes('data').length).toBe(2 ** 24 - 100);
});

test('score: 2147483647', async () => {
  const { failures } = await (await openNotes({})).put([note('a', {}, { score: 2 ** 31 })]);
  expectError(failures.get('a'), 'INVALID_ARGUMENT', '2147483647');
});

test.each(['database', 'packageName'])('%s: 80 bytes', async (option) => {
  await expectRefusal(openSession({ database: 'x', thread: 'inline', [option]: `${'é'.repeat(40)}x` }), '80');
  expect(await (await openWith([], { [option]: 'é'.repeat(40) })).search('').getCount()).toBe(0);
});

test('typed text is cut after 256 words or 4096 characters', async () => {
  const session = await openTexts({ found: 'a' });
  const texts = [`${'a '.repeat(255)}b`, `${'a '.repeat(256)}b`, `${'a'.padEnd(4095)}b`, `${'a'.padEnd(4096)}b`];
  expect(await Promise.all(texts.map((text) => session.searchText(text).getCount()))).toEqual([0, 1, 0, 1]);
});
