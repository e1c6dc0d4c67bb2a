import { openSession } from 'fondant-search';
import { describe, expect, test, vi } from 'vitest';
import { note, noteType, openNotes, openTexts, openWith, TEXT } from '../support/database.js';
import { expectFailure, expectRefusal } from '../support/errors.js';
import { temporaryFolder } from '../support/folders.js';
import { Random } from '../support/random.js';
import { all, allIdsOf } from '../support/results.js';

test('usage keeps a count and the latest time, across a replacement but not a removal', async () => {
  const session = await openTexts({ a: 'x' });
  const informationalRankingExpressions = ['this.usageCount(1)', 'this.usageLastUsedTimestamp(1)'];
  const usage = async () =>
    (await all(session.search('', { informationalRankingExpressions })))[0].informationalRankingSignals;
  for (const time of [9000, 4000]) await session.reportUsage({ documentId: 'a', usageTimestampMillis: time });
  await session.put([note('a', {})]);
  expect(await usage()).toEqual([2, 9000]);
  await session.remove({ ids: ['a'] });
  await expectFailure(session.reportUsage({ documentId: 'a' }), 'NOT_FOUND', /"a"/);
  await session.put([note('a', {})]);
  expect(await usage()).toEqual([0, 0]);
});

test('getFeatures knows the names of AppSearch', async () => {
  const features = (await openWith()).getFeatures();
  expect(['NUMERIC_SEARCH', 'TELEPATHY'].map((name) => features.isFeatureSupported(name))).toEqual([true, false]);
});

test('infinities are in ranges, and NaN is in none', async () => {
  const notes = { low: { x: -Infinity }, zero: { x: -0 }, high: { x: Infinity }, nan: { x: Number.NaN } };
  const session = await openNotes({ x: { type: 'double', indexing: 'range' } }, notes);
  const found = await Promise.all(['x < 0', 'x == 0', 'x > 1e-9'].map((query) => allIdsOf(session.search(query))));
  expect(found).toEqual([['low'], ['zero'], ['high']]);
});

describe('suggestions', () => {
  const suggest = async (session, query, spec) =>
    (await session.searchSuggestion(query, spec)).map(({ suggestedResult }) => suggestedResult);

  test('complete the last term from live words, never from stems', async () => {
    const texts = { a: 'red Ponies', b: 'blue ponies pond pond pond', c: 'poncho' };
    const session = await openTexts(texts, { language: 'en' });
    await session.remove({ ids: ['c'] });
    expect(await suggest(session, 'PON')).toEqual(['ponies', 'pond']);
    expect(await suggest(session, 'pon', { rankingStrategy: 'termFrequency', maximumResultCount: 1 })).toEqual([
      'pond',
    ]);
    expect(await suggest(session, 'Red text:pon')).toEqual(['Red text:ponies']);
    for (const query of ['', 'pon ', 'text:', '&', '(pon)']) expect(await suggest(session, query)).toEqual([]);
  });

  test('a quoted suggestion is a valid query', async () => {
    const session = await openTexts({ a: 'Say "hi" \\ bye' }, { tokenizer: 'verbatim' });
    const [query] = await suggest(session, 'text:"Say"');
    expect(await allIdsOf(session.search(query, { termMatch: 'exactOnly' }))).toEqual(['a']);
  });
});

test.each([1, 2, 3, 4, 5])('paging keeps its promises while documents change (seed %i)', async (seed) => {
  const random = new Random(seed);
  const ids = Array.from({ length: 150 }, (_, i) => `n${i}`);
  const text = () => `word ${random.list(0, 6, () => random.pick(['word', 'other'])).join(' ')}`;
  const session = await openTexts(Object.fromEntries(ids.map((id) => [id, text()])));
  const [unchanged, removed, seen] = [new Set(ids), new Set(), []];
  const results = session[random.pick(['search', 'searchText'])]('word', { resultCountPerPage: 7 });
  for (let page = await results.getNextPage(); page.length > 0; page = await results.getNextPage()) {
    const pageIds = page.map(({ document }) => document.id);
    expect(pageIds.filter((id) => removed.has(id))).toEqual([]);
    seen.push(...pageIds);
    const [gone, replaced] = [random.pick(ids), random.pick([random.pick(ids), ...pageIds])];
    await session.put([note(replaced, { text: text() }), note(`new${seen.length}`, { text: text() })]);
    await session.remove({ ids: [gone] });
    removed.delete(replaced);
    removed.add(gone);
    for (const id of [gone, replaced]) unchanged.delete(id);
    if (random.chance(0.2)) await session.compact();
    if (seen.length === 21) await session.setSchema({ schemas: [noteType({ text: TEXT, title: TEXT })] });
  }
  expect(new Set(seen).size).toBe(seen.length);
  expect(seen).toEqual(expect.arrayContaining([...unchanged]));
});

test.each(['inline', 'worker'])('observers hear other sessions until they stop (%s)', async (thread) => {
  const options = { thread, path: temporaryFolder() };
  const [reader, writer] = [await openWith(undefined, options), await openWith(undefined, options)];
  const [heard, filtered, witness] = [[], [], []];
  const stop = reader.observe((change) => heard.push(change));
  reader.observe((change) => filtered.push(change), { filterSchemas: ['Other'] });
  reader.observe((change) => witness.push(change));
  await reader.getSchema();
  await writer.setSchema({ schemas: [noteType({})] });
  await writer.put([note('a'), note('b')]);
  await writer.remove({ ids: ['a', 'absent'] });
  await vi.waitUntil(() => witness.length === 3, 60_000);
  stop();
  await writer.removeByQuery('');
  await vi.waitUntil(() => witness.length === 4, 60_000);
  const where = { packageName: 'app', database: 'test' };
  const documents = { ...where, kind: 'documents', namespace: 'default', schemaType: 'Note' };
  expect(heard).toEqual([
    { ...where, kind: 'schema', schemaTypes: ['Note'] },
    { ...documents, ids: ['a', 'b'] },
    { ...documents, ids: ['a'] },
  ]);
  expect(filtered).toEqual([]);
});

test.each([
  ['openSession', () => openSession({ database: 'x', wrong: 1 })],
  ['setSchema', (session) => session.setSchema({ schemas: [], wrong: 1 })],
  ['a type', (session) => session.setSchema({ schemas: [{ ...noteType({}), wrong: 1 }] })],
  ['a migrator', (session) => session.setSchema({ schemas: [], migrators: { Note: { onUpgrade() {}, wrong() {} } } })],
  ['getByDocumentId', (session) => session.getByDocumentId({ ids: [], wrong: 1 })],
  ['remove', (session) => session.remove({ ids: ['a'], wrong: 1 })],
  ['removeByQuery', (session) => session.removeByQuery('', { wrong: 1 })],
  ['reportUsage', (session) => session.reportUsage({ documentId: 'a', wrong: 1 })],
  ['search', (session) => all(session.search('', { wrong: 1 }))],
  ['searchText', (session) => session.searchText('', { wrong: 1 }).getCount()],
  ['sortBy', (session) => all(session.search('', { sortBy: [{ path: 'text', wrong: 1 }] }))],
  ['a ranking', (session) => all(session.search('', { rankingStrategy: { expression: '1', wrong: 1 } }))],
  ['a joinSpec', (session) => all(session.search('', { joinSpec: { childPropertyExpression: 'p', wrong: 1 } }))],
  ['getFacets', (session) => session.search('').getFacets([], { wrong: 1 })],
  ['searchSuggestion', (session) => session.searchSuggestion('x', { wrong: 1 })],
  ['observe', async (session) => session.observe(() => {}, { wrong: 1 })],
])('a misspelt option of %s is refused by name', async (_, call) => {
  const session = await openTexts({ a: 'x' });
  await expectRefusal(call(session), /wrong"? is not a known option/);
  expect(await allIdsOf(session.search('x'))).toEqual(['a']);
});

test.each([
  ['(a b', /position 4: expected "\)", but found the end/],
  ['a OR', /position 4: expected a term/],
  ['a "b', /position 2: expected a closing quote/],
  ['a, b', /position 1: expected a term, an operator or the end, but found ","/],
  ['size > big', /position 7: expected a number/],
  ['size != 1', /position 5: "!=" is not supported/],
  ['a find(b)', /position 2: "find" is not a function/],
  ['hasProperty(text)', /position 12: expected a string/],
  ['getSearchStringParameter(0)', /no parameter 0/],
  ['matchScoreExpression("1 +", 0)', /"1 \+" at position 3: expected a number/],
])('the malformed query %s names the place and the problem', async (query, message) => {
  await expectRefusal((await openWith()).search(query).getNextPage(), message);
});
