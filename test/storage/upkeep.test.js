// What goes on while a database is merged, compacted or copied, and what becomes of a failure there.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { flipped } from '../support/bytes.js';
import { armTrap, watchMemories } from '../support/cores.js';
import { countOf, get, openNoteBook, openWith } from '../support/database.js';
import { expectError, expectFailure } from '../support/errors.js';
import { databaseFolder, temporaryFolder } from '../support/folders.js';
import { Note, notes, stateOf, Tag, textNote } from '../support/notes.js';
import { Random } from '../support/random.js';
import { idsOf } from '../support/results.js';
import { SimulatedDisk } from '../support/simulated-disk.js';

const COUNT = 40_000;
const MANY = notes(0, COUNT);
const exactNote = { ...Note, properties: { ...Note.properties, text: { type: 'string', indexing: 'exactTerms' } } };
const nextTask = () => new Promise(setImmediate);

/** Runs `step` again and again until `work` is done. Returns how often it had ended by then. */
async function during(work, step) {
  let isDone = false;
  const finished = work.finally(() => {
    isDone = true;
  });
  let count = 0;
  for (await nextTask(); !isDone; await nextTask()) {
    await step(count);
    if (!isDone) count++;
  }
  await finished;
  return count;
}

const bestOf = async (session, query = 'apple') =>
  (await session.search(query).getNextPage()).map(({ document, rankingSignal }) => [document.id, rankingSignal]);

test('searches during a compaction see the whole database', async () => {
  const session = await openNoteBook({ path: temporaryFolder() });
  await session.put(MANY);
  const expected = await bestOf(session);
  expect(await during(session.compact(), async () => expect(await bestOf(session)).toEqual(expected))).toBeGreaterThan(
    2,
  );
});

test.for(['compact', 'exportSnapshot'])(
  'a write during %s holds up no read, and is seen by the next',
  async (method) => {
    const session = await openNoteBook({ path: temporaryFolder() });
    await session.put(MANY);
    const writes = [];
    const rounds = await during(session[method](), async (round) => {
      writes.push(session.put([textNote(`later${round}`, 'quince')]));
      expect(await get(session, `later${round}`)).toBeDefined();
    });
    await Promise.all(writes);
    expect(rounds).toBeGreaterThan(2);
  },
);

test('a change of the schema holds up the reads of its own session only', async () => {
  const path = temporaryFolder();
  const [changer, writer, reader] = [
    await openNoteBook({ path }),
    await openNoteBook({ path }),
    await openNoteBook({ path }),
  ];
  await changer.put(MANY);
  const changing = changer.setSchema({ schemas: [exactNote] });
  const writing = writer.remove({ ids: ['n1'] });
  const ownReads = Promise.all([countOf(changer, 'appl'), countOf(writer)]);
  expect(await during(changing, async () => expect(await get(reader, 'n2')).toBeDefined())).toBeGreaterThan(2);
  expect(await ownReads).toEqual([0, COUNT - 1]);
  await writing;
});

test('a snapshot holds the writes before its call and none after it, whatever is compacted meanwhile', async () => {
  const session = await openNoteBook({ path: temporaryFolder() });
  await session.put(MANY);
  const [, snapshot] = await Promise.all([
    session.remove({ ids: ['n0'] }),
    session.exportSnapshot(),
    session.removeByQuery(''),
    session.put([textNote('later', 'quince')]),
    session.compact(),
  ]);
  const copy = await openNoteBook({ snapshot });
  expect([await countOf(copy), await countOf(copy, 'quince'), await countOf(session)]).toEqual([COUNT - 1, 0, 1]);
});

test.for([1, 2])(
  'writes of every kind during a compaction leave what they leave without one (seed %i)',
  async (seed) => {
    const path = temporaryFolder();
    const [session, plain] = [await openNoteBook({ path }), await openNoteBook()];
    const both = (write) => Promise.allSettled([write(session), write(plain)]);
    await both((each) => each.put(MANY.slice(0, 20_000)));
    const random = new Random(seed);
    const rounds = await during(session.compact(), async (round) => {
      // From both ends, so that some have been copied and some not.
      const [used, removed] = [1, 2].map(() => random.pick([random.int(0, 30), random.int(19_970, 20_000)]));
      const writes = [
        (each) => each.reportUsage({ documentId: `n${used}`, usageTimestampMillis: round }),
        (each) => each.put(notes(used, round === 1 ? 5000 : 2, { seed: round })),
        (each) => each.remove({ ids: [`n${removed}`] }),
        (each) => each.setSchema({ schemas: [Note, Tag], version: round + 1 }),
        (each) => each.requestFlush(),
      ];
      for (const write of writes) await both(write);
    });
    expect(rounds).toBeGreaterThan(0);
    const expected = await stateOf(plain);
    expect(await stateOf(session)).toBe(expected);
    await session.close();
    expect(await stateOf(await openWith(undefined, { path, database: 'notes' }))).toBe(expected);
  },
);

test('documents that expire during a merge count for nothing afterwards', async () => {
  const start = Date.now();
  onTestFinished(() => vi.useRealTimers());
  // The first word in the alphabet, so its list is merged before they expire.
  const expiring = [1, 2, 3].map((id) =>
    textNote(id, 'aardvark', { creationTimestampMillis: start, ttlMillis: 3_600_000 }),
  );
  const staying = [textNote('stays', 'aardvark'), ...notes(0, COUNT, { words: 80 })];
  const path = temporaryFolder();
  const [session, reader, plain] = [await openNoteBook({ path }), await openNoteBook({ path }), await openNoteBook()];
  await plain.put(staying);
  const expected = await bestOf(plain, 'aardvark');

  // The merge that ends the put begins once its last document is there.
  await during(session.put([...expiring, ...staying]), async () => {
    if (Date.now() < start + 7_200_000 && !(await get(reader, `n${COUNT - 1}`))) return;
    vi.setSystemTime(start + 7_200_000);
    expect(await bestOf(reader, 'aardvark')).toEqual(expected);
  });
  expect(Date.now()).toBe(start + 7_200_000);
  expect(await bestOf(session, 'aardvark')).toEqual(expected);
});

describe('a trap in the core', () => {
  test.for(['on disk', 'in memory'])('%s fails its call, and the index is loaded again', async (where) => {
    const [trapping, memories] = [armTrap(), watchMemories()];
    const session = await openNoteBook({ path: where === 'on disk' ? temporaryFolder() : undefined });
    await session.put(notes(0, 50));
    const state = await stateOf(session);
    await expectFailure(session.search('apple', trapping).getNextPage(), 'INTERNAL_ERROR', 'unreachable');
    expect(await stateOf(session)).toBe(state);
    expect(memories.length).toBe(3);
    await session.put([textNote('later', 'quince')]);
    expect(idsOf(await session.search('quince').getNextPage())).toEqual(['later']);
  });

  test.for(['compact', 'exportSnapshot'])('during %s ends the copy, which may have read rubbish', async (method) => {
    const trapping = armTrap();
    const session = await openNoteBook({ path: temporaryFolder() });
    await session.put(MANY);
    const copying = expectFailure(session[method](), 'ABORTED', 'being copied');
    await nextTask();
    await expectFailure(session.search('apple', trapping).getNextPage(), 'INTERNAL_ERROR', 'unreachable');
    await copying;
    await session[method]();
    expect(await countOf(session)).toBe(COUNT);
  });
});

describe('onError hears', () => {
  const full = { code: 'OUT_OF_SPACE', share: 0 };

  async function failing(isFailing) {
    const errors = [];
    const disk = new SimulatedDisk();
    const session = await disk.openSession({}, { onError: (error) => errors.push(error) });
    await session.setSchema({ schemas: [Note] });
    await session.put(notes(0, 5000));
    disk.onOperation = (operation) => (isFailing(operation) ? full : undefined);
    return { disk, session, heard: () => errors.map(({ code, message }) => `${code} ${message}`) };
  }

  test('of a compaction that a write made due, once, and the writes succeed', async () => {
    const { session, heard } = await failing(({ name }) => name === 'journal-b');
    await session.removeByQuery('stars < 4');
    (await session.put([textNote('later', 'quince')])).checkSuccess();
    expect(heard()).toEqual(['OUT_OF_SPACE Cannot write journal-b']);
  });

  test('of the checkpoint on closing', async () => {
    const { disk, session, heard } = await failing(({ name, kind }) => name === 'index' && kind === 'write');
    await session.close();
    expect(heard()).toContain('OUT_OF_SPACE Cannot write index');
    expect(await countOf(await disk.afterPowerCut().openSession())).toBe(5000);
  });

  test('that an old journal could not be erased', async () => {
    const { session, heard } = await failing(({ name, kind }) => name === 'journal-a' && kind === 'truncate');
    await session.compact();
    expect(heard()).toEqual(['OUT_OF_SPACE Cannot truncate journal-a']);
  });

  test('nothing of a failure that a call reports', async () => {
    const { session, heard } = await failing(({ name }) => name === 'journal-b');
    await expect(session.compact()).rejects.toMatchObject({ code: 'OUT_OF_SPACE' });
    expect(heard()).toEqual([]);
  });
});

test('onError hears through a worker, in the sessions of that database only', async () => {
  const path = temporaryFolder();
  const heard = [];
  const open = (database, name) =>
    openNoteBook({ path, database, thread: 'worker', onError: (error) => heard.push([name, error]) });
  const [session] = [await open('notes', 'writer'), await open('notes', 'reader'), await open('other', 'other')];
  // A put of its own is too small to be compressed, so its text can be found in the file.
  await session.put([textNote('spoiled', 'quince')]);
  await session.put(notes(0, 5000));
  const journal = join(databaseFolder(path), 'journal-a');
  writeFileSync(journal, flipped(readFileSync(journal), readFileSync(journal).indexOf('quince')));
  await session.removeByQuery('stars < 4');
  expect(heard.map(([name]) => name)).toEqual(['writer', 'reader']);
  expectError(heard[0][1], 'IO_ERROR', 'journal-a is damaged');
});
