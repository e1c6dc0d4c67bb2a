import { cpSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSession } from 'fondant-search';
import { describe, expect, test } from 'vitest';
import { flipped } from '../support/bytes.js';
import { closedLater } from '../support/database.js';
import { databaseFolder, filesUnder, temporaryFolder } from '../support/folders.js';
import { Note, stateOf, textNote } from '../support/notes.js';
import { all, idsOf } from '../support/results.js';
import { withFormatVersion } from './versions.js';

const open = (path, options) => openSession({ database: 'notes', path, thread: 'inline', ...options });

describe('damage makes no silent difference', () => {
  test.for([
    ['manifest', true],
    ['journal-a', true],
    ['journal-b', false],
    ['index', false],
  ])('deleting %s', async ([name, isNeeded]) => {
    const { path, state } = await storedOnDisk();
    const file = join(databaseFolder(path), name);
    rmSync(file);
    if (!isNeeded) return expect(await stateOf(await closedLater(open(path)))).toBe(state);
    // The first attempt must not turn the loss into an empty database for the second.
    for (const _ of [1, 2]) {
      await expect(open(path)).rejects.toMatchObject({ code: 'IO_ERROR', message: expect.stringContaining(file) });
    }
  });
});

/** Three batches of one note each, in real files. */
async function storedOnDisk() {
  const path = temporaryFolder();
  const session = await open(path);
  await session.setSchema({ schemas: [Note] });
  for (const text of ['apple', 'birch', 'cedar']) await session.put([textNote(text[0], text)]);
  const state = await stateOf(session);
  await session.close();
  return { path, state, journal: join(databaseFolder(path), 'journal-a') };
}

function spoil(file, text) {
  const bytes = readFileSync(file);
  writeFileSync(file, flipped(bytes, bytes.indexOf(text)));
}

const storedIds = async (session) => idsOf(await all(session.search(''))).sort();

describe('a write that was never flushed', () => {
  async function unflushed() {
    const [live, path] = [temporaryFolder(), temporaryFolder()];
    const session = await closedLater(open(live));
    await session.setSchema({ schemas: [Note] });
    await session.put([textNote('a', 'apple')]);
    const lastStart = statSync(join(databaseFolder(live), 'journal-a')).size;
    await session.put([textNote('b', 'birch')]);
    cpSync(databaseFolder(live), databaseFolder(path), { recursive: true });
    return { path, lastStart, journal: join(databaseFolder(path), 'journal-a') };
  }

  test.for([1, 13, 60])('is dropped quietly if it is the last and only %i bytes of it were written', async (length) => {
    const { path, lastStart, journal } = await unflushed();
    truncateSync(journal, lastStart + length);
    const session = await open(path);
    expect(await storedIds(session)).toEqual(['a']);
    await session.put([textNote('c', 'cedar')]);
    await session.close();
    rmSync(join(databaseFolder(path), 'index'));
    expect(await storedIds(await closedLater(open(path)))).toEqual(['a', 'c']);
  });

  test('is reported if it is damaged and a later one is whole', async () => {
    const { path, journal } = await unflushed();
    spoil(journal, 'apple');
    await expect(open(path)).rejects.toMatchObject({ code: 'IO_ERROR', message: expect.stringContaining(journal) });
  });
});

describe('recover: true', () => {
  test('changes nothing in a sound database', async () => {
    const { path, state } = await storedOnDisk();
    const before = filesUnder(path);
    const session = await open(path, { recover: true });
    expect(session.recoveryReport).toEqual({ lostDocuments: [], damage: [], keptFiles: [] });
    expect(await stateOf(session)).toBe(state);
    await session.close();
    expect(filesUnder(path)).toEqual(before);
  });

  test('names a damaged document, saves the others and keeps a copy of the file', async () => {
    const { path, journal } = await storedOnDisk();
    spoil(journal, 'birch');
    const damagedBytes = readFileSync(journal);
    const session = await open(path, { recover: true });
    const { lostDocuments, damage, keptFiles } = session.recoveryReport;
    expect(lostDocuments).toEqual([{ namespace: 'default', id: 'b' }]);
    expect(damage).toEqual([{ file: journal, offset: expect.any(Number), byteLength: expect.any(Number) }]);
    expect(damagedBytes.subarray(damage[0].offset).subarray(0, damage[0].byteLength).includes('irch')).toBe(true);
    expect(keptFiles.map((file) => readFileSync(file))).toEqual([damagedBytes]);
    await session.close();
    expect(await storedIds(await closedLater(open(path)))).toEqual(['a', 'c']);
  });

  test('without the index, skips the damaged record and says where it was', async () => {
    const { path, journal } = await storedOnDisk();
    spoil(journal, 'birch');
    rmSync(join(databaseFolder(path), 'index'));
    await expect(open(path)).rejects.toThrow('recover: true');
    const session = await closedLater(open(path, { recover: true }));
    expect(session.recoveryReport.damage).toMatchObject([{ file: journal }]);
    expect(await storedIds(session)).toEqual(['a', 'c']);
  });

  test.for([true, false])('loses nothing to a damaged schema record (index kept: %s)', async (keepsIndex) => {
    const { path, journal, state } = await storedOnDisk();
    spoil(journal, 'stars');
    if (!keepsIndex) rmSync(join(databaseFolder(path), 'index'));
    const session = await open(path, { recover: true });
    expect(session.recoveryReport).toMatchObject({ lostDocuments: [], damage: [{ file: journal, offset: 0 }] });
    await session.close();
    rmSync(join(databaseFolder(path), 'index'));
    expect(await stateOf(await closedLater(open(path)))).toBe(state);
  });

  test('loses nothing to a missing manifest', async () => {
    const { path, state } = await storedOnDisk();
    rmSync(join(databaseFolder(path), 'manifest'));
    await (await open(path, { recover: true })).close();
    expect(await stateOf(await closedLater(open(path)))).toBe(state);
  });

  test('repairs a database under a session that has it open', async () => {
    const { path, journal } = await storedOnDisk();
    const session = await closedLater(open(path));
    spoil(journal, 'birch');
    await expect(session.getByDocumentId({ ids: ['b'] })).rejects.toMatchObject({ code: 'IO_ERROR' });
    await expect(session.exportSnapshot()).rejects.toMatchObject({ code: 'IO_ERROR' });
    await expect(session.compact()).rejects.toMatchObject({ code: 'IO_ERROR' });
    await closedLater(open(path, { recover: true }));
    expect(await storedIds(session)).toEqual(['a', 'c']);
  });

  test('from two sessions at once leaves them one database', async () => {
    const { path, journal } = await storedOnDisk();
    spoil(journal, 'birch');
    const [one, two] = await Promise.all([1, 2].map(() => closedLater(open(path, { recover: true }))));
    expect([one, two].map(({ recoveryReport }) => recoveryReport.lostDocuments.length).sort()).toEqual([0, 1]);
    await one.put([textNote('d', 'delta')]);
    expect(await storedIds(two)).toEqual(['a', 'c', 'd']);
  });
});

test.for([false, true])('a newer format is refused and left untouched (recover: %s)', async (recover) => {
  const { path } = await storedOnDisk();
  const manifest = join(databaseFolder(path), 'manifest');
  writeFileSync(manifest, await withFormatVersion(readFileSync(manifest), 99));
  const before = filesUnder(path);
  await expect(open(path, { recover })).rejects.toMatchObject({
    code: 'IO_ERROR',
    message: expect.stringMatching(/manifest is from a newer release.*format version 99/),
  });
  expect(filesUnder(path)).toEqual(before);
});
