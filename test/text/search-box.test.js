import { highlight, highlightHtml } from 'fondant-search';
import { describe, expect, test } from 'vitest';
import { note, openNotes, openTexts, TEXT } from '../support/database.js';
import { expectRefusal } from '../support/errors.js';
import { all, allIdsOf, sortedIdsOf } from '../support/results.js';

const copies = (count, text) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`copy${i}`, text]));

describe('ranking', () => {
  test('the word as typed beats its stem, a longer word and a typo, however rare and strong those are', async () => {
    const others = { stem: 'painted painted', longer: 'paintbrush paintbrush', typo: 'point point' };
    const session = await openTexts(
      { ...copies(50, `paint ${'and more '.repeat(40)}`), ...others },
      { language: 'en' },
    );
    const found = await allIdsOf(session.searchText('paint', { typos: 1 }));
    expect(found.slice(50)).toEqual(['stem', 'longer', 'typo']);
  });

  test('the same holds among other words', async () => {
    const texts = { typo: 'red point', longer: 'red paintbrush', stem: 'red painted' };
    const session = await openTexts({ ...copies(20, 'red paint'), ...texts }, { language: 'en' });
    expect((await allIdsOf(session.searchText('red paint', { typos: 1 }))).slice(20)).toEqual([
      'stem',
      'longer',
      'typo',
    ]);
  });

  test('one edit beats two', async () => {
    const session = await openTexts({ one: 'elephent', two: 'elefant' });
    expect(await allIdsOf(session.searchText('elephant', { typos: 2 }))).toEqual(['one', 'two']);
  });

  test('words that stand close count for more, except in search()', async () => {
    const texts = { adjacent: 'green tea a b c d', near: 'green a tea b c d', far: 'green a b c d tea' };
    const session = await openTexts(texts);
    expect(await allIdsOf(session.searchText('green tea'))).toEqual(['adjacent', 'near', 'far']);
    expect(new Set((await all(session.search('green tea'))).map(({ rankingSignal }) => rankingSignal)).size).toBe(1);
  });

  test('words may match in different properties, which can be weighted', async () => {
    const notes = { a: { title: 'oak', body: 'table' }, b: { title: 'table', body: 'oak' } };
    const session = await openNotes({ title: TEXT, body: TEXT }, notes);
    expect(await sortedIdsOf(session.searchText('oak table'))).toEqual(['a', 'b']);
    expect(await allIdsOf(session.searchText('oak', { propertyWeights: { Note: { title: 3 } } }))).toEqual(['a', 'b']);
  });
});

describe('options', () => {
  test('"auto" allows one typo from five letters, two from nine, and none in a number', async () => {
    const session = await openTexts({ text: 'cart table absolute chocolate 123456' });
    const isFound = async (typed) =>
      (await session.searchText(typed, { typos: 'auto', prefix: 'none' }).getCount()) > 0;
    for (const typed of ['tabel', 'absolate', 'chacolite']) expect(await isFound(typed), typed).toBe(true);
    for (const typed of ['card', 'tebel', 'ebsolate', '123457']) expect(await isFound(typed), typed).toBe(false);
  });

  test('a phrase spans neither two values nor two properties', async () => {
    const session = await openNotes(
      { a: { ...TEXT, cardinality: 'repeated' }, b: TEXT },
      { values: { a: ['ice', 'cream'] }, properties: { a: ['ice'], b: 'cream' }, whole: { a: ['x', 'Ice, cream'] } },
    );
    for (const typed of ['"ice cream"', '“ice cream”'])
      expect(await allIdsOf(session.searchText(typed))).toEqual(['whole']);
  });

  test('synonyms go one way, rank below the word, and may be phrases', async () => {
    const session = await openTexts({ sofa: 'red sofa', couch: 'red couch', bed: 'red day bed', no: 'red bed day' });
    const synonyms = { Sofa: ['couch', 'day bed'] };
    const found = await allIdsOf(session.searchText('red sofa', { synonyms }));
    expect([found[0], found.toSorted()]).toEqual(['sofa', ['bed', 'couch', 'sofa']]);
    expect(await allIdsOf(session.searchText('couch', { synonyms }))).toEqual(['couch']);
    expect(await allIdsOf(session.searchText('constructor', { synonyms }))).toEqual([]);
  });

  test('a synonym key may have several words', async () => {
    const session = await openTexts({ both: 'New York pizza', short: 'NYC pizza', half: 'York pizza' });
    const synonyms = { 'New-York': ['nyc'], new: ['york'] };
    expect(await allIdsOf(session.searchText('new york pizza', { synonyms }))).toEqual(['both', 'short']);
  });

  test('a synonym key does not reach into a quotation', async () => {
    const session = await openTexts({ all: 'light zebra train x', apart: 'light train zebra x', tram: 'tram x zebra' });
    const synonyms = { 'light train': ['tram'] };
    expect(await allIdsOf(session.searchText('light "train x" zebra', { synonyms }))).toEqual(['all']);
  });

  test('highlights and snippets are the same wherever in a long text the match stands', async () => {
    const ids = Array.from({ length: 60 }, (_, index) => `${1000 + index}`);
    const textOf = (id) => `${'é'.repeat(9)} ${' '.repeat(id - 50)}one two Red Fox three four ${'more '.repeat(900)}`;
    const session = await openTexts(Object.fromEntries(ids.map((id) => [id, textOf(id)])));
    const spec = { snippetCount: 60, snippetCountPerProperty: 2, maxSnippetSize: 14 };
    const results = await all(session.searchText('"red fox"', spec));
    const shown = results.map(({ matchInfos }) => matchInfos.map(({ exactMatch, snippet }) => [exactMatch, snippet]));
    expect(shown).toEqual(
      ids.map(() => [
        ['Red', 'two Red Fox'],
        ['Fox', 'Red Fox three'],
      ]),
    );
  });

  test('a filter narrows exactly, and neither scores nor highlights', async () => {
    const session = await openNotes(
      { text: TEXT, tag: TEXT, price: { type: 'double', indexing: 'range' } },
      {
        a: { text: 'mug', tag: 'red', price: 4.5 },
        b: { text: 'mug', tag: 'reddish', price: 4.5 },
        c: { text: 'mug', tag: 'red', price: 9 },
      },
    );
    const [unfiltered] = await all(session.searchText('mug', { filterDocumentIds: ['a'], snippetCount: 1 }));
    expect(await all(session.searchText('mug', { filter: 'tag:red price < 5', snippetCount: 9 }))).toEqual([
      unfiltered,
    ]);
    expect(await sortedIdsOf(session.searchText('', { filter: 'tag:red*' }))).toEqual(['a', 'b', 'c']);
    await expectRefusal(session.searchText('mug', { filter: 'price <' }).getNextPage(), /position 7/);
  });

  test('a vector adds what is near in meaning, and what both rankings find comes first', async () => {
    const vector = (...values) => ({ values, modelSignature: 'm' });
    const session = await openNotes(
      { text: TEXT, meaning: { type: 'embedding', indexing: 'similarity' } },
      {
        both: { text: 'small cat', meaning: vector(1, 0.2) },
        words: { text: 'cat' },
        near: { text: 'kitten', meaning: vector(1, 0) },
        far: { text: 'truck', meaning: vector(0, 1) },
      },
    );
    const results = session.searchText('cat', { vector: vector(1, 0), resultCountPerPage: 1 });
    const found = await allIdsOf(results);
    expect([found[0], found[3], await results.getCount()]).toEqual(['both', 'far', 4]);
    expect(await allIdsOf(session.searchText('', { vector: vector(1, 0), filter: '-truck' }))).toEqual([
      'near',
      'both',
    ]);
  });

  test('strings sort as in a dictionary, with missing values last either way', async () => {
    const names = ['apple', 'Äpple', 'Banana', 'éclair', 'item 2', 'Item 10', 'zebra'];
    const notes = Object.fromEntries(names.toReversed().map((name) => [name, { name }]));
    const session = await openNotes({ name: { type: 'string' } }, { ...notes, missing: {} });
    const sorted = (order) =>
      allIdsOf(session.searchText('', { sortBy: [{ path: 'name', order }], resultCountPerPage: 3 }));
    expect(await sorted('ascending')).toEqual([...names, 'missing']);
    expect(await sorted('descending')).toEqual([...names.toReversed(), 'missing']);
  });

  test('facets count documents, and follow later writes', async () => {
    const session = await openNotes(
      { tags: { type: 'string', cardinality: 'repeated' }, done: { type: 'boolean' } },
      { a: { tags: ['x', 'x', 'Y z'], done: true }, b: { tags: ['Y z'], done: true } },
    );
    expect(await session.searchText('').getFacets(['tags', 'done', 'unknown'], { limit: 1 })).toEqual({
      tags: [{ value: 'Y z', count: 2 }],
      done: [{ value: true, count: 2 }],
      unknown: [],
    });
    await session.put([note('a', { tags: ['new'] })]);
    const { tags } = await session.searchText('').getFacets(['tags']);
    expect(tags.map(({ value, count }) => `${value} ${count}`)).toEqual(['new 1', 'Y z 1']);
  });
});

describe('highlights', () => {
  const first = async (text, typed, spec, config) =>
    (await (await openTexts({ text }, config)).searchText(typed, { snippetCount: 1, ...spec }).getNextPage())[0];

  test.each([
    ['She runs daily', 'running', {}, 'She <mark>runs</mark> daily'],
    ['A fine recipe', 'recpie', { typos: 1 }, 'A fine <mark>recipe</mark>'],
    ['tea, green tea, green', '"green tea"', {}, 'tea, <mark>green</mark> <mark>tea</mark>, green'],
    ['🍕 Cre\u0300me Straße', 'creme strasse', {}, '🍕 <mark>Cre\u0300me</mark> <mark>Straße</mark>'],
    ['我们去图书馆借书', '图书馆', {}, '我们去<mark>图书馆</mark>借书'],
    ['max_retry_count', 'retry', {}, 'max_<mark>retry</mark>_count'],
    ['<img src="x"> & \'b\'', 'img', {}, '&lt;<mark>img</mark> src=&quot;x&quot;&gt; &amp; &#39;b&#39;'],
  ])('%s for %s', async (text, typed, spec, html) => {
    expect(highlightHtml(await first(text, typed, spec, { language: 'en' }), 'text')).toBe(html);
  });

  test('segments can be cut to the snippet and to what was typed', async () => {
    const result = await first('one two three Éclairs four five six', 'ecl', { maxSnippetSize: 19 });
    expect(highlight(result, 'text', { snippet: true, submatch: true })).toEqual([
      { text: 'three ', isMatch: false },
      { text: 'Écl', isMatch: true },
      { text: 'airs four', isMatch: false },
    ]);
  });

  test('a path picks one of several values, and one without a match is still escaped', async () => {
    const result = await first(['a <b>', 'red fox'], 'fox', {}, { cardinality: 'repeated' });
    expect(['text', 'text[0]', 'text[1]', 'text[2]'].map((path) => highlightHtml(result, path))).toEqual([
      'red <mark>fox</mark>',
      'a &lt;b&gt;',
      'red <mark>fox</mark>',
      '',
    ]);
  });

  test('snippetCountPerProperty keeps the first matches whole', async () => {
    const { matchInfos } = await first('图书馆, 图书馆, 图书馆', '图书馆', { snippetCountPerProperty: 2 });
    expect(matchInfos.map(({ exactMatch }) => exactMatch)).toEqual(['图书馆', '图书馆']);
  });
});
