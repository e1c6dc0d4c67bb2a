import { describe, expect, test } from 'vitest';
import { get, note, noteType, openNotes, openWith, TEXT } from '../support/database.js';
import { expectFailure, expectRefusal } from '../support/errors.js';
import { temporaryFolder } from '../support/folders.js';
import { allIdsOf, sortedIdsOf } from '../support/results.js';

const STRING = { type: 'string' };
const JOINABLE = { type: 'string', joinable: 'qualifiedId' };
const holds = (schemaType, options) => ({ type: 'document', schemaType, ...options });
const subtype = (properties) => ({ schemaType: 'Sub', parentTypes: ['Note'], properties });

test.each([
  [[noteType({ 'a.b': STRING })], /"a.b" of "Note" needs a name/],
  [[noteType({ a: { type: 'text' } })], /type must be one of/],
  [[noteType({ a: { ...STRING, indexed: true } })], /indexed is not a known option/],
  [[noteType({ a: { type: 'long', indexing: 'prefixes' } })], /"none" or "range"/],
  [[noteType({ a: { type: 'bytes', scoring: true } })], /no option "scoring"/],
  [[noteType({ a: { ...STRING, tokenizer: 'plain' } })], /tokenizer but no indexing/],
  [[noteType({ a: { ...TEXT, language: 'xx' } })], /unknown language "xx".* en, es, fr, de, it, pt, nl, sv, ru/],
  [[noteType({ a: { ...STRING, deletePropagation: true } })], /not joinable/],
  [[noteType({ a: { ...JOINABLE, cardinality: 'repeated' } })], /cannot be repeated/],
  [[noteType({ a: holds('Other') })], /"Other", which is not defined/],
  [[noteType({ a: holds('Note', { indexNestedProperties: true }) })], /holds itself/],
  [[noteType({ a: holds('Note'), b: JOINABLE })], /holds itself and a joinable/],
  [[noteType({}), noteType({})], /defined twice/],
  [[{ ...noteType({}), parentTypes: ['Note'] }], /extends itself/],
  [[noteType({ a: STRING }), subtype({})], /"a" of "Sub" is missing/],
  [[noteType({ a: STRING }), subtype({ a: { type: 'long' } })], /another type/],
  [[noteType({ a: STRING }), subtype({ a: { ...STRING, cardinality: 'repeated' } })], /looser cardinality/],
])('an invalid schema is refused (%#)', async (schemas, message) => {
  const session = await openWith();
  await expectRefusal(session.setSchema({ schemas }), message);
  expect(await session.getSchema()).toEqual({ version: 0, schemas: [], visibility: {} });
});

describe('changing', () => {
  test('the same schema again writes nothing, in whatever order it is given', async () => {
    const other = { schemaType: 'Other', properties: {}, description: 'Holds nothing' };
    const schemas = [noteType({ a: TEXT, b: STRING }), other];
    const session = await openWith(schemas, { path: temporaryFolder() });
    const before = await session.getStorageInfo();
    await session.setSchema({ schemas: [other, noteType({ b: STRING, a: TEXT })] });
    expect(await session.getStorageInfo()).toEqual(before);
    expect(await session.getSchema()).toEqual({ version: 1, schemas, visibility: {} });
  });

  test('new indexing reaches stored documents, which keep their order and usage', async () => {
    const notes = { a: { text: 'boats', size: 1 }, b: { text: 'boats', size: 2 } };
    const session = await openNotes({ text: STRING, size: { type: 'long' } }, notes);
    await session.reportUsage({ documentId: 'a' });
    const indexed = { text: { ...TEXT, language: 'en' }, size: { type: 'long', indexing: 'range' } };
    await session.setSchema({ schemas: [noteType(indexed)] });
    expect(await allIdsOf(session.searchText('boating', { filter: 'size > 0' }))).toEqual(['b', 'a']);
    expect(await allIdsOf(session.search('', { rankingStrategy: 'usageCount' }))).toEqual(['a', 'b']);
  });

  test('an incompatible change needs forceOverride, which drops only what no longer fits', async () => {
    const session = await openNotes({ a: TEXT, b: TEXT }, { fits: { a: 'x' }, breaks: { a: 'x', b: 'y' } });
    const schemas = [noteType({ a: TEXT })];
    await expectFailure(session.setSchema({ schemas }), 'INVALID_SCHEMA', /in "Note", b is removed/);
    expect(await session.search('x').getCount()).toBe(2);
    expect((await session.setSchema({ schemas, forceOverride: true })).incompatibleTypes).toEqual(new Set(['Note']));
    expect(await allIdsOf(session.search('x'))).toEqual(['fits']);
  });

  test('types that nest or extend an incompatible type are incompatible too', async () => {
    const schemasWith = (a) => [
      noteType({ a }),
      subtype({ a: { ...a, cardinality: 'required' } }),
      { schemaType: 'Box', properties: { inner: holds('Sub') } },
      { schemaType: 'Apart', properties: {} },
    ];
    const session = await openWith(schemasWith({ ...STRING, cardinality: 'repeated' }));
    const { incompatibleTypes } = await session.setSchema({ schemas: schemasWith(STRING), forceOverride: true });
    expect(incompatibleTypes).toEqual(new Set(['Note', 'Sub', 'Box']));
  });
});

describe('migrating', () => {
  const V1 = { name: TEXT };
  const V2 = { first: { ...TEXT, cardinality: 'required' }, last: TEXT };
  const NOTES = { a: { name: 'Ada Stone' }, b: { name: 'Bo Reed' } };
  const migrator = {
    onUpgrade(_from, _to, document) {
      const [first, last] = document.getPropertyString('name').split(' ');
      return { ...document, properties: { first, last } };
    },
    onDowngrade: (_from, _to, { id, properties }) => note(id, { name: `${properties.first} ${properties.last}` }),
  };
  const upgrade = (session, Note) => session.setSchema({ schemas: [noteType(V2)], version: 2, migrators: { Note } });

  test.each(['inline', 'worker'])('goes up and down, and lasts (%s)', async (thread) => {
    const options = { thread, path: temporaryFolder() };
    const first = await openNotes(V1, NOTES, options);
    expect(await upgrade(first, migrator)).toMatchObject({ migratedTypes: new Set(['Note']), migrationFailures: [] });
    await first.close();
    const session = await openWith(undefined, options);
    expect(await allIdsOf(session.search('last:stone'))).toEqual(['a']);
    await session.setSchema({ schemas: [noteType(V1)], version: 1, migrators: { Note: migrator } });
    expect((await get(session, 'b')).properties).toEqual(NOTES.b);
  });

  const failOnB = (result) => ({
    onUpgrade: (from, to, document) => (document.id === 'b' ? result() : migrator.onUpgrade(from, to, document)),
  });
  test.each([
    ['throws', failOnB(() => JSON.parse('{')), 'UNKNOWN_ERROR', /migrator of "Note" threw/],
    ['returns an unknown type', failOnB(() => ({ schemaType: 'X', id: 'b' })), 'INVALID_SCHEMA', /type "X"/],
    ['returns nothing', failOnB(() => undefined), 'INVALID_SCHEMA', /returned undefined/],
    ['declines', { ...migrator, shouldMigrate: () => false }, 'INVALID_SCHEMA', /name is removed/],
    ['is no migrator', {}, 'INVALID_ARGUMENT', /needs an onUpgrade/],
  ])('changes nothing if the migrator %s', async (_, broken, code, message) => {
    const session = await openNotes(V1, NOTES);
    await expectFailure(upgrade(session, broken), code, message);
    expect(await session.getSchema()).toMatchObject({ version: 1, schemas: [noteType(V1)] });
    expect(await allIdsOf(session.search('name:ada OR name:bo'))).toEqual(['b', 'a']);
    expect((await upgrade(session, migrator)).migrationFailures).toEqual([]);
  });

  test('refuses a malformed schema before any migrator runs', async () => {
    const session = await openNotes(V1, NOTES);
    await expectRefusal(session.setSchema({ version: 2, migrators: { Note: migrator } }), /schemas is required/);
  });

  test('reports a result that does not fit, and stores the others', async () => {
    const session = await openNotes(V1, NOTES);
    const { migrationFailures } = await upgrade(
      session,
      failOnB(() => note('b', { last: 'Reed' })),
    );
    expect(migrationFailures).toMatchObject([
      { documentId: 'b', schemaType: 'Note', error: { code: 'INVALID_ARGUMENT' } },
    ]);
    expect(await allIdsOf(session.search(''))).toEqual(['a']);
  });

  test('can rename a type, over many batches', async () => {
    const notes = Object.fromEntries(Array.from({ length: 1200 }, (_, i) => [i, { name: `n${i} `.repeat(100) }]));
    const session = await openNotes(V1, notes);
    const { deletedTypes } = await session.setSchema({
      schemas: [{ schemaType: 'Card', properties: V1 }],
      version: 2,
      migrators: { Note: { onUpgrade: (_from, _to, document) => ({ ...document, schemaType: 'Card' }) } },
    });
    expect(deletedTypes).toEqual(new Set(['Note']));
    expect(await allIdsOf(session.search('', { filterSchemas: ['Card'], order: 'ascending' }))).toEqual(
      Object.keys(notes),
    );
  });

  test('takes in what another session writes meanwhile, and holds back its own later writes', async () => {
    const path = temporaryFolder();
    const session = await openNotes(V1, NOTES, { path });
    const other = await openWith(undefined, { path });
    let intrusion;
    const migration = upgrade(session, {
      onUpgrade(from, to, document) {
        intrusion ??= Promise.all([other.put([note('c', { name: 'Cy Lake' })]), other.remove({ ids: ['a'] })]);
        return migrator.onUpgrade(from, to, document);
      },
    });
    const later = session.put([note('d', { first: 'Di', last: 'Moor' })]);
    await migration;
    for (const result of [...(await intrusion), await later]) result.checkSuccess();
    expect(await sortedIdsOf(session.search('hasProperty("last")'))).toEqual(['b', 'c', 'd']);
  });
});
