// The core's English stemmer, against an independent one.
import { stem } from 'porter2';
import { expect, test } from 'vitest';
import { readWordNet } from '../../examples/wordnet/wordnet.js';
import { Random } from '../support/random.js';
import { kernels } from './harness.js';

const differences = (words) =>
  [...words].flatMap((word) => {
    const [actual, expected] = [kernels.stemEnglish(word), stem(word)];
    return actual === expected ? [] : [{ word, actual, expected }];
  });

test('the words of WordNet have the stems of Porter2', () => {
  const texts = readWordNet().map(({ words, gloss }) => `${words} ${gloss}`.toLowerCase());
  const words = new Set(texts.join(' ').match(/[\w']{1,64}/g));
  expect(words.size).toBeGreaterThan(100_000);
  expect(differences(words).slice(0, 10)).toEqual([]);
});

const PIECES =
  `a e i o u y y b c d g l n p r s s t w x z ' 's 1 . ? é ß 𐐨 gener commun arsen sky news inning succeed dying
  sses ies ied us ss eed ed ing ly at bl iz tt ll li bli abli alli entli fulli ousli lessli enci anci logi ogi aliti
  iviti biliti izer ator alism ation ization tional ational fulness ousness iveness ful ness ative ical icate iciti
  alize al ance ence er ic able ible ant ent ment ement ism ate iti ous ive ize ion`.split(/\s+/);

test('so have random strings of letters and endings', () => {
  const random = new Random(1);
  const wordOf = (count) => Array.from({ length: count }, () => random.pick(PIECES)).join('');
  const words = Array.from({ length: 200_000 }, (_, i) => (i % 100 ? wordOf(1 + (i % 5)) : wordOf(40).slice(-64)));
  expect(differences(words).slice(0, 10)).toEqual([]);
});
