import { describe, expect, test } from 'vitest';
import { Note, notes, stateOf, Tag, textNote } from '../support/notes.js';
import { Random } from '../support/random.js';
import { all, idsOf } from '../support/results.js';
import { SimulatedDisk } from '../support/simulated-disk.js';

test('a flush after a failed sync does not vouch for data that the system dropped', async () => {
  const disk = new SimulatedDisk();
  const session = await disk.openSession();
  await session.setSchema({ schemas: [Note] });
  await session.put(notes(0, 20));
  disk.onOperation = ({ kind }) => (kind === 'sync' ? { code: 'IO_ERROR', share: 0 } : undefined);
  await expect(session.requestFlush()).rejects.toMatchObject({ code: 'IO_ERROR' });
  await expect(session.put(notes(20, 1))).rejects.toMatchObject({ code: 'IO_ERROR' });
  disk.onOperation = () => undefined;
  await session.requestFlush();
  expect(await stateOf(await disk.afterPowerCut().openSession())).toBe(await stateOf(session));
});

test('a crash while a snapshot is stored leaves nothing or all of it', async () => {
  const source = await new SimulatedDisk().openSession();
  const empty = await stateOf(source);
  await source.setSchema({ schemas: [Note] });
  await source.put(notes(0, 40));
  const [snapshot, full] = [await source.exportSnapshot(), await stateOf(source)];
  const random = new Random(3);
  const disk = new SimulatedDisk();
  const crashes = [];
  disk.onOperation = () =>
    void crashes.push(
      disk.afterKill(),
      disk.afterPowerCut(() => random.chance(0.6)),
    );
  await (await disk.openSession({}, { snapshot })).close();
  expect(crashes.length).toBeGreaterThan(10);
  for (const crashed of crashes) {
    expect([empty, full]).toContain(await stateOf(await crashed.afterKill().openSession()));
    expect(await stateOf(await crashed.openSession({}, { snapshot }))).toBe(full);
  }
});

test('a full disk refuses writes, keeps the data readable, opens again, and takes writes once there is room', async () => {
  const disk = new SimulatedDisk();
  disk.capacity = 40_000;
  let session = await disk.openSession();
  await session.setSchema({ schemas: [Note] });
  let count = 0;
  const fill = async () => {
    for (; ; count += 10) await session.put(notes(count, 10));
  };
  await expect(fill()).rejects.toMatchObject({ code: 'OUT_OF_SPACE' });
  await expect(session.compact()).rejects.toMatchObject({ code: 'OUT_OF_SPACE' });
  const state = await stateOf(session);
  expect(count).toBeGreaterThan(100);
  expect(await session.search('').getCount()).toBe(count);
  await session.close();

  session = await disk.openSession();
  expect(await stateOf(session)).toBe(state);
  disk.capacity = Infinity;
  await session.put(notes(count, 10));
  expect(await session.search('').getCount()).toBe(count + 10);
});

test('opening, reading, setting the same schema and closing write nothing', async () => {
  const disk = new SimulatedDisk();
  let session = await disk.openSession();
  await session.setSchema({ schemas: [Note, Tag] });
  await session.put(notes(0, 50));
  await session.close();
  const before = disk.operationCount;
  session = await disk.openSession();
  await session.setSchema({ schemas: [Tag, Note] });
  await stateOf(session);
  await session.requestFlush();
  await session.close();
  expect(disk.operationCount).toBe(before);
});

test('a small write to a large database is one small append', async () => {
  const disk = new SimulatedDisk();
  const session = await disk.openSession();
  await session.setSchema({ schemas: [Note] });
  await session.put(notes(0, 5000));
  const [count, bytes] = [disk.operationCount, disk.usedBytes];
  await session.put([textNote('small', 'apple')]);
  expect(disk.operationCount).toBe(count + 1);
  expect(disk.usedBytes - bytes).toBeLessThan(256);
});

describe('a write that is sent again', () => {
  const writeId = { writer: 'tab', number: 1 };
  const usageOf = async (session) =>
    (await all(session.search('', { rankingStrategy: 'usageCount' }))).map(({ rankingSignal }) => rankingSignal);

  /** Opens sessions in which each request for `operation` is the same named write. */
  const naming = (operation) => (disk) =>
    disk.openSession({}, { rewrite: (request) => (request[operation] ? { ...request, writeId } : request) });

  test('applies once across a kill, a checkpoint and a compaction', async () => {
    const open = naming('reportUsage');
    let disk = new SimulatedDisk();
    let session = await open(disk);
    await session.setSchema({ schemas: [Note] });
    await session.put([textNote('a', 'apple')]);
    for (const between of [() => {}, () => session.close(), () => session.compact(), () => {}]) {
      await session.reportUsage({ documentId: 'a' });
      await session.reportUsage({ documentId: 'a' });
      expect(await usageOf(session)).toEqual([1]);
      await between();
      disk = disk.afterKill();
      session = await open(disk);
    }
  });

  test('gets its first answer, and does not undo a later write', async () => {
    const open = naming('remove');
    const disk = new SimulatedDisk();
    const session = await open(disk);
    await session.setSchema({ schemas: [Note] });
    await session.put([textNote('a', 'apple')]);
    await session.remove({ ids: ['a', 'b'] });
    await session.put([textNote('a', 'apple'), textNote('b', 'birch')]);
    await session.compact();

    const next = await open(disk.afterKill());
    const again = await next.remove({ ids: ['a', 'b'] });
    expect([[...again.successes.keys()], [...again.failures.keys()]]).toEqual([['a'], ['b']]);
    expect(idsOf(await all(next.search(''))).sort()).toEqual(['a', 'b']);
  });
});
