import { openGlobalSession, qualifiedId } from 'fondant-search';
import { expect, test } from 'vitest';
import { App, hostHere } from '../platform/hosts.js';
import { closedLater, note, noteType, openNotes, openWith, TEXT } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';
import { all, allIdsOf, idsOf } from '../support/results.js';

const DEFAULT = ['Åre', 'Arvika', 'Örebro', 'Ystad'];
const SWEDISH = ['Arvika', 'Ystad', 'Åre', 'Örebro'];
const BY_NAME = { sortBy: [{ path: 'name' }], resultCountPerPage: 3 };

const typeIn = (schemaType, language) => ({ schemaType, properties: { name: { type: 'string', language } } });
const named = (schemaType, names) => names.map((name) => ({ schemaType, id: name, properties: { name } }));
const sorted = (session, spec) => allIdsOf(session.search('', { ...BY_NAME, ...spec }));

test.for([
  [undefined, DEFAULT],
  ['de', DEFAULT],
  ['sv-FI', SWEDISH],
  ['sv', ['väg 2', 'Väg 10']],
  ['es', ['Nube', 'Nuez', 'Ñame', 'Oca']],
  ['nn', ['Zakopane', 'Ørsta', 'Ålesund']],
  ['tr', ['cuma', 'çay', 'ırmak', 'iğne']],
  ['uk', ['гора', 'ґанок', 'дім']],
])('in %s, the order is %s', async ([language, names]) => {
  const session = await openWith([typeIn('Town', language)]);
  // Each put brings a string that has no rank yet.
  for (const name of names.toReversed()) {
    await session.put(named('Town', [name]));
    expect(await sorted(session)).toEqual(names.slice(names.indexOf(name)));
  }
  expect(await sorted(session, { sortBy: [{ path: 'name', order: 'descending' }] })).toEqual(names.toReversed());
});

test('each key has its own order, also for the same strings', async () => {
  const pairs = DEFAULT.flatMap((a) => DEFAULT.map((b) => [`${a} ${b}`, { sv: a, de: b, plain: b }]));
  const properties = { sv: { ...TEXT, language: 'sv' }, de: { ...TEXT, language: 'de' }, plain: TEXT };
  const session = await openNotes(properties, Object.fromEntries(pairs));
  for (const path of ['de', 'plain']) {
    const expected = SWEDISH.flatMap((a) => DEFAULT.map((b) => `${a} ${b}`));
    expect(await sorted(session, { sortBy: [{ path: 'sv' }, { path }] })).toEqual(expected);
  }
});

test.for(['de', undefined])('types in Swedish and in %s sort by default, unless a filter leaves one', async (other) => {
  const session = await openWith([typeIn('Town', 'sv'), typeIn('Other', other), noteType({ name: { type: 'long' } })]);
  await session.put(named('Town', DEFAULT));
  expect(await sorted(session)).toEqual(DEFAULT);
  expect(await sorted(session, { filterSchemas: ['Town', 'Note'] })).toEqual(SWEDISH);
});

test.for([
  ['sv', SWEDISH],
  ['de', DEFAULT],
])('databases in Swedish and in %s have one order', async ([other, expected]) => {
  const path = temporaryFolder();
  await (await openWith([typeIn('Town', 'sv')], { path })).put(named('Town', ['Åre', 'Arvika']));
  await (await openWith([typeIn('Town', other)], { path, database: 'b' })).put(named('Town', ['Örebro', 'Ystad']));
  expect(await sorted(await closedLater(openGlobalSession({ path })))).toEqual(expected);
});

test('a type that is hidden from the caller has no say', async () => {
  const place = await hostHere();
  const reader = new App('reader');
  const session = await new App('owner').session(place);
  const visibility = { Town: { visibleToPackages: [reader.grant] } };
  await session.setSchema({ schemas: [typeIn('Town', 'sv'), typeIn('Secret', 'de')], visibility });
  await session.put(named('Town', DEFAULT));
  expect(await sorted(await reader.globalSession(place))).toEqual(SWEDISH);
});

test('joined results sort in their own language', async () => {
  const child = typeIn('Town', 'sv');
  child.properties.parent = { type: 'string', joinable: 'qualifiedId' };
  const session = await openWith([child, noteType({})]);
  const parent = qualifiedId('app', 'test', 'n', 'p');
  const towns = DEFAULT.map((name) => ({ schemaType: 'Town', id: name, properties: { name, parent } }));
  await session.put([note('p', {}, { namespace: 'n' }), ...towns]);
  const joinSpec = { childPropertyExpression: 'parent', nestedSearchSpec: { sortBy: BY_NAME.sortBy } };
  const [{ joinedResults }] = await all(session.search('', { filterSchemas: ['Note'], joinSpec }));
  expect(idsOf(joinedResults)).toEqual(SWEDISH);
});
