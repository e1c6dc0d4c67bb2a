// An index at its memory limit, where a put is refused or first has to compact.
import { beforeAll, expect, test } from 'vitest';
import { Note, wordyNote } from '../support/notes.js';
import { all, idsOf } from '../support/results.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { CRASHES, FAILURES, sweepCrashes, sweepFailures } from './faults.js';
import { range } from './sample.js';
import { flush, reopen, Workload, write } from './workload.js';

const options = { maxMemoryBytes: 1 << 20 };
/** The counts below are for one term a word. Digits would give each word parts, so letters stand for them. */
function withoutParts({ properties, ...note }) {
  return {
    ...note,
    properties: { ...properties, text: properties.text.replace(/\d/g, (digit) => 'abcdefghij'[digit]) },
  };
}
const wordyNotes = (first, count) => range(count).map((i) => withoutParts(wordyNote(first + i)));
const stateOf = async (session) =>
  idsOf(
    await all(session.search('w', { rankingStrategy: 'none', resultCountPerPage: 1000, projections: { '*': [] } })),
  ).join();

const isFull = (error) => error.code === 'OUT_OF_SPACE' && error.message.includes('maxMemoryBytes');

/** Filled without a limit, so that it is past the limit however it is loaded. */
async function overfullDisk() {
  const disk = new SimulatedDisk();
  const session = await disk.openSession();
  await session.setSchema({ schemas: [Note] });
  await session.put(wordyNotes(0, 375));
  await session.close();
  return disk.afterKill();
}

let workload;
beforeAll(async () => {
  const steps = [
    write('put in vain', (session) => expect(session.put(wordyNotes(1000, 5))).rejects.toSatisfy(isFull)),
    write('remove too few to make compaction due', (session) => session.remove({ ids: range(125).map(String) })),
    write('put into their room', (session) => session.put(wordyNotes(1000, 5))),
    flush('flush', (session) => session.requestFlush()),
    reopen,
  ];
  workload = await Workload.record({ steps, disk: await overfullDisk(), options, stateOf });
});

test('the put that finds room compacts first', () => {
  const rewriting = workload.operations.filter(({ name, kind }) => name === 'journal-b' && kind === 'sync');
  expect(rewriting[0].step).toBe(2);
});

test.for(Object.keys(CRASHES))('%s at every operation leaves a database that opens and takes removals', (name) =>
  sweepCrashes(workload, name, (session) => session.remove({ ids: ['299'] })),
);

test.for(Object.keys(FAILURES))('%s at every operation loses nothing', (name) => sweepFailures(workload, name));
