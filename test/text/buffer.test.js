// Sealing packs a document's place in the buffer and a position into 32 bits.
import { expect, test } from 'vitest';
import { note, noteType, openWith, TEXT } from '../support/database.js';
import { allIdsOf } from '../support/results.js';

test.for(['first', 'last'])('a very long document is indexed %s among very many short ones', async (place) => {
  const session = await openWith([noteType({ text: TEXT })]);
  const short = Array.from({ length: 40_000 }, (_, i) => note(`${i}`, { text: i % 9999 ? 'a' : 'far end' }));
  const long = note('long', { text: `${'b '.repeat(140_000)}far end` });
  (await session.put(place === 'first' ? [long, ...short] : [...short, long])).checkSuccess();
  const found = await allIdsOf(session.searchText('"far end"'));
  expect(found.sort()).toEqual(['0', '19998', '29997', '39996', '9999', 'long']);
});
