// Which result comes first. All expectations are model-labelled.
import { describe, expect, test } from 'vitest';
import { note } from '../support/database.js';
import { allIdsOf } from '../support/results.js';
import { en, keystrokesOf, nested, openBox, PAGE, PLACE, ranksFirst, text, titleFirst } from './box.js';

const TITLE_FIRST = { propertyWeights: { Note: { title: 3 } } };
const OTHER_PAGES = {
  x1: {
    title: 'Release notes',
    body: 'What changed in each version, and how to move from an older one to the newest.',
  },
  x2: {
    title: 'Command line',
    body: 'Every flag of the tool, with an example of its use and the exit codes it gives.',
  },
  x3: { title: 'Writing a theme', body: 'A theme is a folder of templates and styles that decides how pages look.' },
  x4: { title: 'Getting help', body: 'Ask in the forum, or open a ticket with the steps that show your problem.' },
};

test(
  'exact name before longer names',
  titleFirst('nimbus', 'Nimbus', ['Nimbus Cloud', 'Dutch Nimbus Club', 'Remote Nimbus Experts']),
);

test('whole word before longer word', titleFirst('corn', 'Corn', ['Cornflour', 'Corned beef', 'Cornish pasty'], en));

test(
  'full title before part of it',
  ranksFirst(
    'red green blue',
    'c',
    PAGE,
    {
      a: { title: 'Red', body: 'red green blue' },
      b: { title: 'Red green', body: 'red green blue' },
      c: { title: 'Red green blue', body: 'red green blue' },
    },
    { match: 'any', ...TITLE_FIRST },
  ),
);

test(
  'pasted title first',
  ranksFirst(
    'Backup-over-SSH (BoS) questions',
    'a',
    PAGE,
    {
      a: {
        title: 'Backup-over-SSH (BoS) questions',
        body: 'Short answers to what people ask most often about this feature.',
      },
      b: {
        title: 'Set up Backup-over-SSH',
        body: 'Backup-over-SSH (BoS) copies files. For questions about BoS, see the list of BoS questions.',
      },
      ...OTHER_PAGES,
    },
    TITLE_FIRST,
  ),
);

test(
  'exact title beats busy page',
  ranksFirst(
    'routing',
    'a',
    PAGE,
    {
      a: {
        title: 'Routing',
        body: 'Each file in the pages folder becomes an address of the site, named after its path.',
      },
      b: {
        title: 'Routing errors',
        body: 'When routing fails, the routing log names the rule. Most routing faults are typing mistakes.',
      },
      ...OTHER_PAGES,
    },
    TITLE_FIRST,
  ),
);

test(
  'exact title beats busy page (2)',
  ranksFirst(
    'docker',
    'a',
    PAGE,
    {
      a: { title: 'Docker', body: 'Build an image from the project folder, then run it with the port published.' },
      b: { title: 'Docker Compose', body: 'List each Docker service in one file, and let Docker start them together.' },
      ...OTHER_PAGES,
    },
    TITLE_FIRST,
  ),
);

test(
  'exact title beats repeated word',
  titleFirst('rain', 'Rain', [
    'Rain Rain Rain',
    'Rain on Rain',
    'Walking Home in the Dark',
    'A Letter from the Coast',
    'Seven Empty Rooms',
  ]),
);

test(
  'exact title beats repeated word (2)',
  titleFirst(
    'night',
    'Night',
    ['Night After Night', 'Walking Home in the Dark', 'A Letter from the Coast', 'Seven Empty Rooms by the Sea'],
    en,
  ),
);

test(
  'title that starts with query first',
  titleFirst('grey seals', 'Grey seals of Norway', ['Counting the grey seals', 'Where grey seals sleep']),
);

test(
  'title that starts with query first (2)',
  titleFirst('milk', 'Milk, whole', ['Chocolate milk', 'Coconut milk'], en),
);

test(
  'exact value in other field',
  ranksFirst(
    'swan',
    'a',
    { title: text(), artist: text() },
    {
      a: { artist: 'Swan', title: 'Wait for Me Tonight' },
      b: { artist: 'Olo', title: 'Sleeping Swan' },
    },
  ),
);

test(
  'exact value in other field (2)',
  ranksFirst(
    'the owls',
    'a',
    { title: text(), artist: text() },
    {
      a: { artist: 'The Owls', title: 'Nobody Came to See Us Play' },
      b: { artist: 'Mona Reed', title: 'Feed the Owls' },
      c: { artist: 'Olo', title: 'A Long Way Back from Here' },
    },
  ),
);

test(
  'weighted name beats description',
  ranksFirst(
    'hub',
    'a',
    PAGE,
    {
      a: { title: 'Front wheel hub', body: 'Cast steel.' },
      b: { title: 'Spacer ring', body: 'Fits the hub.' },
      c: { title: 'Rear wheel hub', body: 'Forged, sealed and painted for winter roads.' },
      d: { title: 'Trailer wheel hub', body: 'Comes with bolts.' },
    },
    { ...TITLE_FIRST, filterDocumentIds: ['a', 'b'] },
  ),
);

test(
  'any word more words first',
  ranksFirst(
    'silver fox',
    'a',
    { title: text(), artist: text() },
    {
      a: { title: 'The Silver Fox of Northern Harbour Town', artist: 'Redwood' },
      b: { title: 'Fox', artist: 'Fox' },
      c: { title: 'Silver Morning', artist: 'Ada Lund' },
      d: { title: 'Silver Bells Again', artist: 'The Porters' },
      e: { title: 'Silver Line', artist: 'Mona Reed' },
    },
    { match: 'any' },
  ),
);

test(
  'any word more words first (2)',
  ranksFirst(
    'red kettle',
    'a',
    { title: text(), body: text() },
    {
      a: { title: 'Red enamel stove kettle with whistle', body: 'Holds two litres' },
      b: { title: 'Kettle', body: 'Kettle for camping' },
      c: { title: 'Red mug', body: 'Glazed by hand' },
      d: { title: 'Red bowl', body: 'Fit for the oven' },
    },
    { match: 'any' },
  ),
);

test(
  'any word both in name first',
  ranksFirst(
    'claw hammer',
    'b',
    { title: text(), maker: text(), body: text() },
    {
      a: { title: 'Hammer', maker: 'Hammer 200', body: 'Sturdy hammer' },
      b: { title: 'Claw hammer', body: 'A good one to own' },
    },
    { match: 'any', ...TITLE_FIRST },
  ),
);

test(
  'words in typed order first',
  titleFirst('river trust charter', 'River trust charter explained', ['Charter of river trust'], en),
);

test(
  'aliases do not cost rank',
  ranksFirst('marlow', 'a', PLACE, {
    a: { names: ['Marlow', 'MLW', 'Borough on the Thames', 'Old Market Town'] },
    b: { names: ['Marlow Tyre Centre'] },
    c: { names: ['Henley'] },
  }),
);

test(
  'aliases do not cost rank (2)',
  ranksFirst('aspirin', 'a', PLACE, {
    a: { names: ['Aspirin', 'Acetylsalicylic acid', 'ASA', 'Acidum acetylsalicylicum'] },
    b: { names: ['Aspirin allergy test'] },
    c: { names: ['Ibuprofen'] },
  }),
);

test(
  'exact array value first',
  ranksFirst('drift', 'a', PLACE, {
    a: { names: ['Drift', 'La longue traversee', 'Die lange Fahrt nach Norden'] },
    b: { names: ['Drift Kings Return'] },
    c: { names: ['Night Ferry'] },
  }),
);

test(
  'array variants do not stack',
  ranksFirst('porto', 'a', PLACE, {
    a: { names: ['Porto', 'Oporto'] },
    b: { names: ['Porto Velho', 'Pôrto Velho', 'Porto-Velho'] },
    c: { names: ['Braga', 'Bracara'] },
  }),
);

test('second word starts like first', titleFirst('mary m', 'Mary Moss', ['Mary Hill', 'Mary Stone', 'Mary Adler']));

test('doubled word name', titleFirst('bang bang', 'Bang Bang', ['Bang', 'Big Bang', 'Bang On']));

test('accent as typed first', titleFirst('får', 'Får', ['Far'], { language: 'sv' }));

test('accent as typed first (2)', titleFirst('año', 'Año', ['Ano'], { language: 'es' }));

test('vietnamese tone as typed first', titleFirst('bán', 'Bán nhà', ['Bàn gỗ', 'Bạn cũ']));

test('danish letter as typed first', titleFirst('søl', 'Søl', ['Sol']));

test('chinese title that starts with query first', titleFirst('北京大', '北京大学简介', ['走进北京大学']));

test('nested values saturate', async () => {
  const people = (more) => ({
    to: Array.from({ length: 20 }, () => ({ schemaType: 'Person', properties: { name: 'ada', ...more } })),
  });
  const session = await openBox({ to: nested('Person') }, { a: people(), b: people({ email: 'x' }) }, [
    { schemaType: 'Person', properties: { name: text(), email: text() } },
  ]);
  const [first, second] = (await session.searchText('ada').getNextPage()).map((hit) => hit.rankingSignal);
  expect(first).toBeLessThan(second * 1.5);
});

test(
  'very long texts differ',
  ranksFirst(
    'needle',
    'a',
    { title: text() },
    { a: `needle ${'aa '.repeat(70_000)}`, b: `needle ${'aa '.repeat(700_000)}` },
  ),
);

describe.each([[undefined], ['en']])('in the language %s', (language) => {
  test.for([
    [
      'a whole value, through a typo',
      'sailing vesel',
      'Sailing vessel',
      ['Sailing', 'Small sailing vessel', 'Sailing vessel repairs'],
    ],
    [
      'a whole value, through two typos',
      'encyclopeida britanica',
      'Encyclopedia Britannica',
      ['Encyclopedia Britannica online'],
    ],
    ['a whole value, through a join', 'icecream', 'Ice cream', ['Icecream van', 'Vanilla icecream']],
    ['a whole value, through a split', 'tooth brush', 'Toothbrush', ['Tooth brush holder', 'Brush a tooth']],
    ['the shortest completion', ['sea li', 'sea lio'], 'Sea lion', ['Sea lioness', 'Sea lion pup', 'Lion of the sea']],
    ['the word as typed, before a longer one', 'car', 'Car wash', ['Carpet', 'Cart']],
    ['the word as typed, before a typo', 'table', 'Oak table', ['Cable', 'Fable']],
    ['the typed order', 'dog house', 'Dog house', ['House dog', 'Dog house plans']],
    ['a name of function words', 'the who', 'The Who', ['Who is the boss', 'The Whole Truth', 'Who']],
    ['a name with its article', 'the office', 'The Office', ['Office', 'The Office Party']],
    ['a name that ends in a function word', 'vitamin a', 'Vitamin A', ['Vitamin', 'Vitamin C', 'Vitamin A tablets']],
    ['the shortest of those with one stem', keystrokesOf('service', 2), 'Service', ['Services', 'Servicing']],
    ['the same as a last word', keystrokesOf('room service', 6), 'Room service', ['Room services', 'Room servicing']],
    ['the word with its accents', ['ré', 'rés', 'résu', 'résumé'], 'Résumé', ['Resume', 'Résumé tips']],
    [
      'a name at every key',
      keystrokesOf('new york', 5),
      'New York',
      ['New York Times', 'York New Town', 'Brand new yacht'],
    ],
  ])('%s comes first', ([, typed, best, others]) => titleFirst(typed, best, others, { language })());
});

test.for([[undefined], [{ Note: { title: 3 } }], [{ Note: { body: 20 } }]])(
  'a whole title beats a body that repeats it, with the weights %j',
  ([propertyWeights]) =>
    ranksFirst(
      'routing',
      'a',
      PAGE,
      { a: 'Routing', b: { title: 'Errors', body: 'Routing, routing and more routing' } },
      { propertyWeights },
    )(),
);

test('among equal matches the score of the document decides, and it outweighs no better match', async () => {
  const session = await openBox(PAGE, {});
  await session.put([
    note('animal', { title: 'Dog', body: 'A member of the genus Canis' }, { score: 2 }),
    note('catch', { title: 'Dog', body: 'A dog is a catch, and the dog fits a notch' }, { score: 1 }),
    note('sausage', { title: 'Hot dog' }, { score: 2 ** 31 - 1 }),
  ]);
  expect(await allIdsOf(session.searchText('dog'))).toEqual(['animal', 'catch', 'sausage']);
});
