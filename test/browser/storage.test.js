import { openSession } from 'fondant-search';
import { expect, test } from 'vitest';
import { launchChromium } from '../support/browser.js';
import { IS_EXHAUSTIVE } from '../sweeps/sample.js';
import { idsIn, openIn, owns, putIn, useSite } from './site.js';

const site = useSite();

const SCHEMA = { schemaType: 'Note', properties: { text: { type: 'string', indexing: 'prefixes' } } };

async function snapshotFromNode() {
  const session = await openSession({ database: 'notes', thread: 'inline' });
  await session.setSchema({ schemas: [SCHEMA] });
  await session.put(['apple', 'banana'].map((id) => ({ schemaType: 'Note', id, properties: { text: id } })));
  const snapshot = await session.exportSnapshot();
  await session.close();
  return snapshot;
}

test('writes survive reloads without close()', async () => {
  const tab = await site.newTab();
  for (const id of ['a', 'b', 'c']) {
    await openIn(tab, 'reload');
    await putIn(tab, id);
    await tab.reload();
  }
  await openIn(tab, 'reload');
  expect(await idsIn(tab)).toEqual(['a', 'b', 'c']);
});

test('a reload in the middle of a long put keeps whole documents only', async () => {
  const tab = await site.newTab();
  await openIn(tab, 'interrupted');
  await tab.evaluate(async () => {
    function* endless() {
      for (let index = 0; ; index++) yield note(`n${index}`, `common word${index}`);
    }
    session.put(endless());
    while ((await session.search('').getCount()) < 10_000);
  });
  await tab.reload();
  await openIn(tab, 'interrupted');
  const [all, matching] = await tab.evaluate(() =>
    Promise.all(['', 'common'].map((q) => session.search(q).getCount())),
  );
  expect(all).toBeGreaterThanOrEqual(10_000);
  expect(matching).toBe(all);
});

test('a read-only session keeps its state beside a writer in another tab, and outlives it', async () => {
  const [writer, reader] = [await site.newTab(), await site.newTab()];
  await openIn(writer, 'published');
  await putIn(writer, 'a', 'b');
  const openReader = () =>
    reader.evaluate(async () => {
      globalThis.session = await fondant.openSession({ path: 'published', database: 'notes', readOnly: true });
    });
  await openReader();
  await putIn(writer, 'c');
  await writer.evaluate(() => session.compact());
  expect(await idsIn(reader)).toEqual(['a', 'b']);
  expect(await reader.evaluate(() => failureOf(session.put([note('d')])))).toMatchObject({ code: 'DENIED' });
  await writer.close();
  await openReader();
  expect(await idsIn(reader)).toEqual(['a', 'b', 'c']);
  expect(await owns(reader, 'published')).toBe(false);
  const absent = () => failureOf(fondant.openSession({ path: 'absent', database: 'notes', readOnly: true }));
  expect(await reader.evaluate(absent)).toMatchObject({ code: 'NOT_FOUND' });
});

test.runIf(IS_EXHAUSTIVE)(
  'databases that are opened and closed in turn do not use up the memory or the files',
  async () => {
    const tab = await site.newTab();
    await openIn(tab, 'many');
    const ids = await tab.evaluate(async () => {
      for (let index = 0; index < 140; index++) {
        const other = await openNotes({ path: 'many', database: `notes${index}` });
        await other.put([note(`n${index}`)]);
        await other.close();
      }
      return idsOf((await openNotes({ path: 'many', database: 'notes7' })).search(''));
    });
    expect(ids).toEqual(['n7']);
  },
);

test('two tabs run the same migration at once', async () => {
  const tabs = [await site.newTab(), await site.newTab()];
  for (const tab of tabs) await openIn(tab, 'migrated');
  await putIn(tabs[0], 'a', ...Array.from({ length: 5000 }, (_, index) => `n${index}`));
  const migrate = async () => {
    const onUpgrade = (_, __, { id, properties }) => note(id, `${properties.text} ${properties.text}new`);
    await session.setSchema({ schemas: [SCHEMA], version: 2, migrators: { Note: { onUpgrade } } });
    return (await session.search('anew').getNextPage()).map(({ document }) => String(document.properties.text));
  };
  expect(await Promise.all(tabs.map((tab) => tab.evaluate(migrate)))).toEqual([['a anew'], ['a anew']]);
});

test('spellings of one path share an engine, and closing lets go of its files and locks', async () => {
  const tab = await site.newTab();
  const outcome = await tab.evaluate(async () => {
    const sessions = await Promise.all(['a b/é', '/a b//é/', './a b/x/../é'].map((path) => openNotes({ path })));
    await sessions[0].put([note('shared')]);
    await sessions[1].compact();
    const ids = await idsOf(sessions[2].search(''));
    for (const session of sessions) await session.close();
    await (await navigator.storage.getDirectory()).removeEntry('a b', { recursive: true });
    while ((await navigator.locks.query()).held.length > 0);
    return { ids, workerCount: workers.length, closed: await failureOf(sessions[0].getNamespaces()) };
  });
  expect(outcome).toEqual({
    ids: ['shared'],
    workerCount: 1,
    closed: { code: 'UNAVAILABLE', message: 'The session is closed' },
  });
});

test.for(['..', 'a/../..', 'a\\b', 'a\0b'])('the path %j is refused', async (path) => {
  const tab = await site.newTab();
  const failure = await tab.evaluate((name) => failureOf(openNotes({ path: name })), path);
  expect(failure).toEqual({ code: 'INVALID_ARGUMENT', message: expect.stringContaining('The path') });
});

test('a path that names a file is an error that names it', async () => {
  const tab = await site.newTab();
  const failure = await tab.evaluate(async () => {
    await (await navigator.storage.getDirectory()).getFileHandle('taken', { create: true });
    return failureOf(openNotes({ path: 'taken' }));
  });
  expect(failure).toEqual({ code: 'IO_ERROR', message: expect.stringContaining('"taken"') });
});

test('a snapshot from Node is fetched once, and later visits open the stored copy', async () => {
  site.routes['/notes.snapshot'] = { body: await snapshotFromNode() };
  const tab = await site.newTab();
  const search = (path) =>
    tab.evaluate(async (name) => {
      const snapshot = new URL('/notes.snapshot', location.href);
      return idsOf((await fondant.openSession({ database: 'notes', path: name, snapshot })).searchText('ban'));
    }, path);
  const downloads = () => site.requests.filter((path) => path === '/notes.snapshot').length;

  expect(await search('snapshot')).toEqual(['banana']);
  await tab.reload();
  expect(await search('snapshot')).toEqual(['banana']);
  expect(downloads()).toBe(1);
  expect(await search(undefined)).toEqual(['banana']);
  expect(downloads()).toBe(2);
});

test('a snapshot that is missing or damaged is refused', async () => {
  const body = await snapshotFromNode();
  body[body.length >> 1] ^= 1;
  site.routes['/damaged.snapshot'] = { body };
  const tab = await site.newTab();
  const open = (url) =>
    tab.evaluate((name) => failureOf(openNotes({ path: 'refused', snapshot: new URL(name, location.href) })), url);
  expect(await open('/missing.snapshot')).toEqual({ code: 'IO_ERROR', message: expect.stringContaining('404') });
  expect(await open('/damaged.snapshot')).toEqual({ code: 'IO_ERROR', message: expect.stringContaining('damaged') });
});

test('a snapshot from the browser opens in Node', async () => {
  const tab = await site.newTab();
  await openIn(tab, 'exported');
  await putIn(tab, 'cherry');
  const snapshot = Uint8Array.from(await tab.evaluate(async () => [...(await session.exportSnapshot())]));
  const restored = await openSession({ database: 'notes', snapshot });
  expect(await restored.search('cher').getCount()).toBe(1);
  await restored.close();
});

async function checkQuota(tab) {
  const devtools = await tab.context().newCDPSession(tab);
  const setQuota = (quotaSize) => devtools.send('Storage.overrideQuotaForOrigin', { origin: site.origin, quotaSize });
  await setQuota((await tab.evaluate(() => navigator.storage.estimate())).usage + (3 << 20));
  try {
    await openIn(tab, 'quota');
    const { failure, stored } = await tab.evaluate(async () => {
      for (let count = 0; count < 1000; count++) {
        const outcome = await failureOf(session.put([note(`n${count}`, 'filler '.repeat(10_000))]));
        if (outcome.code) return { failure: outcome, stored: count };
      }
    });
    expect(failure.code).toBe('OUT_OF_SPACE');
    expect(stored).toBeGreaterThan(0);
    expect(await idsIn(tab, 'filler')).toHaveLength(stored);
    await tab.reload();
    await openIn(tab, 'quota');
    expect(await idsIn(tab, 'filler')).toHaveLength(stored);
  } finally {
    await setQuota(undefined);
  }
  await putIn(tab, 'room');
  expect(await idsIn(tab, 'room')).toEqual(['room']);
}

test('a full quota gives OUT_OF_SPACE and loses nothing', async () => {
  await checkQuota(await site.newTab());
});

test('so it does in a private window, where the browser reports it differently', async ({ onTestFinished }) => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  await checkQuota(await site.newTab({ context: await browser.newContext() }));
});
