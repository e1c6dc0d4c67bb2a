import { expect, test } from 'vitest';
import { watchMemories } from '../support/cores.js';
import { openTexts } from '../support/database.js';

const MIB = 1 << 20;

test.for(['all', 'any', 'most'])('a repeated prefix does not multiply memory, with match: %s', async (match) => {
  const memories = watchMemories();
  const wordsOf = (i) => Array.from({ length: 10 }, (_, j) => `e${'abcdfghijk'[j]}${'xyz'[i % 3]}`).join(' ');
  const session = await openTexts(Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [i, wordsOf(i)])));
  const bytesAfter = async (typed) => {
    const results = session.searchText(typed, { prefix: 'all', match, snippetCount: 10 });
    expect(await results.getNextPage()).toHaveLength(10);
    return memories.at(-1).buffer.byteLength;
  };
  const once = await bytesAfter('e');
  // The 50,000 matches of each word would take 100 MiB in all.
  expect((await bytesAfter('e '.repeat(256))) - once).toBeLessThan(8 * MIB);
});
