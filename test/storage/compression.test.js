// Batches of 8 KiB and more are stored as compressed blocks.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { flipped } from '../support/bytes.js';
import { countOf, get, note, noteType, openNoteBook, openWith } from '../support/database.js';
import { databaseFolder, temporaryFolder } from '../support/folders.js';
import { notes, textNote } from '../support/notes.js';
import { Random } from '../support/random.js';
import { all } from '../support/results.js';
import { SimulatedDisk } from '../support/simulated-disk.js';

const Mixed = noteType({ text: { type: 'string' }, data: { type: 'bytes' } });
const WORDS = ['river', 'the ', 'of', ' ', '\0', '河流', 'ÿþ', '😀', 'aaaaaaaaaaaaaaaaaaaa', 'Straße', '\n'];

const noise = (random, length) => Uint8Array.from({ length }, () => random.int(0, 255));
const journalOf = (path) => join(databaseFolder(path), 'journal-a');

/** From a few bytes to past the long form of a field's header, with every byte value and the two reserved codes. */
function mixedProperties(random) {
  const length = random.int(0, random.chance(0.01) ? 30_000 : random.pick([2, 20, 300]));
  const kind = random.int(0, 9);
  if (kind === 0) return { data: noise(random, length) };
  if (kind === 1) return { data: new Uint8Array(length).fill(random.pick([0, 254, 255])) };
  return kind === 2 ? {} : { text: random.list(length, length, () => random.zipf(WORDS)).join('') };
}

/** Bytes are compared as text, which is much quicker. */
const asText = ({ text, data }) => `${text} ${data && Buffer.from(data).toString('base64')}`;

async function contentsOf(session) {
  const results = await all(session.search('', { resultCountPerPage: 5000 }));
  return new Map(results.map(({ document }) => [document.id, asText(document.properties)]));
}

test.for([1, 2, 3])('documents come back as they were put, wherever they are read from (seed %i)', async (seed) => {
  const random = new Random(seed);
  const path = temporaryFolder();
  const open = (options) => openWith([Mixed], { database: 'notes', ...options });
  const expected = new Map();
  const disk = await open({ path });
  const memory = await open();
  for (let round = 0; round < 25; round++) {
    const batch = random.list(1, random.pick([1, 30, 400]), () => [`${random.int(0, 9000)}`, mixedProperties(random)]);
    for (const [id, properties] of batch) expected.set(id, asText(properties));
    for (const session of [disk, memory]) (await session.put(batch.map((each) => note(...each)))).checkSuccess();
  }
  expect(await contentsOf(memory)).toEqual(expected);
  expect(await contentsOf(disk)).toEqual(expected);
  expect(await contentsOf(await open({ snapshot: await disk.exportSnapshot() }))).toEqual(expected);
  await disk.close();
  for (const step of [() => {}, () => rmSync(join(databaseFolder(path), 'index'))]) {
    step();
    const session = await open({ path });
    expect(await contentsOf(session)).toEqual(expected);
    await session.close();
  }
  await memory.compact();
  expect(await contentsOf(memory)).toEqual(expected);
});

test.for([65_500, 65_520, 65_528, 65_536, 5 << 20])('a text of %i bytes comes back whole', async (length) => {
  const session = await openWith([Mixed]);
  const text = 'the river of '.repeat(length).slice(0, length);
  await session.put([note('a', { text }), note('b', { text: 'after' })]);
  expect((await get(session, 'a')).properties.text === text).toBe(true);
  expect((await get(session, 'b')).properties.text).toBe('after');
});

describe('the journal', () => {
  async function journalBytes(documents) {
    const path = temporaryFolder();
    await (await openWith([Mixed], { path, database: 'notes' })).put(documents);
    return statSync(journalOf(path)).size;
  }
  const random = new Random(4);
  const texts = notes(0, 2000, { words: 200 }).map(({ id, properties: { text } }) => note(id, { text }));
  const textBytes = texts.reduce((sum, { properties }) => sum + properties.text.length, 0);
  const noises = Array.from({ length: 500 }, (_, id) => note(`${id}`, { data: noise(random, 1000) }));

  test('takes less than half of a text', async () => {
    expect(await journalBytes(texts)).toBeLessThan(textBytes / 2);
  });

  test('takes random bytes as they are, and compresses the text after them', async () => {
    // A document has 16 bytes of headers and id.
    expect(await journalBytes(noises)).toBeLessThan(500 * 1016 + 2000);
    expect(await journalBytes([...noises, ...texts, ...texts, ...texts])).toBeLessThan(500 * 1016 + textBytes * 2.5);
  });
});

test('damage in a block loses one document, and damage in its symbols none', async () => {
  const path = temporaryFolder();
  const before = await openNoteBook({ path });
  const start = statSync(journalOf(path)).size;
  await before.put(notes(0, 500, { words: 40 }));
  await before.close();
  const sound = readFileSync(journalOf(path));
  writeFileSync(journalOf(path), flipped(flipped(sound, start + 300), (start + sound.length) >> 1));
  const session = await openNoteBook({ path, recover: true });
  expect(session.recoveryReport.lostDocuments.length).toBe(1);
  expect(await countOf(session)).toBe(499);
});

test('a compaction leaves no symbol of what was removed', async () => {
  const disk = new SimulatedDisk();
  const session = await disk.openSession();
  await session.setSchema({ schemas: [Mixed] });
  const isOnDisk = () => [...disk.files.values()].some(({ shown }) => Buffer.from(shown).includes('zqx'));
  const ids = Array.from({ length: 100 }, (_, id) => `${id}`);
  await session.put(ids.map((id) => textNote(id, 'zqx '.repeat(50))));
  await session.put(ids.map((id) => textNote(`kept${id}`, 'river '.repeat(50))));
  expect(isOnDisk()).toBe(true);
  await session.remove({ ids });
  await session.compact();
  expect(isOnDisk()).toBe(false);
});
