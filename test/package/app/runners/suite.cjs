// An app's own tests, the same under Jest and Vitest. `mocks` is `jest` or `vi`, and `load` resolves with the entries.
const { generateKeyPairSync, randomUUID } = require('node:crypto');
const { mkdtempSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');

const SCHEMA = {
  schemaType: 'Note',
  properties: { text: { type: 'string', indexing: 'prefixes' }, picture: { type: 'bytes' } },
};
const picture = Uint8Array.of(1, 2, 3);
const note = (_, i) => ({ schemaType: 'Note', id: `n${i}`, properties: { text: `crème brûlée word${i}`, picture } });
const newFolder = () => mkdtempSync(join(process.cwd(), 'data-'));

/** A put of several parts, calls side by side, an event, a compaction and closing. */
async function exercise(session) {
  await session.setSchema({ schemas: [SCHEMA] });
  const heard = new Promise((resolve) => session.observe(resolve));
  await session.put(Array.from({ length: 8000 }, note));
  expect((await heard).ids).toContain('n0');
  await session.removeByQuery('word1');
  await session.compact();
  const counts = await Promise.all(['creme', 'word799', 'word1'].map((text) => session.search(text).getCount()));
  expect(counts).toEqual([6889, 11, 0]);
  const results = session.search('word799', { resultCountPerPage: 5 });
  const pages = [await results.getNextPage(), await results.getNextPage(), await results.getNextPage()];
  expect(pages.map((page) => page.length)).toEqual([5, 5, 1]);
  const bytes = pages[0][0].document.getPropertyBytes('picture');
  expect(bytes).toBeInstanceOf(Uint8Array);
  expect(bytes).toEqual(picture);
  await session.close();
}

function testEveryWay(load) {
  test.each([
    ['worker', false],
    ['worker', true],
    ['inline', false],
    ['inline', true],
  ])('thread %s, with a path: %s', async (thread, hasPath) => {
    const { openSession } = await load();
    await exercise(await openSession({ database: 'notes', thread, path: hasPath ? newFolder() : undefined }));
  });

  test.each(['worker', 'inline'])('thread %s loads a language', async (thread) => {
    const session = await (await load()).openSession({ database: 'notes', thread });
    const properties = { text: { ...SCHEMA.properties.text, language: 'tr' } };
    await session.setSchema({ schemas: [{ ...SCHEMA, properties }] });
    await session.put([{ schemaType: 'Note', id: 'a', properties: { text: 'kitap' } }]);
    expect(await session.searchText('kitaplar').getCount()).toBe(1);
    await session.close();
  });

  test('a platform client', async () => {
    const { connectSession } = await load();
    const { privateKey } = generateKeyPairSync('ed25519');
    const packageName = randomUUID();
    await exercise(
      await connectSession({ socket: process.env.HOST_SOCKET, packageName, privateKey, database: 'notes' }),
    );
  });
}

module.exports = function suite(mocks, load, timerSettings) {
  afterEach(() => {
    mocks.useRealTimers();
    mocks.restoreAllMocks();
  });

  // The first of these loads the package with its fakes in place, unless the test file has loaded it already.
  describe.each(timerSettings)('with fake timers %j and a fixed Math.random', (settings) => {
    beforeEach(() => {
      mocks.useFakeTimers(settings);
      mocks.spyOn(Math, 'random').mockReturnValue(0.5);
    });
    testEveryWay(load);
  });

  describe('with nothing faked', () => testEveryWay(load));

  test('a snapshot is read from a URL, and another value is refused', async () => {
    const { AppSearchError, openSession } = await load();
    const source = await openSession({ database: 'notes' });
    await source.setSchema({ schemas: [SCHEMA] });
    await source.put([note(0, 0)]);
    const file = join(newFolder(), 'notes.snapshot');
    writeFileSync(file, await source.exportSnapshot());
    await source.close();
    for (const snapshot of [pathToFileURL(file), new URL(pathToFileURL(file).href)]) {
      const session = await openSession({ database: 'notes', snapshot });
      expect(await session.search('brulee').getCount()).toBe(1);
      await session.close();
    }
    const refusal = await openSession({ database: 'notes', snapshot: 7 }).catch((error) => error);
    expect(refusal instanceof AppSearchError && refusal.code).toBe('INVALID_ARGUMENT');
  });
};
