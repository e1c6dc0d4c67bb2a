import { expect, test } from 'vitest';
import { Workspace } from './workspace.js';

const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  ['versions', 'version\n1.10\n1.1\n2.20\n', ['1.10', '1.1', '2.20'], /1\.10 would lose its last zero/],
  ['what may be versions', 'v\n1.10\n1.1\n', [1.1, 1.1], /1\.10 is the same as 1\.1 \(--text v/],
  ['versions under --text', 'v\n1.10\n1.1\n', ['1.10', '1.1'], /^$/, '--text', 'V'],
  ['prices', 'price\n3.50\n4.10\n12\n', [3.5, 4.1, 12], /^$/],
  [
    'lists beside prices',
    'price,aisles\n3.50,"1,2"\n4.25,"3,10"\n',
    ['1,2', '3,10'],
    /aisles is kept as text.*--decimal/,
  ],
  ['lists between semicolons', 'price;aisles\n3.50;1,2\n4.25;3,10\n', ['1,2', '3,10'], /aisles is kept as text/],
  ['amounts beside coordinates', 'lat;price\n52.5;1,20\n48.1;3,15\n', [1.2, 3.15], /decimal comma/],
  ['both marks in a column', 'a,n\nx,3.50\ny,"3,10"\n', ['3.50', '3,10'], /"3,10" has a comma/],
  ['a backslash before a quote', 'a,n\nx,"12\\" pan"\ny,"7\\""\nz,"C:\\"\n', ['12" pan', '7"', 'C:\\'], /backslash/],
  ['spaces around quotes', 'a,n\nx,"x, y" \ny,"Weird" Al\nz, "p, q"\n', ['x, y', '"Weird" Al', 'p, q'], /^$/],
  [
    'one column',
    'address\n12 Mill Lane, Leeds\nYork\n4 High St, Hull\n',
    ['12 Mill Lane, Leeds', 'York', '4 High St, Hull'],
    /one column/,
  ],
  ['one column of amounts', 'price\n3,50\n4,25\n', [3.5, 4.25], /one column/],
  ['one column under --header', 'tags\na,b\nc,d\n', ['a,b', 'c,d'], /^$/, '--header', '1'],
  ['a title above a table', 'Stock\nname, price\nMop, 3\n', [3], /took this line for the header/],
  ['a header with gaps', 'name,,,city\nAnn,Lee,Nurse,Leeds\nBob,Roy,Baker,York\n', ['Leeds', 'York'], /gaps/],
  ['Windows-1250', latin1('town\n\xa3\xf3d\x9f\n'), ['Łódź'], /Windows-1250/],
  ['Windows-1251', latin1('town\n\xcc\xee\xf1\xea\xe2\xe0\n\xca\xe0\xe7\xe0\xed\xfc\n'), ['Москва', 'Казань'], /1251/],
  [
    'Shift JIS',
    latin1('town\n\x93\x8c\x8b\x9e\x93\x73\n\x82\xa8\x82\xa8\x82\xb3\x82\xa9\n'),
    ['東京都', 'おおさか'],
    /shift_jis/,
  ],
  ['one Western accent', latin1('drink\ncaff\xe8\n'), ['caffè'], /Windows-1252.*--encoding/],
])('a table with %s', async (_, content, values, note, ...options) => {
  const space = new Workspace({ 'a.csv': content });
  expect((await space.fondant('index', 'a.csv', ...options)).stderr).toMatch(note);
  expect((await space.records()).map((record) => Object.values(record).at(-1))).toEqual(values);
});

test('numbers keep their value, and their spelling in a column of text', async () => {
  const cells = [
    '0',
    '-0',
    '10',
    '10.0',
    '0.1',
    '0.30',
    '-12.5',
    '0.0000001',
    '0.123',
    '99999999999999',
    '1234567.891234',
  ];
  const space = new Workspace({ 'a.csv': `n,text\n${cells.map((cell) => `${cell},${cell}\n`).join('')}1,word\n` });
  await space.fondant('index', 'a.csv');
  const records = (await space.records()).slice(0, -1);
  expect(records.map(({ n }) => n)).toEqual(cells.map(Number));
  expect(records.map(({ text }) => text)).toEqual(cells);
});

test('quotes, line ends and characters are read across the pieces of a long file', async () => {
  const forms = [
    ['"é\r\n""€"", \r\n🍋"', 'é\n"€", \n🍋'],
    ['"Weird" Al', '"Weird" Al'],
    [' "5\\" nail" ', '5" nail'],
  ];
  const rows = Array.from({ length: 20_000 }, (_, id) => [id, ...forms[id % 3]]);
  const space = new Workspace({ 'a.csv': `id,text\r\n${rows.map(([id, cell]) => `${id},${cell}\r\n`).join('')}x,y,z` });
  expect((await space.fondant('index', 'a.csv', '--skip-invalid')).stderr).toContain('a.csv:33336: 3 cells');
  expect(await space.records()).toEqual(rows.map(([id, , text]) => ({ id: String(id), text })));
});

test('--missing on a later run makes numbers of a column, if the stored values allow it', async () => {
  const space = new Workspace({
    'a.csv': 'id,price,size\n1,3,1\n2,n/a,n/a\n3,30,2\n',
    'b.csv': 'id,price,size\n4,7.50,large\n5,n/a,3\n',
  });
  await space.fondant('index', 'a.csv', 'b.csv');
  const { stderr } = await space.fondant('index', 'a.csv', '--missing', 'n/a');
  expect(stderr).toMatch(/size stays text, since the stored document 4 has "large"/);
  expect(await space.ids('', '--filter', 'price < 20', '--sort', 'price')).toEqual(['1', '4']);
});
