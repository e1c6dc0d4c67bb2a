import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openNoteBook } from '../support/database.js';
import { filesUnder, temporaryFolder } from '../support/folders.js';
import { notes, stateOf, textNote } from '../support/notes.js';
import { Random } from '../support/random.js';
import { all, idsOf } from '../support/results.js';

const openNotes = (path) => openNoteBook({ path });

const isOnDisk = (path, text) => Object.values(filesUnder(path)).some((bytes) => bytes.includes(text));
const sizeOf = async (session) => (await session.getStorageInfo()).sizeBytes;

test.for(['on disk', 'in memory'])(
  'thousands of replaces and removes %s leave the scores of a fresh database, and a bounded size',
  async (where) => {
    const place = () => (where === 'on disk' ? temporaryFolder() : undefined);
    const path = place();
    const session = await openNotes(path);
    const random = new Random(5);
    /** In the order in which they were put. */
    const live = new Map();
    const sizes = [];
    for (let round = 0; round < 900; round++) {
      const batch = notes(random.int(0, 500), 10, { seed: round, words: 40 });
      await session.put(batch);
      const ids = random.list(1, 4, () => `n${random.int(0, 500)}`);
      await session.remove({ ids });
      for (const document of batch) {
        live.delete(document.id);
        live.set(document.id, document);
      }
      for (const id of ids) live.delete(id);
      sizes.push(await sizeOf(session));
    }
    const fresh = await openNotes(place());
    await fresh.put(live.values());
    const expected = await stateOf(fresh);
    expect(await stateOf(session)).toBe(expected);
    // 9,000 notes went in, of about 200 bytes each.
    expect(Math.max(...sizes)).toBeLessThan((await sizeOf(fresh)) * 2 + (512 << 10));
    expect(Math.max(...sizes.slice(600))).toBeLessThan(Math.max(...sizes.slice(0, 300)) * 1.25);
    if (!path) return;
    await session.close();
    expect(await stateOf(await openNotes(path))).toBe(expected);
  },
);

describe('what is gone is erased from disk', () => {
  const SECRETS = ['removedword', 'replacedword', 'expiredword', 'removedid'];

  async function withSecrets(count) {
    const path = temporaryFolder();
    const before = await openNotes(path);
    const expiring = { creationTimestampMillis: Date.now(), ttlMillis: 3_600_000 };
    await before.put([
      textNote('removedid', 'removedword'),
      textNote('b', 'replacedword'),
      textNote('c', 'expiredword', expiring),
    ]);
    await before.put(notes(0, count, { words: 60 }));
    await before.close();
    expect(SECRETS.filter((secret) => isOnDisk(path, secret))).toEqual(SECRETS);

    const session = await openNotes(path);
    await session.remove({ ids: ['removedid'] });
    await session.put([textNote('b', 'birch')]);
    vi.setSystemTime(Date.now() + 7_200_000);
    onTestFinished(() => vi.useRealTimers());
    return { session, secretsOnDisk: () => SECRETS.filter((secret) => isOnDisk(path, secret)) };
  }

  test('when a small database closes', async () => {
    const { session, secretsOnDisk } = await withSecrets(10);
    await session.close();
    expect(secretsOnDisk()).toEqual([]);
  });

  test('by compact()', async () => {
    const { session, secretsOnDisk } = await withSecrets(5000);
    await session.compact();
    expect(secretsOnDisk()).toEqual([]);
  });

  test('by itself, once enough has gone', async () => {
    const { session, secretsOnDisk } = await withSecrets(5000);
    await session.removeByQuery('stars < 2');
    expect(secretsOnDisk()).toEqual([]);
  });
});

test('paging across compactions skips nothing that stayed, and returns nothing twice or removed', async () => {
  const session = await openNotes(temporaryFolder());
  await session.put(notes(0, 300));
  const order = idsOf(await all(session.search('apple')));
  const results = session.search('apple', { resultCountPerPage: 20 });
  const seen = [];
  const removed = new Set();
  for (let page = await results.getNextPage(); page.length > 0; page = await results.getNextPage()) {
    seen.push(...idsOf(page));
    const ahead = order.slice(order.indexOf(seen.at(-1)) + 1).slice(5, 7);
    for (const id of ahead) removed.add(id);
    await session.remove({ ids: ahead });
    await session.put([textNote(seen[0], 'apple apple apple')]);
    await session.compact();
  }
  expect(removed.size).toBeGreaterThan(10);
  // Removals move the scores of what the second page ranks, so only the first page keeps its order for certain.
  expect(seen.toSorted()).toEqual(order.filter((id) => !removed.has(id)).sort());
});
