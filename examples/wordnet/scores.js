// Gives each WordNet entry a document score, so that among the entries of one name its first sense comes first.
import { readWordNetFile } from './wordnet.js';

/** By the digit in a sense key. The fifth is an adjective that is listed under another. */
const LETTER_OF_TYPE = { 1: 'n', 2: 'v', 3: 'a', 4: 'r', 5: 'a' };
const SENSE = /^(.+)%(\d)\S* (\d+) (\d+) (\d+)$/gm;
/** Among entries that are used equally often, the well-connected are the better known. */
const MOST_POINTERS_COUNTED = 9;
/** Raising one entry can put it above the first sense of another of its names. More rounds repair no more. */
const ROUNDS = 3;

/** For each name, its senses. `uses` is how often the sense occurs in the texts that WordNet's makers tagged. */
function readSenses() {
  const byName = new Map();
  for (const [, name, type, offset, number, uses] of readWordNetFile('index.sense').matchAll(SENSE)) {
    const sense = { id: LETTER_OF_TYPE[type] + offset, type: Number(type), number: Number(number), uses: Number(uses) };
    if (!byName.get(name)?.push(sense)) byName.set(name, [sense]);
  }
  return [...byName.values()];
}

/**
 * Scores by id. An entry starts from how often it is used, under any name. That alone would put "guy" first for `cat`,
 * so each name then raises its first sense above its others. Where names disagree, the commoner has the last word.
 */
export function scoresOf(entries) {
  const names = readSenses();
  const scores = new Map(entries.map(({ id, pointers }) => [id, Math.min(pointers.length, MOST_POINTERS_COUNTED)]));
  for (const { id, uses } of names.flat()) scores.set(id, scores.get(id) + uses * (MOST_POINTERS_COUNTED + 1));

  const contests = names
    .filter((senses) => senses.length > 1)
    .map((senses) => {
      // Each part of speech numbers its senses from 1.
      const [first, ...others] = senses.sort((a, b) => a.number - b.number || b.uses - a.uses || a.type - b.type);
      return { first, others, uses: senses.reduce((sum, { uses }) => sum + uses, 0) };
    })
    .sort((a, b) => a.uses - b.uses);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { first, others } of contests) {
      scores.set(first.id, Math.max(scores.get(first.id), ...others.map(({ id }) => scores.get(id) + 1)));
    }
  }
  return scores;
}
