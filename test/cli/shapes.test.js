import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { Workspace } from './workspace.js';

const ITEMS = '[{"id":1,"name":"Ann"},{"id":2,"name":"Bob"}]';
const KEYED = '{"1":{"name":"Ann"},"2":{"name":"Bob"}}';
const TABBED = 'id\tname\r\n1\tAnn\r\n2\tBob\r\n';

test.each([
  ['a.json', `{"data":{"items":${ITEMS}}}`, /^$/, '--records', 'data.items'],
  ['a.json', `{"status":"ok","data":{"items":${ITEMS}}}`, /took the records under data\.items/],
  ['a.json', `{"a.b":${ITEMS},"c":[{"id":3}]}`, /^$/, '--records', 'a.b'],
  ['a.json', KEYED, /took each key for the id/],
  ['a.json', KEYED, /^$/, '--records', '.'],
  ['a.json', `{"users":${KEYED}}`, /under users/],
  [
    'a.json',
    `// Staff\n[{"id":1,"name":"Ann"},{"id":NaN},{"id":2,"name":"Bob"},]`,
    /:2: not valid JSON/,
    '--skip-invalid',
  ],
  ['a.jsonl', '{"page":[{"id":1,"name":"Ann"}]}\n{"page":[{"id":2,"name":"Bob"}]}\n', /^$/, '--records', 'page'],
  ['a.txt', Buffer.from(`\ufeff${TABBED}`, 'utf16le'), /read as a table/],
  ['a.tsv.gz', gzipSync(TABBED), /^$/],
  ['a.json', gzipSync(ITEMS), /^$/],
])('finds the records of %s, case %#', async (name, content, note, ...options) => {
  const space = new Workspace({ [name]: content });
  expect((await space.fondant('index', name, ...options)).stderr).toMatch(note);
  expect(await space.records()).toEqual([
    { id: '1', name: 'Ann' },
    { id: '2', name: 'Bob' },
  ]);
});

test.each([
  ['a.json', '{"id":"o1","items":[{"sku":"mop"},{"sku":"tub"}]}', 'o1', /^$/],
  ['a.json', `{"ID":"o1","results":${ITEMS}}`, 'o1', /--records results/],
  ['a.jsonl', '{"_id":{"$oid":"01ab"},"name":"Mop"}\n', '01ab', /^$/, '--id', '_id.$oid'],
  ['a.txt', TABBED, 'a.txt', /--format tsv/],
])('reads %s as one record, case %#', async (name, content, id, note, ...options) => {
  const space = new Workspace({ [name]: content });
  expect((await space.fondant('index', name, ...options)).stderr).toMatch(note);
  expect(await space.records()).toMatchObject([{ id }]);
});

test.each([
  ['a.json', `{"users":${ITEMS},"orders":[{"id":9}]}`, /--records users or --records orders/],
  [
    'a.json',
    `{"data":{"items":${ITEMS}}}`,
    /"items" for --records; there are records under data\.items/,
    '--records',
    'items',
  ],
  ['a.csv.gz', gzipSync(TABBED).subarray(0, 20), /Cannot unpack the gzip file a\.csv\.gz/],
  ['a.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Excel 97 workbook.*Save it as CSV/],
  ['a.csv', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Excel 97 workbook.*Save it as CSV/],
  ['a.xlsx', 'name\nAnn\n', /cannot read this as a workbook/],
])('says why it does not read %s, case %#', async (name, content, message, ...options) => {
  const { code, stderr } = await new Workspace({ [name]: content }).attempt('index', name, ...options);
  expect(stderr).toMatch(message);
  expect(code).not.toBe(0);
});

test('records are found across the pieces of a long JSON file', async () => {
  const records = Array.from({ length: 4000 }, (_, id) => ({
    id: `k${id}`,
    text: `é \\" ]} // ${'-'.repeat(id % 97)}`,
  }));
  const keyed = Object.fromEntries(records.map(({ id, text }) => [id, { text }]));
  const space = new Workspace({ 'a.json': JSON.stringify({ skipped: 'x'.repeat(200_000), data: keyed }) });
  await space.fondant('index', 'a.json');
  expect(await space.records()).toEqual(records);
});

test('gzip is read from standard input', async () => {
  const space = new Workspace();
  await space.run(['index', '-', '--format', 'json', '--path', 'db'], { input: gzipSync(ITEMS) });
  expect(await space.ids('bob')).toEqual(['2']);
});

test('a workbook gives its typed cells, one sheet at a time', async () => {
  const header = ['Name', 'Code', 'Unit Price', 'In stock', 'Added'];
  const day = { value: new Date('2024-03-14'), format: 'dd/mm/yyyy' };
  const sheets = [
    { sheet: 'March', data: [['Stock list'], [], header, ['Mop', '1.10', 0.1 + 0.2, true, day]] },
    { sheet: 'April', data: [header, ['Tub', '007', 1.234, false, null]] },
  ];
  const space = new Workspace({ 'a.xlsx': await writeWorkbook(sheets).toBuffer() });
  expect((await space.fondant('index', 'a.xlsx')).stderr).toMatch(/left out "April" \(--sheet/);
  expect((await space.attempt('index', 'a.xlsx', '--sheet', 'May')).stderr).toMatch(/only "March", "April"/);
  await space.fondant('index', 'a.xlsx', '--sheet', 'april');
  expect(await space.records()).toEqual([
    { id: 'a.xlsx#March#1', name: 'Mop', code: '1.10', unit_price: 0.3, in_stock: true, added: '2024-03-14' },
    { id: 'a.xlsx#April#1', name: 'Tub', code: '007', unit_price: 1.234, in_stock: false },
  ]);
});
