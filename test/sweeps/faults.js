// Crashes and failures at every operation of any workload. faults.test.js shows the use.
import { expect } from 'vitest';
import { Note, textNote } from '../support/notes.js';
import { Random } from '../support/random.js';
import { sample } from './sample.js';

const SAMPLED_CRASHES = 20;
const SAMPLED_FAILURES = 20;

/** `promised` names the count of a run's steps that must be left. */
export const CRASHES = {
  'a killed process': { crash: (disk) => disk.afterKill(), promised: 'done' },
  'a power cut that loses all unsynced sectors': { crash: (disk) => disk.afterPowerCut(), promised: 'durable' },
  'a power cut that keeps some of them': {
    crash: (disk, random) => disk.afterPowerCut(() => random.chance(0.75)),
    promised: 'durable',
  },
};

const ANY = ['write', 'truncate', 'sync'];

export const FAILURES = {
  'an error that does nothing': { fault: { code: 'IO_ERROR', share: 0 }, kinds: ANY },
  'an error after the work was done': { fault: { code: 'IO_ERROR', share: 1 }, kinds: ['write', 'sync'] },
  'a full disk that tears a write': { fault: { code: 'OUT_OF_SPACE', share: 0.6 }, kinds: ['write'] },
  'a disk that goes on failing': { fault: { code: 'IO_ERROR', share: 0.3 }, kinds: ANY, isLasting: true },
};

async function putNote(session) {
  if ((await session.getSchema()).version === 0) await session.setSchema({ schemas: [Note] });
  (await session.put([textNote('later', 'apple')])).checkSuccess();
}

/** Each crash must leave all that was promised, and a database in which `writeMore` works and lasts. */
export async function sweepCrashes(workload, name, writeMore = putNote) {
  const { crash, promised } = CRASHES[name];
  const seed = Object.keys(CRASHES).indexOf(name);
  const { steps, operations, options, stateOf } = workload;
  const random = new Random(1);
  const chosen = new Set(sample(operations, SAMPLED_CRASHES, seed).map(({ number }) => number));
  const run = await workload.runTo(0);
  const crashes = [];
  run.disk.onOperation = (operation) => {
    if (!chosen.has(operation.number)) return;
    crashes.push({ disk: crash(run.disk, random), least: run[promised], step: run.done, operation });
  };
  for (const _ of steps) await run.step();
  expect(run.disk.operationCount).toBe(operations.length);
  await workload.expectState(crash(run.disk, random), run.done, run.done, 'at the end');

  for (const { disk, least, step, operation } of crashes) {
    const place = workload.placeOf({ ...operation, step });
    const session = await workload.expectState(disk, least, step + 1, place);
    await writeMore(session);
    await session.requestFlush();
    expect(await stateOf(await disk.afterPowerCut().openSession(options)), place).toBe(await stateOf(session));
  }
}

/** Each failure may fail one call at most, and the session must carry on. */
export async function sweepFailures(workload, name) {
  const { fault, kinds, isLasting = false } = FAILURES[name];
  const seed = Object.keys(FAILURES).indexOf(name);
  const random = new Random(2);
  const operations = workload.operations.filter(({ kind }) => kinds.includes(kind));
  for (const operation of sample(operations, SAMPLED_FAILURES, seed)) {
    const place = workload.placeOf(operation);
    const run = await workload.runTo(operation.step);
    run.disk.onOperation = ({ number }) =>
      number === operation.number || (isLasting && number > operation.number) ? fault : undefined;
    const failure = await run.step().catch((error) => error);
    expect(run.disk.operationCount, place).toBeGreaterThan(operation.number);
    if (failure) expect(failure, place).toMatchObject({ code: fault.code, message: expect.stringMatching(/^Cannot /) });

    // A call that failed changed nothing. Only if the disk never let it be undone may it show after a crash.
    const most = run.done + Number(Boolean(failure) && isLasting);
    await workload.expectState(run.disk.afterKill(), run.done, most, place);
    const afterCut = run.disk.afterPowerCut(() => random.chance(0.5));
    await workload.expectState(afterCut, run.durable, most, place);
    if (run.session) expect(await workload.stateOf(run.session), place).toBe(workload.states[run.done]);

    run.disk.onOperation = () => undefined;
    // The system may show an engine data that an earlier one failed to sync, and nothing can tell it so.
    if (failure && !run.session) run.disk = run.disk.afterKill();
    while (run.durable <= operation.step) await run.step();
    await workload.expectState(run.disk.afterPowerCut(), run.done, run.done, place);
  }
}
