import { expect, test } from 'vitest';
import { scoresOf } from '../../examples/wordnet/scores.js';
import { readWordNet } from '../../examples/wordnet/wordnet.js';

const entries = readWordNet();
const scores = scoresOf(entries);

test.each([
  ['dog', 'a member of the genus Canis'],
  ['bank', 'sloping land'],
  ['cat', 'feline mammal'],
  ['run', "move fast by using one's feet"],
  ['ice cream', 'frozen dessert'],
])('the first sense of %s has the highest score', (name, gloss) => {
  const senses = entries.filter(({ words }) => words.toLowerCase().split(', ').includes(name));
  const highest = Math.max(...senses.map(({ id }) => scores.get(id)));
  const best = senses.filter(({ id }) => scores.get(id) === highest);
  expect(best.map((entry) => entry.gloss)).toEqual([expect.stringContaining(gloss)]);
});
