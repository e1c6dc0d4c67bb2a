import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openGlobalSession, openSession } from 'fondant-search';
import { describe, expect, onTestFinished, test } from 'vitest';
import { closedLater } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';
import { Note, notes, textNote } from '../support/notes.js';
import { runProgram } from '../support/programs.js';
import { Random } from '../support/random.js';
import { all, idsOf } from '../support/results.js';
import { IS_EXHAUSTIVE } from '../sweeps/sample.js';

const open = (path, options) => openSession({ database: 'notes', path, ...options });

/** Write `n` replaces the notes of slot `n % SLOTS`, so compaction and checkpoints are always near. */
const SLOTS = 8;
const NOTES_PER_WRITE = 10;
const WRITER = `
  import { writeSync } from 'node:fs';
  import { openSession } from 'fondant-search';
  for (let n = input.first; ; ) {
    const session = await openSession({ database: 'notes', path: input.path, thread: input.thread });
    await session.setSchema({ schemas: [input.Note] });
    do {
      const properties = { stars: n, text: 'w' + n + ' apple'.repeat(200) };
      const ids = Array.from({ length: ${NOTES_PER_WRITE} }, (_, i) => (n % ${SLOTS}) + '-' + i);
      (await session.put(ids.map((id) => ({ schemaType: 'Note', id, properties })))).checkSuccess();
      writeSync(1, n + '\\n');
      if (n % 7 === 0) await session.requestFlush();
    } while (++n % 25 > 0);
    await session.close();
  }`;

const OWNER = `
  import { openSession } from 'fondant-search';
  const outcome = await openSession({ database: 'notes', path: input.path }).catch((error) => error);
  console.log(outcome.code ?? 'open');
  setInterval(() => {}, 1000);`;

test('a writer that is killed at random moments keeps every write that resolved, and no part of another', async () => {
  const path = temporaryFolder();
  const random = new Random(4);
  let first = 0;
  for (let round = 0; round < (IS_EXHAUSTIVE ? 8 : 4); round++) {
    const writer = runProgram(WRITER, { path, first, Note, thread: round % 2 ? 'inline' : 'worker' });
    let resolved;
    for (let count = SLOTS + random.int(0, 30); count > 0; count--) resolved = await writer.nextLine();
    await sleep(random.int(0, 30));
    await writer.kill();
    for (let line = resolved; line !== undefined; line = await writer.nextLine()) resolved = Number(line);

    const session = await open(path, { thread: 'inline' });
    const stored = (await all(session.search('apple', { resultCountPerPage: 100 }))).map(
      ({ document }) => document.properties.stars,
    );
    const last = Math.max(...stored);
    expect([resolved, resolved + 1]).toContain(last);
    const expected = Array.from({ length: SLOTS * NOTES_PER_WRITE }, (_, i) => last - Math.floor(i / NOTES_PER_WRITE));
    expect(stored.sort((a, b) => b - a)).toEqual(expected);
    expect(await session.search(`w${last}`, { termMatch: 'exactOnly' }).getCount()).toBe(NOTES_PER_WRITE);
    await session.close();
    first = last + 1;
  }
});

test('a real file that cannot grow gives OUT_OF_SPACE, and what was stored stays readable', async () => {
  const path = temporaryFolder();
  const writer = runProgram(
    `import { openSession } from 'fondant-search';
     const session = await openSession({ database: 'notes', path: input.path });
     await session.setSchema({ schemas: [input.Note] });
     let count = 0;
     try {
       for (;; count++) await session.put([{ schemaType: 'Note', id: 'n' + count, properties: { text: 'apple '.repeat(500) } }]);
     } catch ({ code, message }) {
       console.log(JSON.stringify({ code, message, count, found: await session.search('apple').getCount() }));
     }
     await session.close();`,
    { path, Note },
    ['sh', '-c', 'ulimit -f 200 && exec "$@"', 'sh'],
  );
  const { code, message, count, found } = JSON.parse(await writer.nextLine());
  expect([code, found, await writer.ended]).toEqual(['OUT_OF_SPACE', count, [0, null]]);
  expect(message).toContain('journal-a');
  expect(count).toBeGreaterThan(20);
  expect(await all((await closedLater(open(path))).search('apple'))).toHaveLength(count);
});

describe('one owner for a path', () => {
  test.for([
    ['a short path', 'short'],
    ['a path longer than a socket address', 'long-'.repeat(40)],
  ])('%s: a second process gets UNAVAILABLE, and a killed owner leaves no lock', async ([, name]) => {
    const path = join(temporaryFolder(), name);
    const owner = runProgram(OWNER, { path });
    expect(await owner.nextLine()).toBe('open');
    await expect(open(path)).rejects.toMatchObject({ code: 'UNAVAILABLE', message: expect.stringContaining(path) });
    await owner.kill();
    await (await open(path)).close();
    expect(readdirSync(join(path, 'lock'))).toEqual([]);
  });

  test('of several processes that start at once, no two get in', async () => {
    const path = temporaryFolder();
    const outcomes = await Promise.all([1, 2, 3, 4].map(() => runProgram(OWNER, { path }).nextLine()));
    expect(outcomes.sort()).toEqual(['UNAVAILABLE', 'UNAVAILABLE', 'UNAVAILABLE', 'open']);
  });

  test('sessions on any spelling of a path share an engine, which lasts until the last one closes', async () => {
    const folder = temporaryFolder();
    const path = join(folder, 'real');
    mkdirSync(path);
    symlinkSync(path, join(folder, 'link'));
    const [one, two] = await Promise.all([open(path), open(join(folder, 'link'), { thread: 'inline' })]);
    const changes = [];
    two.observe((change) => changes.push(change.kind));
    await one.setSchema({ schemas: [Note] });
    await one.put([textNote('a', 'apple')]);
    await one.close();
    expect(idsOf(await all(two.search('apple')))).toEqual(['a']);
    expect(changes).toEqual(['schema', 'documents']);
    expect(await runProgram(OWNER, { path }).nextLine()).toBe('UNAVAILABLE');
    await two.close();
    expect(await runProgram(OWNER, { path }).nextLine()).toBe('open');
  });

  test('a session can open while the last one is closing', async () => {
    const path = temporaryFolder();
    const first = await open(path);
    first.setSchema({ schemas: [Note] });
    first.put([textNote('a', 'apple')]);
    const [, second] = await Promise.all([first.close(), closedLater(open(path))]);
    expect(idsOf(await all(second.search('')))).toEqual(['a']);
  });
});

test('a worker that dies rejects its pending and later calls, and a new session finds what had resolved', async () => {
  const path = temporaryFolder();
  const workers = [];
  const onWorker = (worker) => workers.push(worker);
  process.on('worker', onWorker);
  onTestFinished(() => process.off('worker', onWorker));
  const session = await open(path);
  await session.setSchema({ schemas: [Note] });
  await session.put([textNote('a', 'quince')]);

  const pending = session.put(notes(0, 30_000)).catch((error) => error);
  await workers[0].terminate();
  expect(await pending).toMatchObject({ code: 'UNAVAILABLE' });
  await expect(session.getSchema()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  const next = await closedLater(open(path));
  expect(idsOf(await all(next.search('quince')))).toEqual(['a']);
  await session.close();
});

test.for(['worker', 'inline'])('every call on a closed session says so (%s)', async (thread) => {
  const session = await open(temporaryFolder(), { thread });
  await session.setSchema({ schemas: [Note] });
  await session.put(notes(0, 30));
  const results = session.search('');
  await results.getNextPage();
  await session.close();
  await session.close();
  const calls = [
    () => results.getNextPage(),
    () => session.setSchema({ schemas: [Note] }),
    () => session.getSchema(),
    () => session.getNamespaces(),
    () => session.put([textNote('a', 'apple')]),
    () => session.getByDocumentId({ ids: ['a'] }),
    () => session.searchText('apple').getCount(),
    () => session.searchSuggestion('a'),
    () => session.reportUsage({ documentId: 'a' }),
    () => session.remove({ ids: ['a'] }),
    () => session.removeByQuery(''),
    () => session.getStorageInfo(),
    () => session.requestFlush(),
    () => session.compact(),
    () => session.exportSnapshot(),
    async () => session.observe(() => {}),
  ];
  for (const call of calls) {
    await expect(call()).rejects.toMatchObject({ code: 'UNAVAILABLE', message: 'The session is closed' });
  }
});

test.for(['worker', 'inline'])('an idle session lets Node exit, but only after its calls (%s)', async (thread) => {
  const path = temporaryFolder();
  const program = runProgram(
    `import { openSession } from 'fondant-search';
     const session = await openSession({ database: 'notes', path: input.path, thread: input.thread });
     session.observe(() => {});
     session.setSchema({ schemas: [input.Note] });
     session.put(input.notes).then(() => console.log('stored'));`,
    { path, thread, Note, notes: notes(0, 20) },
  );
  expect(await program.nextLine()).toBe('stored');
  expect(await program.ended).toEqual([0, null]);
  expect(await (await closedLater(openGlobalSession({ path }))).search('').getCount()).toBe(20);
});
