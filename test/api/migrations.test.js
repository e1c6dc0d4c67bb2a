import { expect, test } from 'vitest';
import { countOf, get, note, noteType, openNoteBook, openWith, TEXT } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';
import { notes } from '../support/notes.js';

/** Incompatible, and its migrator throws at a document that has been migrated already. */
const RENAMING = {
  version: 2,
  schemas: [noteType({ body: TEXT })],
  migrators: {
    Note: { onUpgrade: (_, __, { id, properties }) => note(id, { body: `${properties.text.trim()} once` }) },
  },
};

test.for(['worker', 'inline'])(
  'sessions that run one migration together all succeed, and it applies once (%s)',
  async (thread) => {
    const path = temporaryFolder();
    const sessions = await Promise.all([1, 2, 3, 4, 5, 6].map(() => openNoteBook({ path, thread })));
    await sessions[0].put(notes(0, 5000));
    const responses = await Promise.all(sessions.map((session) => session.setSchema(RENAMING)));
    expect(responses.flatMap(({ migratedTypes }) => [...migratedTypes])).toEqual(['Note']);
    expect(await countOf(sessions[1], 'body:once')).toBe(5000);
  },
);

test('a migrator is not given what another session has migrated since this one began', async () => {
  const path = temporaryFolder();
  const sessions = [await openNoteBook({ path }), await openNoteBook({ path })];
  for (let head = 0; head < 60; head += 3) {
    await sessions[0].setSchema({ schemas: [noteType({ text: TEXT })], forceOverride: true });
    await sessions[0].put([note('a', { text: 'apple' })]);
    const first = sessions[0].setSchema(RENAMING);
    for (let tick = 0; tick < head; tick++) await undefined;
    await Promise.all([first, sessions[1].setSchema(RENAMING)]);
    expect((await get(sessions[1], 'a')).properties).toEqual({ body: 'apple once' });
  }
});

test.for([
  ['A', 'B'],
  ['B', 'A'],
])('a document gets the migrator of its nearest ancestor only (%s, %s)', async (order) => {
  const type = (schemaType, ...parentTypes) => ({ schemaType, parentTypes, properties: { text: TEXT } });
  const schemas = [type('A'), type('B', 'A'), type('C', 'B'), type('D', 'A', 'B'), type('E', 'A')];
  const session = await openWith(schemas);
  await session.put(schemas.map(({ schemaType }) => ({ schemaType, id: schemaType })));
  const calls = [];
  const migrator = (name) => ({
    onUpgrade(_, __, document) {
      calls.push(`${document.id} by ${name}`);
      return document;
    },
  });
  await session.setSchema({
    schemas,
    version: 2,
    migrators: Object.fromEntries(order.map((name) => [name, migrator(name)])),
  });
  expect(calls.sort()).toEqual(['A by A', 'B by B', 'C by B', 'D by B', 'E by A']);
});

test('usage survives a migration, and reopening after it', async () => {
  const path = temporaryFolder();
  const session = await openNoteBook({ path });
  await session.put(notes(0, 3));
  for (const usageTimestampMillis of [5, 7]) await session.reportUsage({ documentId: 'n1', usageTimestampMillis });
  await session.setSchema(RENAMING);
  const spec = { rankingStrategy: 'usageCount', informationalRankingExpressions: ['this.usageLastUsedTimestamp(1)'] };
  for (const reader of [session, await openWith(undefined, { path, database: 'notes', readOnly: true })]) {
    const [{ document, rankingSignal, informationalRankingSignals }] = await reader.search('', spec).getNextPage();
    expect([document.id, rankingSignal, informationalRankingSignals]).toEqual(['n1', 2, [7]]);
  }
});
