// How long the engine's own work holds up a read and an ordinary write, through the worker and on disk.
import assert from 'node:assert/strict';
import { firstIds, IDS_ONLY } from '../engines/fondant.js';
import { percentile, timed } from '../harness/timing.js';
import { soon, waitsDuring } from '../harness/waits.js';
import { timePages } from './cases.js';
import { create, item, list, Words } from './items.js';

/** In milliseconds. */
export interface Phase {
  took: number;
  longestRead: number;
  longestWrite: number;
}

export interface Life {
  phases: Record<'growing' | 'facet' | 'compacting', Phase>;
  /** The milliseconds of two pages of a word that every document has. */
  pages: [first: number, second: number];
}

/** Small enough that a batch is no long wait by itself. */
const BATCH_SIZE = 500;
const NAME_COUNT = 1000;
const EVERYWHERE = 'everywhere';
const PAGE_SEARCHES = 3;

/** Runs in a new process. */
export async function live({ total, path }: { total: number; path: string }): Promise<Life> {
  const words = new Words();
  const names = list(NAME_COUNT, () => words.name());
  // Documents are made as they are put, or collecting this thread's garbage would show as waits.
  const batchFrom = (start: number) =>
    list(BATCH_SIZE, (i) =>
      item(start + i, {
        text: `${words.text(words.random.int(4, 12))} ${EVERYWHERE}`,
        name: names[(start + i) % NAME_COUNT],
      }),
    );
  const session = await create([item('note', { text: 'landmark 0' })], { thread: 'worker', path });
  const read = async () =>
    assert.deepEqual(await firstIds(session.search('landmark', { termMatch: 'exactOnly' })), ['note']);
  let edits = 0;
  const write = async () => (await session.put([item('note', { text: `landmark ${++edits}` })])).checkSuccess();
  const during = async (work: () => Promise<unknown>): Promise<Phase> => {
    const working = soon(() => timed(work));
    const [reads, writes] = await Promise.all([waitsDuring(working, read), waitsDuring(working, write)]);
    return { took: (await working).ms, longestRead: percentile(reads, 1), longestWrite: percentile(writes, 1) };
  };
  await read();

  const growing = await during(async () => {
    for (let start = 0; start < total; start += BATCH_SIZE) (await session.put(batchFrom(start))).checkSuccess();
  });
  const facet = await during(async () => {
    const { name } = await session.search('').getFacets(['name'], { limit: 1 });
    assert.equal(name[0].count, total / NAME_COUNT);
  });
  const compacting = await during(() => session.compact());
  assert.equal(await session.search(EVERYWHERE).getCount(), total);
  const pages = await timePages(list(PAGE_SEARCHES, () => session.search(EVERYWHERE, IDS_ONLY)));
  await session.close();
  return { phases: { growing, facet, compacting }, pages: [pages[0] / PAGE_SEARCHES, pages[1] / PAGE_SEARCHES] };
}
