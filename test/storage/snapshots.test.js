import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openSession } from 'fondant-search';
import { beforeAll, describe, expect, test } from 'vitest';
import { closedLater } from '../support/database.js';
import { filesUnder, temporaryFolder } from '../support/folders.js';
import { Note, notes, stateOf, textNote } from '../support/notes.js';
import { all, idsOf } from '../support/results.js';
import { withFormatVersion } from './versions.js';

const open = (options) => closedLater(openSession({ database: 'notes', thread: 'inline', ...options }));

async function fill(session) {
  await session.setSchema({ schemas: [Note], version: 3 });
  await session.put([...notes(0, 200), textNote('removedid', 'removedword'), textNote('r', 'replacedword')]);
  await session.remove({ ids: ['removedid'] });
  await session.put([textNote('r', 'apple')]);
  await session.reportUsage({ documentId: 'n7' });
  return session;
}

let snapshot;
let state;

beforeAll(async () => {
  const session = await fill(await openSession({ database: 'notes' }));
  [snapshot, state] = [await session.exportSnapshot(), await stateOf(session)];
  await session.close();
});

describe('a snapshot', () => {
  test.for(['worker', 'inline'])('opens in memory, and writes leave its bytes alone (%s)', async (thread) => {
    const given = snapshot.slice();
    const session = await open({ snapshot: given, thread });
    expect(await stateOf(session)).toBe(state);
    await session.put([textNote('new', 'quince')]);
    await session.compact();
    expect(idsOf(await all(session.search('quince')))).toEqual(['new']);
    expect(Buffer.compare(given, snapshot)).toBe(0);
  });

  test('fills a path once, and never overwrites what was written since', async () => {
    const path = temporaryFolder();
    await (await open({ path, snapshot })).close();
    let session = await open({ path });
    expect(await stateOf(session)).toBe(state);
    await session.removeByQuery('');
    await session.close();
    session = await open({ path, snapshot: pathToFileURL(join(path, 'never-read')) });
    expect(await session.search('').getCount()).toBe(0);
  });

  test('brings its index along', async () => {
    const path = temporaryFolder();
    await open({ path, snapshot });
    const index = filesUnder(path)[join('package-app', 'database-notes', 'index')];
    expect(index.length).toBeGreaterThan(0);
    expect(Buffer.compare(index, snapshot.subarray(-index.length))).toBe(0);
  });

  test('opens under another package and database name', async () => {
    const session = await open({ snapshot, packageName: 'other', database: 'copy' });
    expect(await stateOf(session)).toBe(state);
    expect((await session.search('').getNextPage())[0]).toMatchObject({ packageName: 'other', databaseName: 'copy' });
  });

  test('comes from a file URL, a Response or an unaligned Buffer', async () => {
    const file = join(temporaryFolder(), 'notes.snapshot');
    writeFileSync(file, snapshot);
    const unaligned = Buffer.concat([Buffer.alloc(1), snapshot]).subarray(1);
    for (const source of [pathToFileURL(file), new Response(snapshot), unaligned]) {
      expect(await stateOf(await open({ snapshot: source }))).toBe(state);
    }
  });

  test.for(['on disk', 'in memory'])('of a database %s holds nothing that was removed', async (where) => {
    const session = await fill(await open({ path: where === 'on disk' ? temporaryFolder() : undefined }));
    const bytes = Buffer.from(await session.exportSnapshot());
    expect(['removedid', 'removedword', 'replacedword', 'apple'].filter((text) => bytes.includes(text))).toEqual([
      'apple',
    ]);
    expect(await stateOf(await open({ snapshot: bytes }))).toBe(state);
  });

  test('of a snapshot, or of an empty database, opens too', async () => {
    const again = await (await open({ snapshot })).exportSnapshot();
    expect(await stateOf(await open({ snapshot: again }))).toBe(state);
    const empty = await (await open()).exportSnapshot();
    expect(await (await open({ snapshot: empty, path: temporaryFolder() })).getSchema()).toMatchObject({ schemas: [] });
  });
});

describe('a snapshot is refused', () => {
  const refusal = (pattern) => ({ code: 'IO_ERROR', message: expect.stringMatching(pattern) });

  test('with any bit flipped, cut short or grown', async () => {
    const spoiled = [Uint8Array.from([...snapshot, 0, 0, 0, 0]), snapshot.slice(0, -1)];
    for (let at = 0; at < snapshot.length; at += at < 80 ? 3 : 997) {
      spoiled.push(snapshot.with(at, snapshot[at] ^ (1 << (at % 8))), snapshot.slice(0, at));
    }
    for (const bytes of spoiled) await expect(open({ snapshot: bytes })).rejects.toMatchObject(refusal(/is damaged/));
  });

  test('from a newer release, and leaves the path free for another', async () => {
    const path = temporaryFolder();
    const newer = await withFormatVersion(snapshot, 99);
    await expect(open({ path, snapshot: newer })).rejects.toMatchObject(refusal(/newer release.*version 99/));
    expect(Object.values(filesUnder(path)).filter((bytes) => bytes.length > 0)).toEqual([]);
    expect(await stateOf(await open({ path, snapshot }))).toBe(state);
  });

  test('if it cannot be fetched', async () => {
    const missing = pathToFileURL(join(temporaryFolder(), 'missing'));
    await expect(open({ snapshot: missing })).rejects.toMatchObject(refusal(/ENOENT/));
    await expect(open({ snapshot: new Response('', { status: 404 }) })).rejects.toMatchObject(refusal(/404/));
    await expect(open({ snapshot: 'notes.snapshot' })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });
});
