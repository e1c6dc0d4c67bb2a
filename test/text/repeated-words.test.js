import { expect, test } from 'vitest';
import { watchMemories } from '../support/cores.js';
import { openTexts } from '../support/database.js';

const MIB = 1 << 20;
const wordsOf = (i) => Array.from('abcdfghijk', (letter) => `e${letter}${'xyz'[i % 3]}`).join(' ');

test.for(['all', 'any'])('a repeated prefix does not multiply memory, with match: %s', async (match) => {
  const memories = watchMemories();
  async function growthWith(documentCount) {
    const session = await openTexts(Array.from({ length: documentCount }, (_, i) => wordsOf(i)));
    const bytesAfter = async (typed) => {
      const results = session.searchText(typed, { prefix: 'all', match, snippetCount: 10 });
      expect(await results.getNextPage()).toHaveLength(10);
      return memories.at(-1).buffer.byteLength;
    };
    const once = await bytesAfter('e');
    return (await bytesAfter('e '.repeat(256))) - once;
  }
  // Each word has a fixed cost. A list of its own of the 30,000 matches would add tens of MiB to that.
  expect((await growthWith(3000)) - (await growthWith(10))).toBeLessThan(4 * MIB);
});

const pairs = (make) => Array.from({ length: 60 }, (_, i) => make(`w${i}`)).join(' ');

test.for([
  ['compounds', pairs((word) => `${word}_e`)],
  ['words that are run together', pairs((word) => `${word}e`)],
])('the room for joining the lists of many %s is used again', async ([, typed]) => {
  const memories = watchMemories();
  const text = (i) => `${pairs((word) => word)} ${wordsOf(i).repeat(10)}`;
  const session = await openTexts(Array.from({ length: 1000 }, (_, i) => `w${i % 60} end ${text(i)}`));
  const bytesAfter = async (text) => {
    const results = session.searchText(text, { prefix: 'all', match: 'any' });
    expect(await results.getNextPage()).toHaveLength(10);
    return memories.at(-1).buffer.byteLength;
  };
  const once = await bytesAfter(typed.split(' ')[0]);
  expect((await bytesAfter(typed)) - once).toBeLessThan(8 * MIB);
});
