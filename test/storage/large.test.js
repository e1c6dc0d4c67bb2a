// What only happens in an index of many documents.
import { expect, onTestFinished, test, vi } from 'vitest';
import { countOf, get, note, noteType, openWith } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';
import { Random } from '../support/random.js';
import { allIdsOf } from '../support/results.js';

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

test('each of thousands of documents expires at its own time, also after opening', async () => {
  const start = Date.now();
  onTestFinished(() => vi.useRealTimers());
  vi.setSystemTime(start);
  const [path, random] = [temporaryFolder(), new Random(1)];
  let session = await openWith([noteType({})], { path });
  const expiries = [];
  for (let now = start; now < start + 400; now += random.int(1, 9)) {
    vi.setSystemTime(now);
    const ttls = random.list(0, 200, () => random.pick([0, random.int(1, 30), random.int(1, 400)]));
    const first = expiries.length;
    await session.put(ttls.map((ttlMillis, i) => note(`${first + i}`, {}, { ttlMillis })));
    expiries.push(...ttls.map((ttl) => (ttl ? now + ttl : Infinity)));
    expect(await countOf(session)).toBe(expiries.filter((expiry) => expiry > now).length);
    if (!random.chance(0.03)) continue;
    await session.close();
    session = await openWith(undefined, { path });
  }
});

test('thousands of puts that each have other properties are all read back', async () => {
  const names = Array.from({ length: 11 }, (_, bit) => `p${bit}`);
  const propertiesOf = (id) =>
    Object.fromEntries(names.filter((_, bit) => (id >> bit) & 1).map((name) => [name, name.repeat(40)]));
  const path = temporaryFolder();
  const before = await openWith([noteType(Object.fromEntries(names.map((name) => [name, { type: 'string' }])))], {
    path,
  });
  for (let id = 0; id < 2048; id++) await before.put([note(`${id}`, propertiesOf(id))]);
  await before.close();
  const session = await openWith(undefined, { path });
  for (let id = 0; id < 2048; id++) expect((await get(session, `${id}`)).properties).toEqual(propertiesOf(id));
});

test('lists that a merge reads in several goes keep their live documents and positions', async () => {
  const session = await openWith([noteType({ text: { type: 'string', indexing: 'exactTerms' } })]);
  const texts = new Map();
  for (const first of [0, 20_000, 40_000]) {
    const ids = Array.from({ length: 20_000 }, (_, i) => first + i);
    for (const id of ids) texts.set(`${id}`, `${'and '.repeat(id % 5)}${id % 3 ? 'far end' : 'end far'}`);
    await session.put(ids.map((id) => note(`${id}`, { text: texts.get(`${id}`) })));
    const gone = ids.filter((id) => id % 11 === 0).map(String);
    await session.remove({ ids: gone });
    for (const id of gone) texts.delete(id);
  }
  for (const phrase of ['far end', 'and end far', 'and and and and far']) {
    const results = session.searchText(`"${phrase}"`, { projections: { '*': [] }, resultCountPerPage: 10_000 });
    const wanted = [...texts].flatMap(([id, text]) => (text.includes(phrase) ? id : []));
    expect((await allIdsOf(results)).sort().join()).toBe(wanted.sort().join());
  }
});
