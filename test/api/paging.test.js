import { expect, test } from 'vitest';
import { note, openNotes, TEXT } from '../support/database.js';
import { Random } from '../support/random.js';
import { all, idsOf } from '../support/results.js';

const random = new Random(1);
const text = () => `word ${random.list(0, 12, () => random.pick(['word', 'words', 'other'])).join(' ')}`;
const notes = (count) => Object.fromEntries(random.list(count, count, (id) => [`${id}`, { text: text() }]));

test.for(['search', 'searchText'])('small pages of %s, over many rankings, add up to one large page', async (call) => {
  const session = await openNotes({ text: TEXT }, notes(700));
  const whole = await session[call]('word', { resultCountPerPage: 1000 }).getNextPage();
  for (const [resultCountPerPage, offset] of [
    [1, 0],
    [7, 0],
    [7, 30],
    [175, 0],
  ]) {
    const paged = await all(session[call]('word', { resultCountPerPage, offset }));
    expect(idsOf(paged)).toEqual(idsOf(whole).slice(offset));
  }
});

test.for(['search', 'searchText'])('writes between the pages of %s repeat and skip nothing', async (call) => {
  const session = await openNotes({ text: TEXT }, notes(500));
  const results = session[call]('word', { resultCountPerPage: 5 });
  const [seen, changed, removed] = [[], new Set(), new Set()];
  for (let page = await results.getNextPage(); page.length > 0; page = await results.getNextPage()) {
    expect(idsOf(page).filter((id) => removed.has(id))).toEqual([]);
    seen.push(...idsOf(page));
    const [gone, replaced] = random.list(2, 2, () => `${random.int(0, 499)}`);
    await session.put([note(replaced, { text: text() }), note(`new${seen.length}`, { text: 'word '.repeat(40) })]);
    await session.remove({ ids: [gone] });
    if (random.chance(0.1)) await session.compact();
    changed.add(gone).add(replaced);
    removed.add(gone);
  }
  expect(new Set(seen).size).toBe(seen.length);
  expect(seen.filter((id) => !changed.has(id))).toHaveLength(500 - changed.size);
});
