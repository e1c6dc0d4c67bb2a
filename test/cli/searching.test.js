import { expect, test } from 'vitest';
import { jsonLines, parseLines, Workspace } from './workspace.js';

const STOCK = [
  {
    id: 'a',
    name: 'Mop',
    price: 3,
    active: true,
    added: '2024-03-14',
    due: '14/03/2024',
    zip: 90210,
    maker: { town: 'New York' },
  },
  {
    id: 'b',
    name: 'Tub',
    price: 30,
    active: false,
    added: '2022-07-09T10:00:00Z',
    due: '01/12/2022',
    isbn: 9781234567897,
  },
  {
    id: 'c',
    name: 'Kettle 90210',
    price: 12.5,
    active: true,
    added: '2024-01-01',
    due: '02/01/2024',
    code: '0-306-40615-2',
  },
  { id: 'd', name: 'Mop head', rating: '4.5', sold: '01/02/2024', seen: 'March 5, 2021' },
];

async function stock() {
  const space = new Workspace({ 'a.jsonl': jsonLines(STOCK) });
  await space.fondant('index', 'a.jsonl');
  return space;
}

/** Searches need no lock, so they all run at once. Gives what `pick` makes of each, under the same key. */
async function each(cases, pick) {
  const keys = Object.keys(cases);
  const results = await Promise.all(keys.map(pick));
  expect(Object.fromEntries(keys.map((key, index) => [key, results[index]]))).toEqual(cases);
}

test('filters take booleans, dates, ids and the usual spellings', async () => {
  const space = await stock();
  const filters = {
    'active:true': 'ac',
    '-active:true': 'bd',
    'active == FALSE OR price = 3': 'ab',
    'added > 2024-01-01': 'a',
    'added >= 2024-01 price:12.5': 'c',
    'added:2022-07-09': 'b',
    'added < 2022-07-09T13:00+02:00': 'b',
    'NOT (due < 2024-02-01 AND active:true)': 'abd',
    'seen == 2021': 'd',
    'maker.town:"New York" OR id:d': 'ad',
  };
  await each(filters, async (filter) => (await space.ids('', '--filter', filter)).sort().join(''));
  expect(await space.ids('--query', 'mop OR active:false', '--sort', 'id')).toEqual(['a', 'b', 'd']);
  expect((await space.fondant('search', 'mop', '--filter', 'active:true')).stdout).toMatch(/^a {2}\[Mop\]\n\n1 match/);
});

test('a mistake is an error that says what to write', async () => {
  const space = await stock();
  const usage = (message) => ({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  const mistakes = {
    '--filter=prise < 20': usage(/"prise".*Did you mean price/),
    '--filter=town:york': usage(/Did you mean maker\.town/),
    '--filter=hasProperty("colour")': usage(/"colour". There are name, price/),
    '--filter=rating > 4': usage(/rating is text.*--schema/),
    '--filter=name = Mop': usage(/name:Mop/),
    '--filter=price < cheap': usage(/price is a number/),
    '--filter=active:maybe': usage(/active:true/),
    '--filter=added > yesterday': usage(/2024-01-31/),
    '--filter=sold > 2024-01-01': usage(/the day or the month may be first/),
    '--filter=price > 1 and price < 9': usage(/the operator is AND/),
    '--filter=colour = red': usage(/no property "colour"/),
    '--filter=active': usage(/active:true/),
    '--sort=prise': usage(/Did you mean price/),
    '--facet=maker': usage(/maker\.town/),
  };
  await each(mistakes, (option) => space.attempt('search', '', option));
  expect(await space.attempt('search', '--query', 'nme:mop')).toEqual(usage(/Did you mean name/));
  expect((await space.fondant('search', '', '--filter', 'name:ketle')).stderr).toMatch(/Did you mean name:Kettle/);
  expect((await space.fondant('search', 'price < 20')).stderr).toMatch(/--filter/);
});

test('a number is found by typing it, however it is grouped', async () => {
  const space = await stock();
  const texts = {
    9781234567897: 'b',
    '978-1-234-56789-7': 'b',
    '0306406152': 'c',
    90210: 'ac',
    'mop 90210': 'a',
    12.5: 'c',
  };
  await each(texts, async (text) => (await space.ids(text)).join(''));
});

test('typos are tried when nothing matches', async () => {
  const space = await stock();
  expect(await space.fondant('search', 'ketle')).toMatchObject({
    stdout: expect.stringContaining('[Kettle]'),
    stderr: expect.stringContaining('typos'),
  });
  expect(await space.ids('ketle', '--no-typos')).toEqual([]);
  expect((await space.fondant('search', 'kettle')).stderr).toBe('');
});

test('--sort, --offset and --facet agree whether the engine or the command goes through the matches', async () => {
  const space = await stock();
  const page = ['search', '', '--sort', 'active:desc,price', '--offset', '1', '-n', '2', '--facet', 'active', '--json'];
  const [plain, tested] = await Promise.all([space.fondant(...page), space.fondant(...page, '--filter', '-id:none')]);
  const active = [
    { value: true, count: 2 },
    { value: false, count: 1 },
  ];
  expect(parseLines(plain.stdout)).toEqual([STOCK[2], STOCK[1], { $facets: { active } }]);
  expect(tested.stdout).toBe(plain.stdout);
  expect(await space.ids('', '--sort', '-due')).toEqual(['a', 'c', 'b', 'd']);
  const { stdout } = await space.fondant('search', '90210', '--sort', 'price', '--offset', '1', '--facet', 'active');
  expect(stdout).toMatch(/^c {2}Kettle \[90210\]\n {2}price: 12.5\n\nactive\n {2}2 {2}true\n\n2 to 2 of 2 matches/);
});

test('a test of a boolean tells apart documents that share an id', async () => {
  const space = new Workspace({
    'a.jsonl': jsonLines([true, false].map((on) => ({ id: 'a', on, $namespace: `${on}` }))),
  });
  await space.fondant('index', 'a.jsonl');
  const { stdout } = await space.fondant('search', '', '--filter', 'on:false', '--json');
  expect(parseLines(stdout)).toEqual([{ id: 'a', on: false, $namespace: 'false' }]);
});
