import { expect, test } from 'vitest';
import { jsonLines, parseLines, Workspace } from './workspace.js';

test('infers the schema and shows it', async () => {
  const space = new Workspace({
    'a.csv': 'SKU,Zip,Count,Price,Sold,Note,Note\n1,007,2,2.5,true,x,y\n2,100,?,3,false,,\n',
  });
  const { stdout } = await space.fondant('index', 'a.csv', '--id', 'SKU', '--missing', '?');
  const shown = stdout.match(/^ {2}\S+ +\S+/gm).map((line) => line.trim().replace(/ +/, ' '));
  expect(shown.join(', ')).toBe(
    'sku string, zip string, count long, price double, sold boolean, note string, note_2 string',
  );
  expect(await space.records()).toEqual([
    { id: '1', sku: '1', zip: '007', count: 2, price: 2.5, sold: true, note: 'x', note_2: 'y' },
    { id: '2', sku: '2', zip: '100', price: 3, sold: false },
  ]);
});

test('a column that changes type late keeps every value as written', async () => {
  const rows = Array.from({ length: 5000 }, (_, id) => `${id},1.50\n`).join('');
  const space = new Workspace({ 'a.csv': `id,size\n${rows}last,large\n` });
  expect((await space.fondant('index', 'a.csv')).stderr).toContain('a.csv:5002: size is kept as text');
  const records = await space.records();
  expect([records[0].size, records[5000].size]).toEqual(['1.50', 'large']);
});

test('a column that changes type between runs keeps the stored values', async () => {
  const space = new Workspace({
    'a.jsonl': '{"id":"a","n":1,"m":2,"big":9007199254740993,"tag":"x","who":{"age":3},"it":{"k":1},"old":true}',
    'b.jsonl': '{"id":"b","n":"many","m":2.5,"big":0.5,"tag":["y","z"],"who":{"age":"old"},"it":"plain"}',
  });
  await space.fondant('index', 'a.jsonl');
  await space.fondant('index', 'b.jsonl');
  expect(parseLines((await space.fondant('search', '', '--json')).stdout).reverse()).toEqual([
    { id: 'a', n: '1', m: 2, big: '9007199254740993', tag: 'x', who: { age: '3' }, it: '{"k":1}', old: true },
    { id: 'b', n: 'many', m: 2.5, big: '0.5', tag: ['y', 'z'], who: { age: 'old' }, it: 'plain' },
  ]);
});

test('numbers keep all their digits', async () => {
  const fields = '"long":9223372036854775807,"huge":123456789012345678901,"fine":0.12345678901234567890123,"far":1e999';
  const space = new Workspace({ 'a.json': `[{"id":12345678901234567891,${fields},"sum":0.30000000000000004}]` });
  await space.fondant('index', 'a.json');
  expect(await space.records()).toEqual([
    {
      id: '12345678901234567891',
      long: 9223372036854775807n,
      huge: '123456789012345678901',
      fine: '0.12345678901234567890123',
      far: '1e999',
      sum: 0.30000000000000004,
    },
  ]);
});

test('nested objects, arrays and awkward names can be searched by path', async () => {
  const record = '{"id":"a","a b":"one","a.b":"two","a_b":"three","__proto__":"four","to":[{"full name":"Zoë"},null]}';
  const space = new Workspace({ 'a.json': `[${record},{"id":"b","constructor":"zoe","grid":[[1,2],[3]]}]` });
  await space.fondant('index', 'a.json');
  expect(await space.ids('--query', 'to.full_name:zoe a_b:three one two four')).toEqual(['a']);
  expect((await space.records())[1]).toEqual({ id: 'b', constructor: 'zoe', grid: ['[1,2]', '[3]'] });
});

test('text in more than 64 columns is all found, also after a second run', async () => {
  const wide = (id, from, to) => ({
    id,
    ...Object.fromEntries(Array.from({ length: to - from }, (_, i) => [`c${from + i}`, `${id}word${from + i}x`])),
  });
  const records = [wide('a', 0, 60), wide('b', 50, 100)];
  const space = new Workspace({ 'a.jsonl': jsonLines([records[0]]), 'b.jsonl': jsonLines([records[1]]) });
  await space.fondant('index', 'a.jsonl');
  await space.fondant('index', 'b.jsonl');
  expect((await space.fondant('search', 'bword99x')).stdout).toContain('[bword99x]');
  const { stdout } = await space.fondant('search', '--json', '--any', 'aword59x', 'bword70x');
  expect(parseLines(stdout)).toEqual(expect.arrayContaining(records));
});

test('--schema overrides what it names, and is binding', async () => {
  const schema = (properties) => JSON.stringify({ schemaType: 'Book', properties });
  const space = new Workspace({
    'a.csv': 'id,Print Run,version,title\na,007,1.10,Running\n',
    'b.csv': 'id,print run\nb,few\n',
    'schema.json': schema({ printRun: { type: 'long' }, version: { type: 'string' } }),
    'narrow.json': schema({ title: { type: 'long' } }),
    'c.csv': 'id,title\nc,1984\n',
  });
  await space.fondant('index', 'a.csv', '--schema', 'schema.json', '--language', 'en');
  expect(await space.ids('runs')).toEqual(['a']);
  const unfit = await space.attempt('index', 'b.csv', '--schema', 'schema.json');
  expect(unfit).toMatchObject({ code: 1, stderr: expect.stringContaining('b.csv:2: printRun is "few"') });
  const lossy = await space.attempt('index', 'c.csv', '--schema', 'narrow.json');
  expect(lossy).toMatchObject({ code: 1, stderr: expect.stringMatching(/Nothing was changed.*title is "Running"/) });
  expect(await space.records()).toEqual([{ id: 'a', printRun: 7, version: '1.10', title: 'Running' }]);
});
