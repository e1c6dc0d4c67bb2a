import { beforeAll, describe, expect, test } from 'vitest';
import { flipped } from '../support/bytes.js';
import { Note, notes, stateOf } from '../support/notes.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { DAMAGES, isReported, sweepDamage, withoutIndex } from './damage.js';
import { range, sample } from './sample.js';

/** A cleanly closed database whose journal has every kind of record: some under the checkpoint, and some after it. */
async function storedDatabase(words) {
  const disk = new SimulatedDisk();
  let session = await disk.openSession();
  await session.setSchema({ schemas: [Note] });
  await session.put(notes(0, 6, { words }));
  await session.reportUsage({ documentId: 'n2' });
  await session.close();
  const checkpoint = disk.files.get('index').shown;
  session = await disk.openSession();
  await session.put(notes(4, 4, { seed: 1, words }));
  await session.remove({ ids: ['n1'] });
  await session.requestFlush();
  await session.reportUsage({ documentId: 'n3' });
  // With no room for a compaction or a checkpoint, closing leaves the records as they are.
  disk.capacity = disk.usedBytes;
  const state = await stateOf(session);
  await session.close();
  const files = new Map([...disk.files].map(([name, file]) => [name, file.shown]));
  return { files: files.set('index', checkpoint), state };
}

let stored;
/** Its documents span many rounds of the checksum, and some a whole sector. */
let storedLong;
beforeAll(async () => {
  stored = await storedDatabase(8);
  storedLong = await storedDatabase(120);
});

describe('damage makes no silent difference', () => {
  test('a flipped bit in any word of the journal, with and without the index', async () => {
    const journal = stored.files.get('journal-a');
    const bare = withoutIndex(stored);
    // Never sampled, since the share that is reported is a claim about the whole journal.
    const offsets = range(journal.length, 3);
    let reported = 0;
    for (const at of offsets) {
      reported += await isReported(stored, 'journal-a', flipped(journal, at), `byte ${at}`);
      if (at % 9 === 0) expect(await isReported(bare, 'journal-a', flipped(journal, at), `byte ${at}`)).toBe(true);
    }
    expect(reported).toBeGreaterThan(offsets.length / 2);
    expect(reported).toBeLessThan(offsets.length);
  });

  test.for(['manifest', 'index'])('a flipped bit in the %s is repaired', async (name) => {
    const bytes = stored.files.get(name);
    expect(bytes.length).toBeGreaterThan(0);
    const isInSlot = (at) => name === 'manifest' && at % 4096 < 80;
    const stride = Math.ceil(bytes.length / (name === 'index' ? 300 : 20)) | 1;
    const offsets = range(bytes.length).filter((at) => at % stride === 0 || isInSlot(at));
    for (const at of sample(offsets, 30)) {
      expect(await isReported(stored, name, flipped(bytes, at), `byte ${at}`)).toBe(false);
    }
  });

  test('any file cut short', async () => {
    for (const [name, bytes] of stored.files) {
      for (const length of sample(range(bytes.length, Math.ceil(bytes.length / 60) || 1), 10)) {
        const wasReported = await isReported(stored, name, bytes.slice(0, length), `${name} cut to ${length}`);
        if (name !== 'manifest') expect(wasReported).toBe(name !== 'index');
      }
    }
  });

  test('rubbish in the spare journal is ignored', async () => {
    expect(await isReported(stored, 'journal-b', new Uint8Array(9000).fill(7))).toBe(false);
  });
});

describe.for(Object.keys(DAMAGES))('%s', (damage) => {
  const placesWhere = (outcomes, wanted) =>
    outcomes.filter(({ wasReported }) => wasReported === wanted).map(({ place }) => place);

  test('in the journal: makes no silent difference', () => sweepDamage(storedLong, 'journal-a', damage));

  test('in a journal without an index: is reported', async () => {
    expect(placesWhere(await sweepDamage(withoutIndex(storedLong), 'journal-a', damage), false)).toEqual([]);
  });

  test('in the index: is repaired', async () => {
    expect(placesWhere(await sweepDamage(storedLong, 'index', damage), true)).toEqual([]);
  });

  test('in the manifest: makes no silent difference', () => sweepDamage(storedLong, 'manifest', damage));
});

test('recovery gives a sound database whichever byte is damaged, and reports any difference', async () => {
  const { files, state } = stored;
  const journal = files.get('journal-a');
  for (const at of sample(range(journal.length, 23), 20)) {
    const damaged = new Map(files).set('journal-a', flipped(journal, at));
    const disk = new SimulatedDisk(at % 2 ? damaged : damaged.set('index', new Uint8Array(0)));
    const session = await disk.openSession({ recover: true });
    const [{ offset, byteLength }] = session.recoveryReport.damage;
    expect(at).toSatisfy(() => offset <= at && at < offset + byteLength);
    const recovered = await stateOf(session);
    expect(JSON.parse(recovered).schema).toEqual(JSON.parse(state).schema);
    expect(await stateOf(await disk.afterPowerCut().openSession())).toBe(recovered);
  }
});
