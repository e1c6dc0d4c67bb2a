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

test.each([1, 2, 3])('common words before a short prefix are counted and ranked exactly (seed %i)', async (seed) => {
  const random = new Random(seed);
  const words = [...OTHERS.slice(0, 3), 'to', 'at', 'an', 'of', 'on', ...ROOTS, 'than', 'then', 'and', 'other'];
  const text = (least, most) => random.list(least, most, () => random.zipf(words)).join(' ');
  const session = await openNotes({ title: TEXT, body: TEXT, code: { ...TEXT, indexing: 'exactTerms' } });
  const live = new Map();

  for (let round = 0; round < 3; round++) {
    const notes = random.list(1500, 2500, () =>
      note(`${random.int(1, 5000)}`, {
        title: `x${random.int(0, 99)} ${text(0, 1)}`,
        body: text(3, 20),
        code: text(0, 1),
      }),
    );
    (await session.put(notes)).checkSuccess();
    for (const { id, properties } of notes) live.set(id, properties);
    for (let search = 0; search < 30; search++) {
      const gone = `${random.int(1, 5000)}`;
      if (live.delete(gone)) await session.remove({ ids: [gone] });
      const [word, start] = [random.zipf(words), random.zipf(words).slice(0, random.int(1, 2))];
      const has = (value, wanted) => ` ${value} `.includes(` ${wanted}`);
      const matches = [...live.values()].filter(
        ({ title, body, code }) =>
          has(`${title} ${body} ${code}`, `${word} `) && (has(`${title} ${body}`, start) || code === start),
      );
      expect(await session.search(`${word} ${start}*`, { termMatch: 'exactOnly' }).getCount()).toBe(matches.length);

      const spec = {
        ...IDS_ONLY,
        propertyWeights: { Note: { title: random.pick([1, 3]), code: random.pick([0.3, 1]) } },
      };
      const best = async (expression) =>
        summarize(
          await session.searchText(`${word} ${start}`, { ...spec, rankingStrategy: { expression } }).getNextPage(),
        );
      expect(await best('this.relevanceScore()'), `${word} ${start} ${JSON.stringify(spec)}`).toEqual(
        await best('this.relevanceScore() * 1'),
      );
    }
  }
});

test('scores are the same when the postings of all matches are too many to gather at once', async () => {
  const random = new Random(1);
  const text = () => random.list(50, 70, () => `w${random.int(0, 4000)}`).join(' ');
  const session = await openNotes({ text: TEXT });
  await session.put(random.list(12_000, 12_000, (id) => note(`${id}`, { text: text() })));
  const spec = {
    ...IDS_ONLY,
    rankingStrategy: { expression: 'this.relevanceScore() * 1' },
    resultCountPerPage: 10_000,
  };
  const all = summarize(await session.searchText('w', spec).getNextPage());
  const sample = all.filter((_, place) => place % 97 === 0);
  const filterDocumentIds = sample.map(([key]) => key.match(/\d+/)[0]);
  expect(summarize(await session.searchText('w', { ...spec, filterDocumentIds }).getNextPage())).toEqual(sample);
});
