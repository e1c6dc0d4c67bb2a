// The move from format 1 to format 2, which opening makes.
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { formatVersionOf } from '../storage/versions.js';
import { all } from '../support/results.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { CRASHES, FAILURES, sweepCrashes, sweepFailures } from './faults.js';
import { flush, reopen, Workload, write } from './workload.js';

const FOLDER = new URL(
  '../fixtures/format-1/stored/package-org%252eexample/database-%2543af%25c3%25a9/',
  import.meta.url,
);
const storedDisk = () =>
  new SimulatedDisk(readdirSync(FOLDER).map((name) => [name, new Uint8Array(readFileSync(new URL(name, FOLDER)))]));

const review = (id) => ({ schemaType: 'Review', id, creationTimestampMillis: 1, properties: { text: 'Runs dry' } });
const putReview = async (session, id = 'later') => (await session.put([review(id)])).checkSuccess();
const versionOn = (disk) => formatVersionOf(disk.files.get('manifest').shown);

async function stateOf(session) {
  const found = await all(session.search('', { rankingStrategy: 'usageCount' }));
  const documents = found.map(({ document, rankingSignal }) => [document.hashCode(), rankingSignal]);
  return JSON.stringify([await session.getSchema(), documents, await session.searchText('runs').getCount()]);
}

let workload;
beforeAll(async () => {
  const steps = [
    write('open', () => {}),
    write('put', (session) => putReview(session, 'first')),
    flush('flush', (session) => session.requestFlush()),
    reopen,
  ];
  workload = await Workload.record({ steps, disk: storedDisk(), stateOf });
});

test('opening migrates', async () => {
  const { disk } = await workload.runTo(1);
  expect([versionOn(storedDisk()), versionOn(disk)]).toEqual([1, 2]);
  expect(JSON.parse(workload.states[0])[1].length).toBe(4);
});

test.for(Object.keys(CRASHES))('%s at every operation leaves the whole database', (name) =>
  sweepCrashes(workload, name, putReview),
);

test.for(Object.keys(FAILURES))('%s at every operation loses nothing', (name) => sweepFailures(workload, name));

test('without room for the migration, the database is used in format 1 until there is', async () => {
  const errors = [];
  let disk = storedDisk();
  disk.capacity = disk.usedBytes + 2000;
  const session = await disk.openSession({}, { onError: ({ code }) => errors.push(code) });
  await putReview(session);
  const state = await stateOf(session);
  await session.close();
  expect([errors[0], versionOn(disk)]).toEqual(['OUT_OF_SPACE', 1]);
  disk = disk.afterPowerCut();
  expect(await stateOf(await disk.openSession())).toBe(state);
  expect(versionOn(disk)).toBe(2);
});
