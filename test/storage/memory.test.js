import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { openGlobalSession } from 'fondant-search';
import { expect, test } from 'vitest';
import { watchMemories } from '../support/cores.js';
import { closedLater, countOf, note, noteType, openNoteBook, openWith, TEXT } from '../support/database.js';
import { expectFailure } from '../support/errors.js';
import { temporaryFolder } from '../support/folders.js';
import { notes, textNote, wordyNote } from '../support/notes.js';
import { runProgram } from '../support/programs.js';
import { all, allIdsOf, idsOf } from '../support/results.js';

const MIB = 1 << 20;
const times = (count, make, first = 0) => Array.from({ length: count }, (_, i) => make(first + i));

const EVERYTHING = noteType({
  text: { ...TEXT, language: 'en' },
  number: { type: 'long', indexing: 'range' },
  meaning: { type: 'embedding', indexing: 'similarity' },
});
const meaning = { values: new Float32Array(384).fill(1), modelSignature: 'model' };
const KINDS = {
  words: (number) => ({ number, text: times(30, (word) => `w${(number * word) % 20_011}`).join(' ') }),
  numbers: (number) => ({ number }),
  vectors: (number) => ({ number, meaning }),
};

/** Puts until a put is refused, and returns how many documents were stored. */
async function fill(session, make, batchSize = 50) {
  for (let count = 0; ; count += batchSize) {
    const error = await session.put(times(batchSize, make, count)).then(
      () => undefined,
      (refusal) => refusal,
    );
    if (!error) continue;
    expect(error).toMatchObject({ code: 'OUT_OF_SPACE', message: expect.stringContaining('maxMemoryBytes') });
    return count;
  }
}

test.for(['on disk', 'in memory'])(
  'past maxMemoryBytes %s, puts get OUT_OF_SPACE and all stays usable',
  async (where) => {
    const path = where === 'on disk' ? temporaryFolder() : undefined;
    const session = await openNoteBook({ path, maxMemoryBytes: 4 << 20 });
    let count = 0;
    const fill = async () => {
      for (; count < 20_000; count += 50) await session.put(Array.from({ length: 50 }, (_, i) => wordyNote(count + i)));
    };
    await expect(fill()).rejects.toMatchObject({ code: 'OUT_OF_SPACE' });
    expect(count).toBeGreaterThan(0);
    expect(await session.search('').getCount()).toBe(count);
    expect(idsOf(await all(session.search(`w${count - 1}x99`)))).toEqual([`${count - 1}`]);
    expect(await session.search(`w${count}x0`).getCount()).toBe(0);

    await session.removeByQuery('');
    await session.put([wordyNote(0)]);
    if (path) await session.close();
    expect(await (path ? await openNoteBook({ path }) : session).search('').getCount()).toBe(1);
  },
);

test.for(Object.keys(KINDS))(
  'an index of %s stays within its limit, refuses without a reload, and regains room',
  async (kind) => {
    const memories = watchMemories();
    const session = await openWith([EVERYTHING], { maxMemoryBytes: 8 * MIB });
    const make = (number) => note(`${number}`, KINDS[kind](number));
    const count = await fill(session, make);
    for (const _ of times(3, () => {}))
      await expectFailure(session.put(times(50, make, count)), 'OUT_OF_SPACE', 'no room');
    expect(await countOf(session)).toBe(count);
    expect(memories.length).toBe(2);
    expect(memories[1].buffer.byteLength / MIB).toSatisfy((size) => size > 6 && size <= 8);

    await session.removeByQuery(`number < ${Math.floor(count * 0.15)}`);
    for (let added = 0; added < count * 0.05; added += 50)
      (await session.put(times(50, make, count + added))).checkSuccess();
    expect(Math.max(...memories.map(({ buffer }) => buffer.byteLength))).toBeLessThanOrEqual(8 * MIB);
  },
);

test.for([4, 6, 6.25, 7.75])(
  'with a limit of %d MiB, a compaction does not use up the room that it frees',
  async (size) => {
    const session = await openWith([EVERYTHING], { maxMemoryBytes: size * MIB });
    const make = (number) => note(`${number}`, KINDS.words(number));
    const count = await fill(session, make);
    await session.removeByQuery(`number < ${Math.floor(count * 0.15)}`);
    expect(await fill(session, (number) => make(count + number))).toBeGreaterThan(count * 0.05);
  },
);

test.for(['worker', 'inline'])(
  'a long put that fails leaves its first documents and no others (%s)',
  async (thread) => {
    const session = await openNoteBook({ thread, maxMemoryBytes: 6 * MIB });
    // The short notes at the end would fit.
    const documents = [...times(8000, wordyNote), ...notes(0, 10)];
    const { code, message } = await session.put(documents).catch((error) => error);
    const stored = await allIdsOf(
      session.search('', { rankingStrategy: 'none', order: 'ascending', resultCountPerPage: 5000 }),
    );
    expect(stored.length).toBeGreaterThan(0);
    expect(stored).toEqual(documents.slice(0, stored.length).map(({ id }) => id));
    expect([code, message]).toEqual([
      'OUT_OF_SPACE',
      expect.stringContaining(`${stored.length} documents of this put`),
    ]);
  },
);

test.for(['worker', 'inline'])(
  'the parts that are under way behind one that fails are not stored (%s)',
  async (thread) => {
    const session = await openNoteBook({ thread, maxMemoryBytes: 8 * MIB });
    const blanks = times(8, (index) => textNote(`blank${index}`, ' '.repeat(128 << 10)));
    const tooLarge = textNote('large', times(500_000, (index) => `w${index}`).join(' '));
    await expectFailure(session.put([...blanks, tooLarge, ...notes(0, 10)]), 'OUT_OF_SPACE', '8 documents of this put');
    expect(await countOf(session)).toBe(8);
  },
);

test('a limit holds for the whole database, and ends with its session', async () => {
  const path = temporaryFolder();
  const other = await openNoteBook({ path });
  const limited = await openNoteBook({ path, maxMemoryBytes: 2 * MIB });
  const count = await fill(other, wordyNote, 20);
  await limited.close();
  (await other.put(times(2000, wordyNote, count))).checkSuccess();
});

test('an index that is over the limit opens, is read and loses documents', async () => {
  const path = temporaryFolder();
  const before = await openNoteBook({ path });
  await before.put(times(2000, wordyNote));
  await before.close();
  const session = await openNoteBook({ path, maxMemoryBytes: MIB });
  await expectFailure(session.put([wordyNote(2000)]), 'OUT_OF_SPACE', 'no room');
  (await session.remove({ ids: ['7'] })).checkSuccess();
  await session.compact();
  expect([await countOf(session), await countOf(session, 'w1999x99')]).toEqual([1999, 1]);
});

// A scale model: 16 MiB of address space stand for 4 GiB.
test.for([14 * MIB, undefined])(
  'a full address space leaves a database that opens again (limit: %s)',
  async (limit) => {
    const path = temporaryFolder();
    const run = (source) =>
      runProgram(
        `import { setFlagsFromString } from 'node:v8';
       import { rmSync } from 'node:fs';
       import { openSession } from 'fondant-search';
       import { Note, wordyNote } from './test/support/notes.js';
       setFlagsFromString('--wasm-max-mem-pages=256');
       const open = (options) => openSession({ database: 'notes', path: input.path, thread: 'inline', ...options });
       ${source}`,
        { path, limit },
      );
    const writer = run(`
    const session = await open({ maxMemoryBytes: input.limit });
    await session.setSchema({ schemas: [Note] });
    let count = 0;
    for (let refusals = 0; refusals < 3; ) {
      const put = session.put(Array.from({ length: 50 }, (_, i) => wordyNote(count + i)));
      await put.then(() => { count += 50; }, (error) => { refusals += error.code === 'OUT_OF_SPACE'; });
    }
    console.log(count, await session.search('w1').getCount() > 0 && await session.search('').getCount());`);
    const [stored, counted] = (await writer.nextLine()).split(' ').map(Number);
    await writer.ended;
    expect(stored).toBeGreaterThan(2000);
    expect(counted).toBe(stored);

    const reader = run(`
    for (const recover of [false, false, true]) {
      const session = await open({ recover });
      await session.remove({ ids: ['1'] });
      console.log(await session.search('').getCount());
      await session.close();
      rmSync(input.path + '/package-app/database-notes/index');
    }`);
    for (const _ of [1, 2, 3]) expect(await reader.nextLine()).toBe(`${stored - 1}`);
  },
);

test.runIf(process.platform === 'linux')('a database holds no file once its last session has closed', async () => {
  const path = temporaryFolder();
  const targetOf = (link) => (existsSync(link) ? readlinkSync(link) : '');
  const openFiles = () =>
    readdirSync('/proc/self/fd').filter((fd) => targetOf(`/proc/self/fd/${fd}`).startsWith(path)).length;
  await openNoteBook({ path });
  const before = openFiles();
  for (const database of times(20, String)) {
    const [first, second] = [await openNoteBook({ path, database }), await openNoteBook({ path, database })];
    await first.close();
    await second.put(notes(0, 1));
    await second.close();
  }
  expect(openFiles()).toBe(before);
  const everything = await closedLater(openGlobalSession({ path }));
  expect(await countOf(everything)).toBe(20);
  await everything.close();
  expect(openFiles()).toBe(before);
});
