// A browser's engine has rewritten stemmers, and must find what was indexed with the published ones.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInLanguages, snowballModule } from '../../scripts/snowball.js';

const languages = builtInLanguages();
const importText = (source) => import(`data:text/javascript,${encodeURIComponent(source)}`);

test.each(languages)('the compact stemmer of %s equals the published one', async (language) => {
  const compact = (await importText(snowballModule(languages)))[language];
  const { stemmer } = await import(`@orama/stemmers/${language}`);
  // Words are strung from the affixes in the stemmer's own tables, so that they reach its rules.
  const texts = Array.from(snowballModule([language]).matchAll(/expandTable\("(.*?)"/g), ([, text]) => text);
  const affixes = texts.flatMap((text) => text.match(/[^ |_]+/g));
  const letters = [...new Set(affixes.join(''))];
  const word = fc.array(fc.oneof(fc.constantFrom(...letters), fc.constantFrom(...affixes)), { maxLength: 8 });
  const words = fc.sample(word, { seed: 1, numRuns: 20_000 }).map((pieces) => pieces.join(''));
  expect(words.filter((word) => stemmer(word) !== word).length).toBeGreaterThan(2000);
  expect(words.filter((word) => compact(word) !== stemmer(word))).toEqual([]);
});
