import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openGlobalSession, openSession } from 'fondant-search';
import { expect, test } from 'vitest';
import { closedLater, countOf, openNoteBook, openWith } from '../support/database.js';
import { expectFailure, expectRefusal } from '../support/errors.js';
import { databaseFolder, filesUnder, temporaryFolder } from '../support/folders.js';
import { Note, notes, stateOf, Tag } from '../support/notes.js';
import { runProgram } from '../support/programs.js';
import { all } from '../support/results.js';

const read = (path, options) => openWith(undefined, { path, database: 'notes', readOnly: true, ...options });

async function built() {
  const path = temporaryFolder();
  const session = await openNoteBook({ path });
  await session.put(notes(0, 50));
  const state = await stateOf(session);
  await session.close();
  return { path, state };
}

test.for(['worker', 'inline'])(
  'a read-only session reads all, refuses writes and leaves every file alone (%s)',
  async (thread) => {
    const { path, state } = await built();
    for (const name of ['index', 'journal-b']) rmSync(join(databaseFolder(path), name));
    rmSync(join(path, 'lock'), { recursive: true, force: true });
    const before = filesUnder(path);
    const session = await read(path, { thread });
    await session.setSchema({ schemas: [Note] });
    const writes = [
      session.put(notes(0, 1)),
      session.remove({ ids: ['absent'] }),
      session.removeByQuery(''),
      session.reportUsage({ documentId: 'n1' }),
      session.setSchema({ schemas: [Note, Tag] }),
      session.setSchema({ schemas: [Tag], forceOverride: true }),
      session.compact(),
    ];
    await Promise.all(writes.map((write) => expectFailure(write, 'DENIED', 'readOnly')));
    await session.requestFlush();
    expect(await stateOf(session)).toBe(state);
    expect(await stateOf(await openNoteBook({ snapshot: await session.exportSnapshot() }))).toBe(state);
    await session.close();
    expect(await countOf(await closedLater(openGlobalSession({ path, thread, readOnly: true })))).toBe(50);
    expect(filesUnder(path)).toEqual(before);
    expect(existsSync(join(path, 'lock'))).toBe(false);
  },
);

test('it creates nothing, and names what is missing or does not go with it', async () => {
  const { path } = await built();
  await expectFailure(read(path, { database: 'other' }), 'NOT_FOUND', 'no database at');
  await expectFailure(read(join(path, 'absent')), 'NOT_FOUND', 'absent');
  expect([databaseFolder(path, 'other'), join(path, 'absent')].filter(existsSync)).toEqual([]);
  await expectRefusal(openSession({ database: 'notes', readOnly: true }), 'needs a path');
  await expectRefusal(read(path, { recover: true }), 'recover');
  await expectRefusal(read(path, { snapshot: new Uint8Array(1) }), 'snapshot');
});

test('it keeps the state that it opened, until a writer has compacted that away', async () => {
  const { path, state } = await built();
  const early = await read(path);
  const writer = await openNoteBook({ path });
  await writer.put(notes(10, 100, { seed: 1 }));
  await writer.remove({ ids: ['n1'] });
  expect(await stateOf(early)).toBe(state);
  for (const _ of ['journal-b', 'journal-a']) {
    await writer.compact();
    await expectFailure(stateOf(early), 'ABORTED', 'Open a new session');
    await expectFailure(early.exportSnapshot(), 'ABORTED', 'Open a new session');
    expect(await stateOf(await read(path))).toBe(await stateOf(writer));
  }
});

test('beside a busy writer in another process, it sees one whole write or says why not', async () => {
  const path = temporaryFolder();
  const writer = runProgram(
    `import { openSession } from 'fondant-search';
     import { Note, textNote } from './test/support/notes.js';
     const session = await openSession({ database: 'notes', path: input.path, thread: 'inline' });
     await session.setSchema({ schemas: [Note] });
     for (let round = 0; ; round++) {
       await session.put(Array.from({ length: 300 }, (_, id) => textNote(id, 'round' + round)));
       if (round === 0) console.log('ready');
     }`,
    { path },
  );
  await writer.nextLine();
  const rounds = new Set();
  while (rounds.size < 20) {
    try {
      const session = await read(path);
      const found = await all(session.search('', { resultCountPerPage: 300 })).finally(() => session.close());
      const texts = new Set(found.map(({ document }) => document.properties.text));
      expect([found.length, texts.size]).toEqual([300, 1]);
      rounds.add(...texts);
    } catch (error) {
      expect(error).toMatchObject({ code: 'ABORTED', message: expect.stringContaining('A writer has rewritten') });
    }
  }
  await writer.kill();
});
