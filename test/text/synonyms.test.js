import { describe, expect, test } from 'vitest';
import { openNotes, openTexts, TEXT } from '../support/database.js';
import { expectRefusal } from '../support/errors.js';
import { sortedIdsOf } from '../support/results.js';

const TEXTS = { couch: 'couch', nyc: 'nyc', fresh: 'fresh yorker', tram: 'tram' };
const NOTES = Object.fromEntries(Object.entries(TEXTS).map(([id, text]) => [id, { text }]));

async function finder(synonyms, config) {
  const session = await openTexts(TEXTS, config);
  return (text, spec) => sortedIdsOf(session.searchText(text, { synonyms, prefix: 'none', ...spec }));
}

/** Enough for the long form of a parcel's field. */
const manySynonyms = () => Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`key${i}`, [`value${i}`]]));

describe('a key applies', () => {
  test('through a stem, in a database that has the language', async () => {
    const synonyms = { sofa: ['couch'], 'light trains': ['tram'] };
    const [plain, english] = [await finder(synonyms), await finder(synonyms, { language: 'en' })];
    expect(await plain('sofas')).toEqual([]);
    expect(await english('sofas')).toEqual(['couch']);
    expect(await english('lighted train')).toEqual(['tram']);
    expect(await plain('sofas')).toEqual([]);
  });

  test('through the stem of its accented spelling', async () => {
    const find = await finder({ Canapés: ['couch'] }, { language: 'fr' });
    expect(await find('canapé')).toEqual(['couch']);
  });

  test('through a prefix of three characters or more', async () => {
    const find = await finder({ sofa: ['couch'], 'new york': ['nyc'] });
    expect(await find('sof', { prefix: 'last' })).toEqual(['couch']);
    expect(await find('new yor', { prefix: 'last' })).toEqual(['nyc']);
    expect(await find('so', { prefix: 'last' })).toEqual([]);
    expect(await find('sof')).toEqual([]);
  });

  test.each(['setee', 'setteee', 'sattee', 'estete', 'xettee', 'sette'])('through the typos of %s', async (typed) => {
    const find = await finder({ set: ['tram'], settee: ['couch'], settlements: ['nyc'] });
    expect(await find(typed, { typos: typed === 'estete' ? 2 : 1 })).toEqual(['couch']);
    expect(await find(typed)).toEqual([]);
  });

  test('only within the edits that are allowed, counted in code points against its whole word', async () => {
    const find = await finder({ davenport: ['couch'], 𐐨𐐩𐐪𐐫𐐬: ['tram'] });
    expect(await find('dovenpart', { typos: 1 })).toEqual([]);
    expect(await find('dovenpart', { typos: 2 })).toEqual(['couch']);
    expect(await find('doven', { typos: 1, prefix: 'last' })).toEqual([]);
    expect(await find('𐐨𐐪𐐩𐐫𐐬', { typos: 1 })).toEqual(['tram']);
    expect(await find('𐐨𐐩𐐫𐐬', { typos: 1 })).toEqual(['tram']);
  });

  test('through a swap in four letters, which is all that "auto" allows there', async () => {
    const find = await finder({ sofa: ['couch'] });
    for (const typed of ['osfa', 'sfoa', 'soaf']) expect(await find(typed, { typos: 'auto' })).toEqual(['couch']);
    for (const typed of ['soda', 'sfa']) expect(await find(typed, { typos: 'auto' })).toEqual([]);
  });

  test('among thousands that start alike, the sixteen closest, then shortest, then first in the alphabet', async () => {
    // Ten keys, from key0 to key9, are as short as these.
    const short = { keyz: ['fresh'], keyf: ['nyc'], keye: ['tram'], keya: [], keyb: [], keyc: [], keyd: [] };
    const synonyms = { ...manySynonyms(), ...short, key0: ['couch'], key10: ['fresh'] };
    const find = await finder(synonyms);
    expect(await find('key', { prefix: 'last' })).toEqual(['couch', 'nyc', 'tram']);
    const asTyped = { ...synonyms, key: [] };
    expect(await find('key', { prefix: 'last', synonyms: asTyped })).toEqual(['couch', 'tram']);
    const byTypo = { ...synonyms, ke: ['fresh'] };
    expect(await find('key', { prefix: 'last', typos: 1, synonyms: byTypo })).toEqual(['couch', 'nyc', 'tram']);
  });
});

describe('a longer key', () => {
  const synonyms = { new: ['fresh'], 'new yorkers': ['nyc'] };

  test('hides a shorter one when it is met by stem', async () => {
    const find = await finder(synonyms, { language: 'en' });
    expect(await find('new yorker')).toEqual(['nyc']);
  });

  test('hides nothing when it is only guessed at', async () => {
    const find = await finder(synonyms);
    expect(await find('new yorker', { prefix: 'last' })).toContain('fresh');
    expect(await find('new yorker', { typos: 1 })).toContain('fresh');
  });
});

test('keys that fold alike share their synonyms, and a key without words is ignored', async () => {
  const find = await finder({ Sofa: ['couch'], sofá: ['tram'], '': ['nyc'], ' ': ['nyc'] });
  expect(await find('sofa')).toEqual(['couch', 'tram']);
});

describe.each(['inline', 'worker'])('synonyms that are passed again, %s', (thread) => {
  const open = () => openNotes({ text: TEXT }, NOTES, { thread });

  test('are seen with every change', async () => {
    const session = await open();
    const synonyms = { ...manySynonyms(), sofa: ['couch'] };
    const find = () => sortedIdsOf(session.searchText('sofa', { synonyms }));
    const steps = [
      [() => {}, ['couch']],
      [() => synonyms.sofa.push('tram'), ['couch', 'tram']],
      [() => synonyms.sofa.fill('nyc', 1), ['couch', 'nyc']],
      [() => synonyms.sofa.fill('fresh', 0, 1), ['fresh', 'nyc']],
      [() => synonyms.sofa.pop(), ['fresh']],
      [() => delete synonyms.sofa, []],
      [() => Object.assign(synonyms, { soda: ['tram'] }), []],
      [() => delete synonyms.soda && Object.assign(synonyms, { sofa: ['tram'] }), ['tram']],
      [() => Object.assign(synonyms, { sofa: undefined }), []],
    ];
    for (const [change, expected] of steps) {
      change();
      expect([await find(), await find()]).toEqual([expected, expected]);
    }
  });

  test.each([
    ['an array that is not frozen', (list) => Object.freeze({ sofa: list })],
    [
      'a getter',
      (list) =>
        Object.freeze({
          get sofa() {
            return Object.freeze([...list]);
          },
        }),
    ],
  ])('are seen to change behind %s of a frozen object', async (_, make) => {
    const session = await open();
    const list = ['couch'];
    const synonyms = make(list);
    expect(await sortedIdsOf(session.searchText('sofa', { synonyms }))).toEqual(['couch']);
    list[0] = 'tram';
    expect(await sortedIdsOf(session.searchText('sofa', { synonyms }))).toEqual(['tram']);
  });

  test('are seen as they were when they became frozen', async () => {
    const session = await open();
    const synonyms = { sofa: ['couch'] };
    const find = () => sortedIdsOf(session.searchText('sofa', { synonyms }));
    await find();
    Object.freeze(Object.assign(synonyms, { sofa: Object.freeze(['tram']) }));
    expect([await find(), await find()]).toEqual([['tram'], ['tram']]);
  });

  test('are taken when the call is made', async () => {
    const session = await open();
    const synonyms = { sofa: ['couch', 'tram'] };
    const before = session.searchText('sofa', { synonyms, resultCountPerPage: 1 });
    synonyms.sofa[1] = 'nyc';
    expect(await sortedIdsOf(session.searchText('sofa', { synonyms }))).toEqual(['couch', 'nyc']);
    expect(await sortedIdsOf(before)).toEqual(['couch', 'tram']);
  });

  test('are not mixed up with others of the same size', async () => {
    const session = await open();
    const ids = Object.keys(TEXTS);
    const sets = Array.from({ length: 6 }, (_, i) => ({ ...manySynonyms(), sofa: [ids[i % 4].padEnd(5)], [i]: [] }));
    for (const i of [0, 1, 0, 2, 1, 3, 4, 5, 0, 5, 3]) {
      expect(await sortedIdsOf(session.searchText('sofa', { synonyms: sets[i] }))).toEqual([ids[i % 4]]);
    }
  });

  test('are refused for as long as they are wrong', async () => {
    const session = await open();
    const synonyms = { sofa: ['couch'] };
    const find = () => sortedIdsOf(session.searchText('sofa', { synonyms }));
    await find();
    for (const wrong of [['couch', 1], ['couch', 1], 'couch', { 0: 'couch', length: 1 }, null]) {
      synonyms.sofa = wrong;
      await expectRefusal(find(), /synonyms\["sofa"\]/);
    }
    synonyms.sofa = ['couch'];
    expect(await find()).toEqual(['couch']);
  });
});
