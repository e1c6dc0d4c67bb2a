import { beforeAll, describe, expect, test } from 'vitest';
import { Note, notes, stateOf, textNote } from '../support/notes.js';
import { Random } from '../support/random.js';
import { all, idsOf } from '../support/results.js';
import { SimulatedDisk } from '../support/simulated-disk.js';

const Tag = { schemaType: 'Tag', properties: { name: { type: 'string' } } };
const withText = (text) => ({ ...Note, properties: { ...Note.properties, text } });
const exactNote = withText({ type: 'string', indexing: 'exactTerms' });
const requiredNote = withText({ type: 'string', indexing: 'prefixes', cardinality: 'required' });
const onUpgrade = (_from, _to, { id, properties }) => textNote(id, `${properties.text} cedar`);

const write = (name, run) => ({ name, run });
/** A step after which everything so far must survive a power cut. */
const flush = (name, run) => ({ name, run, isDurable: true });
const reopen = { name: 'close and open', isDurable: true };

const WORKLOAD = [
  write('set the schema', (s) => s.setSchema({ schemas: [Note] })),
  write('put', (s) => s.put(notes(0, 12))),
  write('put more', (s) => s.put(notes(12, 12))),
  flush('flush', (s) => s.requestFlush()),
  write('replace', (s) => s.put(notes(3, 8, { seed: 1 }))),
  write('remove', (s) => s.remove({ ids: ['n1', 'n4'] })),
  write('report usage', (s) => s.reportUsage({ documentId: 'n2', usageTimestampMillis: 5 })),
  write('add a type', (s) => s.setSchema({ schemas: [Note, Tag] })),
  write('put after it', (s) => s.put(notes(24, 10))),
  reopen,
  write('put after a checkpoint', (s) => s.put(notes(34, 10))),
  write('change the indexing', (s) => s.setSchema({ schemas: [exactNote, Tag] })),
  write('remove by query', (s) => s.removeByQuery('stars == 2')),
  write('migrate', (s) =>
    s.setSchema({ schemas: [requiredNote, Tag], version: 2, migrators: { Note: { onUpgrade } } }),
  ),
  reopen,
  write('put a long note', (s) => s.put([textNote('long', `apple ${'-'.repeat(140_000)}`)])),
  write('remove it, which makes compaction due', (s) => s.remove({ ids: ['long'] })),
  write('put after compaction', (s) => s.put(notes(44, 10))),
  flush('flush again', (s) => s.requestFlush()),
  write('remove again', (s) => s.remove({ ids: ['n44'] })),
  write('compact', (s) => s.compact()),
  write('put last', (s) => s.put(notes(54, 6))),
  reopen,
];

/** Takes a database through the workload, and knows which states a crash may leave. */
class Run {
  /** Starts after `done` steps, on the disk that they left. */
  constructor(done = 0, disk = new SimulatedDisk()) {
    this.done = this.durable = done;
    this.disk = disk;
  }

  /** A run that is about to take the step of `operation`, begun at the last close before it. */
  static async before(operation) {
    const { done, disk, operationCount } = closings.findLast(({ done }) => done <= operation.step);
    const run = new Run(done, Object.assign(disk.afterKill(), { operationCount }));
    while (run.done < operation.step) await run.step();
    return run;
  }

  async step() {
    const { run, isDurable } = WORKLOAD[this.done];
    const session = await this.open();
    if (run) await run(session);
    else {
      this.session = undefined;
      await session.close();
    }
    this.done++;
    if (isDurable) this.durable = this.done;
  }

  async open() {
    this.session ??= await this.disk.openSession();
    return this.session;
  }
}

/** The state after each number of steps, and each operation that the disk saw with the step that it was part of. */
const states = [];
const operations = [];
const closings = [{ done: 0, disk: new SimulatedDisk(), operationCount: 0 }];

beforeAll(async () => {
  const run = new Run();
  run.disk.onOperation = (operation) => void operations.push({ ...operation, step: run.done });
  states.push(await stateOf(await run.open()));
  for (const _ of WORKLOAD) {
    await run.step();
    const { done, disk } = run;
    if (!run.session) closings.push({ done, disk: disk.afterKill(), operationCount: disk.operationCount });
    states.push(await stateOf(await run.open()));
  }
});

const placeOf = ({ number, kind, name, step }) =>
  `operation ${number}, ${kind} of ${name}, in "${WORKLOAD[step].name}"`;

/** Opens the disk, which must hold the state after `least` to `most` steps. */
async function expectState(disk, least, most, place) {
  const session = await disk.openSession().catch((error) => expect.unreachable(`${place}: ${error.message}`));
  expect(states.slice(least, most + 1), place).toContain(await stateOf(session));
  return session;
}

test('the workload reaches every kind of operation on every file', () => {
  const seen = new Set(operations.map(({ kind, name }) => `${kind} ${name}`));
  for (const name of ['journal-a', 'journal-b']) {
    for (const kind of ['write', 'truncate', 'sync']) expect(seen).toContain(`${kind} ${name}`);
  }
  for (const other of ['write manifest', 'sync manifest', 'write index', 'truncate index'])
    expect(seen).toContain(other);
  const compacting = WORKLOAD.findIndex(({ name }) => name.includes('makes compaction due'));
  expect(operations.some(({ step, kind }) => step === compacting && kind === 'truncate')).toBe(true);
});

describe('a crash at every operation', () => {
  const random = new Random(1);
  test.for([
    ['a killed process', (disk) => disk.afterKill(), 'done'],
    ['a power cut that loses all unsynced sectors', (disk) => disk.afterPowerCut(), 'durable'],
    ['a power cut that keeps some of them', (disk) => disk.afterPowerCut(() => random.chance(0.75)), 'durable'],
  ])('%s leaves all that was promised, and a database that can be written', async ([, crash, promised]) => {
    const run = new Run();
    const crashes = [];
    run.disk.onOperation = (operation) => {
      crashes.push({ disk: crash(run.disk), least: run[promised], step: run.done, operation });
    };
    for (const _ of WORKLOAD) await run.step();
    await expectState(crash(run.disk), run.done, run.done, 'at the end');

    for (const { disk, least, step, operation } of crashes) {
      const place = placeOf({ ...operation, step });
      const session = await expectState(disk, least, step + 1, place);
      if ((await session.getSchema()).version === 0) await session.setSchema({ schemas: [Note] });
      (await session.put([textNote('later', 'apple')])).checkSuccess();
      await session.requestFlush();
      expect(await stateOf(await disk.afterPowerCut().openSession()), place).toBe(await stateOf(session));
    }
  });
});

describe('a failure at every operation', () => {
  const ANY = ['write', 'truncate', 'sync'];
  test.for([
    ['an error that does nothing', { code: 'IO_ERROR', share: 0 }, ANY, false],
    ['an error after the work was done', { code: 'IO_ERROR', share: 1 }, ['write', 'sync'], false],
    ['a full disk that tears a write', { code: 'OUT_OF_SPACE', share: 0.6 }, ['write'], false],
    ['a disk that goes on failing', { code: 'IO_ERROR', share: 0.3 }, ANY, true],
  ])('%s fails one call at most, and the session carries on', async ([, fault, kinds, isLasting]) => {
    const random = new Random(2);
    for (const operation of operations.filter(({ kind }) => kinds.includes(kind))) {
      const place = placeOf(operation);
      const run = await Run.before(operation);
      run.disk.onOperation = ({ number }) =>
        number === operation.number || (isLasting && number > operation.number) ? fault : undefined;
      const failure = await run.step().catch((error) => error);
      expect(run.disk.operationCount, place).toBeGreaterThan(operation.number);
      if (failure)
        expect(failure, place).toMatchObject({ code: fault.code, message: expect.stringMatching(/^Cannot /) });

      // A call that failed changed nothing. Only if the disk never let it be undone may it show after a crash.
      const most = run.done + Number(Boolean(failure) && isLasting);
      await expectState(run.disk.afterKill(), run.done, most, place);
      const afterCut = run.disk.afterPowerCut(() => random.chance(0.5));
      await expectState(afterCut, run.durable, most, place);
      if (run.session) expect(await stateOf(run.session), place).toBe(states[run.done]);

      run.disk.onOperation = () => undefined;
      // The system may show an engine data that an earlier one failed to sync, and nothing can tell it so.
      if (failure && !run.session) run.disk = run.disk.afterKill();
      while (run.durable <= operation.step) await run.step();
      await expectState(run.disk.afterPowerCut(), run.done, run.done, place);
    }
  });
});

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
