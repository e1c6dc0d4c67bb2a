// Stems, function words, synonyms and optional signs each change what a match can score, and so what may be skipped.
import { expect, test } from 'vitest';
import { note, openNotes, TEXT } from '../support/database.js';
import { Random } from '../support/random.js';
import { IDS_ONLY, summarize } from './results.js';

const ROOTS = 'paint walk connect point train light plant market form print count pain plan part'.split(' ');
const ENDINGS = ['', 's', 'ed', 'ing', 'er', 'ation'];
const OTHERS = ['the', 'of', 'a', '+', "painter's", 'plan_form', '图书', '书馆', '$'];

test.each([1, 2])('the best of searchText are those of exhaustive ranking, with a language (seed %i)', async (seed) => {
  const random = new Random(seed);
  const word = () => (random.chance(0.3) ? random.zipf(OTHERS) : random.zipf(ROOTS) + random.zipf(ENDINGS));
  const text = (most) => random.list(1, most, word).join(' ');
  const session = await openNotes({ title: TEXT, body: { ...TEXT, language: 'en', cardinality: 'repeated' } });

  for (let round = 0; round < 4; round++) {
    const properties = () => ({ title: text(3), body: random.list(0, 2, () => text(random.pick([4, 30]))) });
    (await session.put(random.list(200, 900, () => note(`${random.int(1, 2000)}`, properties())))).checkSuccess();
    for (let search = 0; search < 60; search++) {
      const typed = text(5).slice(0, random.pick([undefined, -1]));
      const spec = {
        ...IDS_ONLY,
        match: random.pick(['all', 'any']),
        prefix: random.pick(['last', 'all', 'none']),
        typos: random.pick([0, 0, 'auto']),
        synonyms: random.pick([{}, { paint: ['colour', 'print'], walk: ['light train'] }]),
        propertyWeights: { Note: { title: random.pick([1, 1, 0.2, 4]) } },
        resultCountPerPage: random.pick([1, 10]),
      };
      const best = async (expression) =>
        summarize(await session.searchText(typed, { ...spec, rankingStrategy: { expression } }).getNextPage());
      expect(await best('this.relevanceScore()'), `${typed} ${JSON.stringify(spec)}`).toEqual(
        await best('this.relevanceScore() * 1'),
      );
    }
  }
});
