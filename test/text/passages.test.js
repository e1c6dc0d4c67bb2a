// What a result shows of its matches. All expectations are model-labelled.
import { highlightHtml } from 'fondant-search';
import { expect, test } from 'vitest';
import { highlights, nested, openBox, PLACE, text } from './box.js';

const FILLER =
  'The remaining paragraphs talk about shelves, paint, opening hours and other matters of no concern here. ';

test(
  'snippet shows best passage',
  highlights('water filter', `Carry water uphill. ${FILLER.repeat(3)}Replace the water filter every month.`, /filter/, {
    spec: { maxSnippetSize: 60 },
    options: { snippet: true },
  }),
);

test(
  'snippet shows best passage (2)',
  highlights('the blue door', `The house is old. ${FILLER.repeat(3)}Knock at the blue door.`, /blue/, {
    language: 'en',
    spec: { maxSnippetSize: 60 },
    options: { snippet: true },
  }),
);

test('several fragments', async () => {
  const session = await openBox({ title: text() }, { a: `An otter swam by. ${FILLER.repeat(2)}The otter came back.` });
  const [{ matchInfos }] = await session.searchText('otter', { snippetCount: 1, maxSnippetSize: 30 }).getNextPage();
  expect(matchInfos.map(({ snippet }) => /swam|came/.exec(snippet)?.[0])).toEqual(['swam', 'came']);
});

test('chinese highlight', highlights('长城', '我们去长城看日出', '我们去<mark>长城</mark>看日出'));

test('highlight names array values', async () => {
  const session = await openBox(PLACE, { a: { names: ['Blue mug', 'Tin cup', 'Red mug'] } });
  const [result] = await session.searchText('mug', { snippetCount: 1 }).getNextPage();
  expect(result.matchInfos.map(({ propertyPath }) => propertyPath)).toEqual(['names[0]', 'names[2]']);
  expect(highlightHtml(result, 'names[2]')).toBe('Red <mark>mug</mark>');
});

test('phrase highlights only its value', async () => {
  const session = await openBox(PLACE, { a: { names: ['take a walk', 'a long walk'] } });
  const [{ matchInfos }] = await session.searchText('"take a walk"', { snippetCount: 1 }).getNextPage();
  expect([...new Set(matchInfos.map(({ propertyPath }) => propertyPath))]).toEqual(['names[0]']);
});

test('highlight names nested object', async () => {
  const session = await openBox(
    { parts: nested('Part') },
    { a: { parts: ['bolt', 'washer'].map((name) => ({ schemaType: 'Part', properties: { name } })) } },
    [{ schemaType: 'Part', properties: { name: text() } }],
  );
  const [{ matchInfos }] = await session.searchText('washer', { snippetCount: 1 }).getNextPage();
  expect(matchInfos.map(({ propertyPath }) => propertyPath)).toEqual(['parts[1].name']);
});

test.for([
  ['wifi', 'Wi-Fi setup', '<mark>Wi-Fi</mark> setup'],
  ['icecream', 'Ice cream van', '<mark>Ice</mark> <mark>cream</mark> van'],
  ['tooth brush', 'A toothbrush', 'A <mark>toothbrush</mark>'],
  ['timeout', 'Call setTimeout', 'Call <mark>setTimeout</mark>'],
  ['mueller', 'Anna Müller', 'Anna <mark>Müller</mark>'],
  ['图书馆', '市立圖書館', '市立<mark>圖書館</mark>'],
  ['杭州小学', '杭州第二小学', '<mark>杭州</mark>第二<mark>小学</mark>'],
  ['부산 행', '부산 해운대', '<mark>부산</mark> <mark>해운</mark>대'],
])('%s is marked in %s', ([typed, title, html]) => highlights(typed, title, html)());

test.for([
  ['café', 'Cafétéria', '<mark>Café</mark>téria'],
  ['müll', 'Mueller Müller', '<mark>Muell</mark>er <mark>Müll</mark>er'],
])('%s, with its accents, is the submatch in %s', ([typed, title, html]) =>
  highlights(typed, title, html, { options: { submatch: true } })(),
);

test.for([1, 2, 3, 4])('earlier phrases leave room for the best passage among %i matches', (snippetCountPerProperty) =>
  highlights('"blue door" knock', `${`A blue door. ${FILLER}`.repeat(3)}Knock at the blue door.`, /Knock/, {
    spec: { maxSnippetSize: 60, snippetCountPerProperty },
    options: { snippet: true },
  })(),
);
