// A stem or a part shares the list of a word while it has no other. Merges must notice when that ends.
import { expect, test } from 'vitest';
import { note, noteType, openWith } from '../support/database.js';
import { Random } from '../support/random.js';
import { all } from '../support/results.js';
import { text } from './box.js';

const WORDS = `run Run RUN runs running walk walked ab1ab Ab1AB aB1ab ab px42 PX42 42 042 Müller müller muller mueller
  internationalization Internationalization internationally`.split(/\s+/);
const PROPERTIES = { en: text('en'), de: text('de'), bare: text(), exact: text('en', { indexing: 'exactTerms' }) };

async function ranking(session, typed) {
  const results = await all(session.searchText(typed, { prefix: 'none', snippetCount: 100 }));
  return results.map(({ document, rankingSignal, matchInfos }) => [document.id, rankingSignal, matchInfos]);
}

test.for([1, 2, 3, 4, 5, 6])('merged segments find what one segment finds (seed %i)', async (seed) => {
  const random = new Random(seed);
  const merged = await openWith([noteType(PROPERTIES)]);
  const live = new Map();
  for (let step = 0; step < 24; step++) {
    const id = `${random.int(0, 15)}`;
    const property = random.pick(Object.keys(PROPERTIES));
    const document = note(id, { [property]: `${random.pick(WORDS)} ${random.pick(WORDS)}` });
    live.delete(id);
    live.set(id, document);
    await merged.put([document]);
    // A search seals.
    await merged.search('run').getCount();
  }
  const whole = await openWith([noteType(PROPERTIES)]);
  await whole.put([...live.values()]);
  let found = 0;
  for (const typed of WORDS) {
    const expected = await ranking(whole, typed);
    found += expected.length;
    expect(await ranking(merged, typed), typed).toEqual(expected);
  }
  expect(found).toBeGreaterThan(WORDS.length);
});
