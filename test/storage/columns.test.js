// What goes on while a column is filled from the stored documents.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { get, note, noteType, openWith } from '../support/database.js';
import { expectFailure } from '../support/errors.js';
import { databaseFolder, temporaryFolder } from '../support/folders.js';

const COUNT = 12_000;
const Maker = { schemaType: 'Maker', properties: { name: { type: 'string' } } };
const properties = {
  colour: { type: 'string' },
  size: { type: 'long' },
  filler: { type: 'string' },
  maker: { type: 'document', schemaType: 'Maker' },
};
const SCHEMAS = [Maker, noteType(properties)];
const item = (i) =>
  note(`${i}`, {
    colour: ['red', 'red', 'blue'][i % 3],
    size: -i,
    // One is larger than a step reads.
    filler: `filler ${i} `.repeat(i === 5000 ? 100_000 : 15),
    maker: i % 4 ? undefined : { schemaType: 'Maker', properties: { name: 'acme' } },
  });

async function openItems(options) {
  const session = await openWith(SCHEMAS, options);
  (await session.put(Array.from({ length: COUNT }, (_, i) => item(i)))).checkSuccess();
  // Each step then uses up its slice, however fast the machine is.
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => ++now * 100);
  onTestFinished(() => clock.mockRestore());
  return session;
}

async function countsOf(session, path) {
  const facets = await session.search('').getFacets([path]);
  return Object.fromEntries(facets[path].map(({ value, count }) => [value, count]));
}

const COLOURS = { red: 8000, blue: 4000 };
const nextTask = () => new Promise(setImmediate);

describe.for(['memory', 'a folder'])('in %s', (place) => {
  const open = () => openItems(place === 'memory' ? {} : { path: temporaryFolder() });

  test('reads and writes are answered meanwhile, and the column has them all', async () => {
    const session = await open();
    let isDone = false;
    const counting = countsOf(session, 'colour').finally(() => {
      isDone = true;
    });
    let rounds = 0;
    for (; !isDone; rounds++) {
      await session.put([note(`${rounds * 3}`, { colour: 'green' })]);
      expect((await get(session, '1')).id).toBe('1');
      await nextTask();
    }
    expect(rounds).toBeGreaterThan(2);
    const { red, green = 0 } = await counting;
    expect(red + green).toBe(COLOURS.red);
    expect(await countsOf(session, 'colour')).toEqual({ ...COLOURS, red: COLOURS.red - rounds, green: rounds });
  });

  test('reads that want the same and other columns each get their whole answer', async () => {
    const session = await open();
    const first = countsOf(session, 'colour');
    await nextTask();
    const others = [
      countsOf(session, 'colour'),
      countsOf(session, 'maker.name'),
      session.search('NOT hasProperty("maker")').getCount(),
      session
        .search('', { sortBy: [{ path: 'size' }] })
        .getNextPage()
        .then(([{ document }]) => document.id),
    ];
    expect(await Promise.all([first, ...others])).toEqual([COLOURS, COLOURS, { acme: 3000 }, 9000, '11999']);
  });

  test('a removal by a column that is half filled sees all of it', async () => {
    const session = await open();
    const counting = session.search('hasProperty("maker")').getCount();
    await nextTask();
    await session.removeByQuery('NOT hasProperty("maker")');
    expect([await counting, await session.search('').getCount()]).toEqual([3000, 3000]);
  });

  test('a compaction, a new schema or closing does not disturb the read', async () => {
    const session = await open();
    const compacting = session.compact();
    let isCompacted = false;
    compacting.then(() => {
      isCompacted = true;
    });
    for (; !isCompacted; await nextTask()) expect(await countsOf(session, 'colour')).toEqual(COLOURS);
    const indexed = noteType({ ...properties, colour: { type: 'string', indexing: 'exactTerms' } });
    const [makers] = await Promise.all([
      countsOf(session, 'maker.name'),
      session.setSchema({ schemas: [Maker, indexed] }),
    ]);
    expect(makers).toEqual({ acme: 3000 });
    const [present] = await Promise.all([session.search('hasProperty("size")').getCount(), session.close()]);
    expect(present).toBe(COUNT);
  });
});

test('a damaged document fails the read, until it is removed', async () => {
  const path = temporaryFolder();
  const writer = await openItems({ path });
  await writer.put([note('marked', { colour: 'marker' })]);
  await writer.put([note('last', {})]);
  await writer.close();
  const file = join(databaseFolder(path, 'test'), 'journal-a');
  const bytes = readFileSync(file);
  bytes[bytes.indexOf('marker')] ^= 1;
  writeFileSync(file, bytes);
  const session = await openWith(undefined, { path });
  for (let attempt = 0; attempt < 2; attempt++)
    await expectFailure(countsOf(session, 'colour'), 'IO_ERROR', /"marked"/);
  await session.remove({ ids: ['marked'] });
  expect(await countsOf(session, 'colour')).toEqual(COLOURS);
});
