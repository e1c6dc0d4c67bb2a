// What only happens in an index of many documents.
import { expect, test } from 'vitest';
import { countOf, get, note, noteType, openWith } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';

test('every key finds its latest document while the table of keys is replaced, and after opening', async () => {
  const path = temporaryFolder();
  const open = () => openWith([noteType({ round: { type: 'long' } })], { path });
  const ids = (first, count) => Array.from({ length: count }, (_, i) => `${first + i}`);
  const put = (session, round, some) => session.put(some.map((id) => note(id, { round })));
  let session = await open();
  // The table doubles at 262,144 keys, and its successor is begun at 229,376.
  let count = 225_000;
  await put(session, 0, ids(0, count));
  for (let round = 1; round <= 20; round++, count += 2000) {
    await put(session, round, [...ids(round * 100, 100), ...ids(count, 2000)]);
    for (const id of [100, round * 100, count]) {
      expect((await get(session, `${id}`)).properties.round).toBe(id === 100 ? 1 : round);
    }
    if (round !== 5) continue;
    await session.close();
    session = await open();
  }
  expect(await countOf(session)).toBe(count);
  expect((await session.remove({ ids: ids(0, 3000) })).failures.size).toBe(0);
  expect(await countOf(session)).toBe(count - 3000);
});
