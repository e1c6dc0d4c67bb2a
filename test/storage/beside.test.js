// Upkeep that small writes make due runs beside them. Here it pauses after every step, so that writes fall between.
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { flipped } from '../support/bytes.js';
import { watchMemories } from '../support/cores.js';
import { countOf, openNoteBook } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';
import { Note, notes, stateOf, textNote, wordyNote } from '../support/notes.js';
import { Random } from '../support/random.js';
import { SimulatedDisk } from '../support/simulated-disk.js';

const nextTask = () => new Promise(setImmediate);

beforeEach(() => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => 5 * now++);
  return () => clock.mockRestore();
});

/** A write of each kind in turn. Each changes what `stateOf` tells. */
function smallWrite(session, round) {
  const id = `n${round}`;
  if (round % 4 === 0) return session.reportUsage({ documentId: id, usageTimestampMillis: round });
  if (round % 4 === 1) return session.remove({ ids: [id] });
  return session.put(round % 4 === 2 ? [textNote(id, 'apple cedar')] : notes(10_000 + round * 150, 150));
}

const Blob = { schemaType: 'Blob', properties: { data: { type: 'bytes' } } };
const random = new Random(7);
const data = Uint8Array.from({ length: 100_000 }, () => random.int(0, 255));
const blob = (id) => ({ schemaType: 'Blob', id: `b${id}`, properties: { data } });

/** What `stateOf` tells of the notes alone, which is much quicker. */
const stateOfNotes = (session) =>
  stateOf({
    getSchema: () => session.getSchema(),
    search: (query, spec) => session.search(query, { ...spec, filterSchemas: ['Note'] }),
  });

/** Each makes its upkeep due by small writes. `file` is the one that the upkeep writes. */
const UPKEEP = {
  checkpoint: { file: 'index', blobCount: 40, approach: (session, step) => session.put([blob(100 + step)]) },
  compaction: { file: 'journal-b', blobCount: 6, approach: (session, step) => session.remove({ ids: [`b${step}`] }) },
};

describe.for(Object.keys(UPKEEP))('a %s', (kind) => {
  const { file, blobCount, approach } = UPKEEP[kind];

  /** Returns as soon as the upkeep has begun. `onOperation` sees all of its operations. */
  async function begun(onOperation = () => {}, states = []) {
    const errors = [];
    const disk = new SimulatedDisk();
    const session = await disk.openSession({}, { onError: (error) => errors.push(error.message) });
    onTestFinished(() => session.close());
    await session.setSchema({ schemas: [Note, Blob] });
    await session.put(notes(0, 200));
    for (let id = 0; id < blobCount; id++) await session.put([blob(id)]);
    await session.requestFlush();
    let hasBegun = false;
    disk.onOperation = (operation) => {
      hasBegun ||= operation.name === file || operation.kind === 'sync';
      return hasBegun ? onOperation(operation, disk) : undefined;
    };
    states.push(await stateOfNotes(session));
    for (let step = 0; !hasBegun; step++) {
      await approach(session, step);
      states.push(await stateOfNotes(session));
    }
    return { disk, session, errors };
  }

  async function writeOn(session, states = []) {
    for (let round = 0; round < 16; round++) {
      await smallWrite(session, round);
      states.push(await stateOfNotes(session));
      for (let task = 0; task < 8; task++) await nextTask();
    }
    return states;
  }

  test('is overtaken by writes, and a crash at any of its operations leaves them in order', async () => {
    const [states, crashes] = [[], []];
    const { disk, session, errors } = await begun(({ name, kind }, now) => {
      const [done, cut] = [states.length - 1, now.afterPowerCut(() => random.chance(0.99))];
      crashes.push({ name, kind, done, killed: now.afterKill(), cut });
    }, states);
    const first = states.length;
    await writeOn(session, states);
    disk.onOperation = () => undefined;
    const own = crashes.filter(({ name, kind }) => name === file && kind === 'write');
    expect(own.some(({ done }) => done > first)).toBe(true);
    for (const { done, killed, cut } of crashes) {
      expect(states.slice(done, done + 2)).toContain(await stateOfNotes(await killed.openSession()));
      expect(states.slice(0, done + 2)).toContain(await stateOfNotes(await cut.openSession()));
    }
    expect(errors).toEqual([]);
  });

  test.for([0, 1, 2, 3, 4])('that fails at its operation %i loses no write', async (failing) => {
    let count = 0;
    const { disk, session, errors } = await begun(({ name, kind }) => {
      const isOwn = name !== 'journal-a' || kind === 'sync';
      return isOwn && count++ === failing ? { code: 'IO_ERROR', share: 0 } : undefined;
    });
    const states = await writeOn(session);
    await session.requestFlush();
    expect(errors).toEqual([expect.stringMatching(/^Cannot /)]);
    expect(await stateOfNotes(await disk.afterPowerCut().openSession())).toBe(states.at(-1));
  });

  test.runIf(kind === 'checkpoint')('holds the index as it was when it began', async () => {
    const { disk, session } = await begun();
    const states = await writeOn(session);
    for (let task = 0; task < 200; task++) await nextTask();
    // Only the checkpoint can hide damage to the first record.
    const files = new Map([...disk.files].map(([name, { shown }]) => [name, shown]));
    files.set('journal-a', flipped(files.get('journal-a'), 4));
    expect(await stateOfNotes(await new SimulatedDisk(files).openSession())).toBe(states.at(-1));
  });
});

describe('the move to a smaller memory', () => {
  const WORDY = Array.from({ length: 4000 }, (_, id) => wordyNote(id));
  const sizeOf = (memory) => memory.buffer.byteLength;

  test('follows a large put', async () => {
    const memories = watchMemories();
    const session = await openNoteBook();
    await session.put(WORDY);
    expect(memories.length).toBe(3);
    expect(sizeOf(memories[2])).toBeLessThan(sizeOf(memories[1]) * 0.75);
    expect(await countOf(session, 'w3999x99')).toBe(1);
  });

  test('takes along the writes that come meanwhile', async () => {
    const memories = watchMemories();
    const path = temporaryFolder();
    const [session, writer] = [await openNoteBook({ path }), await openNoteBook({ path })];
    await writer.put(notes(0, 600));
    let isDone = false;
    const putting = session.put(WORDY).finally(() => {
      isDone = true;
    });
    while (memories.length < 3) await nextTask();
    let rounds = 0;
    for (; !isDone; await nextTask()) await smallWrite(writer, rounds++);
    await putting;
    expect(rounds).toBeGreaterThan(4);

    const plain = await openNoteBook();
    await plain.put([...notes(0, 600), ...WORDY]);
    for (let round = 0; round < rounds; round++) await smallWrite(plain, round);
    expect(await stateOf(session)).toBe(await stateOf(plain));
  });
});
