import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { IS_EXHAUSTIVE } from '../sweeps/sample.js';
import { jsonLines, Workspace } from './workspace.js';

const CLEAN = 'id,name,unit_price,in_stock\n007,Café €5,3.5,true\n008,"Pot, large",1234.25,false\n';
const PRODUCTS = [
  { id: '007', name: 'Café €5', unit_price: 3.5, in_stock: true },
  { id: '008', name: 'Pot, large', unit_price: 1234.25, in_stock: false },
];
const [HEADER, FIRST, SECOND] = CLEAN.split('\n');

const SAVED_AS = {
  'clean.csv': CLEAN,
  'bom.csv': `\ufeff${CLEAN}`,
  'utf-16.csv': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  'utf-16-be.csv': Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16(),
  'utf-16-unmarked.csv': Buffer.from(CLEAN, 'utf16le'),
  'windows-1252.csv': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
  'crlf.CSV': CLEAN.replaceAll('\n', '\r\n'),
  'cr.csv': CLEAN.replaceAll('\n', '\r'),
  'empty-rows.csv': `\n${HEADER}\n${FIRST}\n\n  \n${SECOND}\n,,,\n`,
  'title.csv': `Price list,,,\n,,,\n${CLEAN}`,
  'details.csv': `Exported,2024-01-02,by Kim\nRows,2\n\n${CLEAN}`,
  'fenced.csv': `\`\`\`csv\n${CLEAN}\`\`\`\n`,
  'headers.csv': CLEAN.replace(HEADER, 'ID , Name,Unit Price,IN-STOCK'),
  'trailing-comma.csv': CLEAN.replaceAll('\n', ',\n'),
  'full-width.csv': CLEAN.replace('3.5', '３．５'),
  'semicolons.csv': 'id;name;unit_price;in_stock\n007;Café €5;3,50;TRUE\n008;Pot, large;1.234,25;FALSE',
  'sep.csv': 'sep=|\nid|name|unit_price|in_stock\n007|Café €5|3.5|true\n008|Pot, large|1,234.25|false\n',
  'tabs.tsv': 'id\tname\tunit_price\tin_stock\n007\tCafé €5\t3.5\ttrue\n008\tPot, large\t1.23425E+03\tfalse\n',
  'array.json': `\ufeff${JSON.stringify(PRODUCTS, null, 2)}`,
  'array.jsonl': JSON.stringify(PRODUCTS),
  'lines.json': jsonLines(PRODUCTS),
  'lines.jsonl': Buffer.from(`\ufeff${jsonLines(PRODUCTS).replaceAll('\n', '\r\n\r\n')}`, 'utf16le'),
};

test('files as people save them give the same documents as clean ones', async () => {
  const space = new Workspace(SAVED_AS);
  const names = Object.keys(SAVED_AS);
  await space.fondant('index', '--id', 'name', '--duplicates', 'first', ...names);
  expect((await space.documents()).map(({ id }) => id)).toEqual(['Café €5', 'Pot, large']);

  await space.fondant('index', '--no-id', '--prune', ...names);
  const found = (await space.documents()).map(({ id, properties }) => [id, { ...properties }]);
  expect(found).toEqual(names.flatMap((name) => PRODUCTS.map((product, row) => [`${name}#${row + 1}`, product])));
});

test('tells of each guess', async () => {
  const space = new Workspace({
    'a.csv': Buffer.from('Shop\nname,price,size\nCaf\xe9,$3,1\nTea,$4,n/a\nMilk,$5\nTotal,$12,1\n', 'latin1'),
  });
  const { stderr } = await space.fondant('index', 'a.csv');
  expect(stderr).toMatch(/a\.csv:2: took this line for the header.*"Shop"/);
  expect(stderr).toMatch(/a\.csv:3: .*Windows-1252/);
  expect(stderr).toMatch(/a\.csv:3: price is kept as text because of the unit/);
  expect(stderr).toMatch(/a\.csv:4: size is kept as text because of "n\/a".*--missing/);
  expect(stderr).toMatch(/a\.csv:5: only 2 of 3 cells/);
  expect(stderr).toMatch(/a\.csv:6: .*totals/);
  expect(await space.records()).toHaveLength(4);
});

test('a later row settles the decimal mark, and stray quotes are text', async () => {
  const space = new Workspace({
    'a.csv': 'id;n;note\na;1.234;5" nail\nb;2,5;"""Hi"", she said\r\nand left"\nc;1;"Big" one\n',
  });
  await space.fondant('index', 'a.csv');
  expect(await space.records()).toEqual([
    { id: 'a', n: 1234, note: '5" nail' },
    { id: 'b', n: 2.5, note: '"Hi", she said\nand left' },
    { id: 'c', n: 1, note: '"Big" one' },
  ]);
});

describe('what is ambiguous or invalid stops the run, until an option settles it', () => {
  test.each([
    ['a.csv', 'id;n\na;1\nb;1.234\n', /a\.csv:3: "1\.234".*--decimal/, '--decimal comma', { id: 'b', n: 1234 }],
    ['a.csv', 'x,1.5\ny,2\n', /a\.csv:1: expected column names.*--header/, '--header 0', { column_1: 'y' }],
    ['a.csv', 'id,n\na,"x\ny"\na,z\n', /a\.csv:4: the id "a" is also at a\.csv:2/, '--duplicates last', { n: 'z' }],
    ['a.csv', 'id,n\n,x\n', /a\.csv:2: the id is empty/, '--no-id', { id: 'a.csv#1', n: 'x' }],
    ['a.csv', 'id,n\na,x\nb,y,z\n', /a\.csv:3: 3 cells, but the header has 2/, '--skip-invalid', { id: 'a' }],
    ['a.csv', 'id,n\na,x\nb,"y\nc,z\n', /a\.csv:3: a quote opens/, '--no-quotes', { id: 'c', n: 'z' }],
    ['a.csv', 'id,n\na,"x\nb,"y"\nc,z\n', /a\.csv:2: a quote opens/, '--no-quotes', { id: 'c', n: 'z' }],
    [
      'a.csv',
      Buffer.from('id,n\na,\xcc\xee\xf1\xea\xe2\xe0\n', 'latin1'),
      /a\.csv:2: this is not UTF-8.*--encoding/,
      '--encoding windows-1251',
      { n: 'Москва' },
    ],
    ['a.jsonl', '{"id":"a"}\n\n{"id":\n', /a\.jsonl:3: not valid JSON/, '--skip-invalid', { id: 'a' }],
    [
      'a.json',
      '{"meta":{"items":[1]},"items":[{"id":"a]"}],"more":[2]}',
      /a\.json:1: .*--records items/,
      '--records items',
      { id: 'a]' },
    ],
  ])('%s %j', async (name, content, message, option, lastRecord) => {
    const space = new Workspace({ [name]: content });
    const refused = await space.attempt('index', name);
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    expect(existsSync(space.path('db'))).toBe(false);
    await space.fondant('index', name, ...option.split(' '));
    expect((await space.records()).at(-1)).toMatchObject(lastRecord);
  });
});

test.each([
  ['[{"id":"a"},\n{"id":"b"', /a\.json:2: the file ends inside/],
  ['[{"id":"a"},\n', /a\.json:2: the file ends before/],
  ['[\n"word"]', /a\.json:2: expected a JSON object/],
  [
    Buffer.concat([Buffer.from('[{"a":"é"},\n{"a":"'), Buffer.of(0xe9), Buffer.from('"}]')]),
    /a\.json:2: .*other parts/,
  ],
])('damaged JSON is refused with its line: %j', async (content, message) => {
  const refused = await new Workspace({ 'a.json': content }).attempt('index', 'a.json');
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});

test.runIf(IS_EXHAUSTIVE)('a JSON array larger than the heap is streamed', async () => {
  const text = `é \\" } ${'-'.repeat(20_000)}`;
  const records = Array.from({ length: 3000 }, (_, id) => ({ id, text }));
  const space = new Workspace({ 'large.json': JSON.stringify(records) });
  const result = await space.run(['index', 'large.json', '--path', 'db'], { nodeOptions: ['--max-old-space-size=48'] });
  expect(result.stdout, result.stderr).toContain('Indexed 3,000 documents');
  const last = await space.withSession((session) => session.getByDocumentId({ ids: ['2999'] }));
  expect(last.successes.get('2999').properties.text).toBe(text);
});

test('a folder gives one document for each page', async () => {
  const space = new Workspace({
    'site/a.md': '# Apples\r\n\r\nCrisp fruit.\r\n',
    'site/b.md': '---\ntitle: "Beans"\n---\nGreen pods.',
    'site/deep/c.html': '<title>Corn &amp; co</title><script>hidden</script><p>Ye<b>llow</b></p><p>cobs</p>',
    'site/d.txt': 'Dates are sweet.',
    'site/garbled.txt': Buffer.from('\xcc\xee\xf1\xea\xe2\xe0', 'latin1'),
    'site/logo.png': 'binary',
    'site/.git/e.md': 'hidden',
  });
  const { stderr } = await space.fondant('index', 'site', '--skip-invalid');
  expect(stderr).toMatch(/garbled\.txt:1: this is not UTF-8/);
  expect(stderr).toMatch(/left out 1 file .*logo\.png/);
  expect(await space.records()).toEqual([
    { id: 'site/a.md', title: 'Apples', text: 'Crisp fruit.' },
    { id: 'site/b.md', title: 'Beans', text: 'Green pods.' },
    { id: 'site/d.txt', title: 'd', text: 'Dates are sweet.' },
    { id: 'site/deep/c.html', title: 'Corn & co', text: 'Yellow\ncobs' },
  ]);
});
