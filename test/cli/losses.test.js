import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Workspace } from './workspace.js';

describe('a second table with the same ids', () => {
  const FILES = {
    'books.csv': 'id,title\n1,Salt Roads\n',
    'authors.csv': 'id,name\n1,Ada Finch\n',
    'films.csv': 'id,title\n1,Harbour\n',
  };

  test.each([
    ['--type Book', 'authors.csv --type Author'],
    ['--type Book', 'films.csv --type Film'],
    ['--type Document', 'authors.csv'],
  ])('is refused after %s: %s', async (first, second) => {
    const space = new Workspace(FILES);
    await space.fondant('index', 'books.csv', ...first.split(' '));
    const refused = await space.attempt('index', ...second.split(' '));
    expect(refused).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/csv:2: the id "1".*--namespace.*--replace/),
    });
    expect(await space.records()).toEqual([{ id: '1', title: 'Salt Roads' }]);
  });

  test('is kept apart by --namespace, also from --prune, and wins with --replace', async () => {
    const space = new Workspace(FILES);
    await space.fondant('index', 'books.csv');
    await space.fondant('index', 'authors.csv', '--namespace', 'authors', '--prune');
    expect((await space.documents()).map(({ namespace }) => namespace)).toEqual(['default', 'authors']);
    await space.fondant('index', 'authors.csv', '--replace');
    expect(await space.records()).toEqual(Array(2).fill({ id: '1', name: 'Ada Finch' }));
  });
});

test('an update may drop or rename a column, and says what is gone', async () => {
  const space = new Workspace({
    'a.csv': 'id,name,size,price\n1,Mop,S,3\n',
    'b.csv': 'id,name,size,cost\n1,Mop,S,4\n',
  });
  await space.fondant('index', 'a.csv');
  expect((await space.fondant('index', 'b.csv')).stderr).toMatch(/no price, so that is gone from the 1 document/);
  expect(await space.records()).toEqual([{ id: '1', name: 'Mop', size: 'S', cost: 4 }]);
});

test.each([
  ['too many cells', 'b.csv', 'id,title\n1,Oak\n2,Elm, wych\n', ['2', '1']],
  ['too many cells before the id', 'b.csv', 'title,id\nOak,1\nElm, wych,2\n', ['2', '1']],
  ['an empty id', 'b.csv', 'id,title\n1,Oak\n,Elm\n', ['2', '3', '1']],
  ['broken JSON', 'b.jsonl', '{"id":1,"title":"Oak"}\n{"id":2,"ti\n', ['2', '3', '1']],
])('--prune spares what a row with %s may stand for', async (_, name, content, ids) => {
  const space = new Workspace({ 'a.csv': 'id,title\n1,Oak\n2,Elm\n3,Ash\n', [name]: content });
  await space.fondant('index', 'a.csv');
  const { stderr } = await space.fondant('index', name, '--skip-invalid', '--prune');
  expect((await space.records()).map(({ id }) => id)).toEqual(ids);
  expect(stderr.includes('--prune was not applied')).toBe(ids.includes('3'));
});

test('a numbered row and a page that become invalid keep their documents', async () => {
  const space = new Workspace({ 'a.csv': 'name,n\nOak,1\nElm,2\n', 'docs/a.txt': 'Ash' });
  await space.fondant('index', 'a.csv', 'docs');
  space.write({ 'a.csv': 'name,n\nOak,1\nElm,wych,2\n', 'docs/a.txt': '%PDF-1.7' });
  await space.fondant('index', 'a.csv', 'docs', '--skip-invalid', '--prune');
  expect((await space.records()).map(({ id }) => id)).toEqual(['a.csv#2', 'docs/a.txt', 'a.csv#1']);
});

test('stray quotes that swallow rows stop a TSV file, and are pointed out in a CSV file', async () => {
  const rows = 'id\ttitle\n1\t"Untitled\n2\tSecond\n3\tRemix 12"\n4\tLast\n';
  const space = new Workspace({ 'a.tsv': rows, 'a.csv': rows.replaceAll('\t', ',') });
  const message = expect.stringMatching(/sv:2: a quote here makes one row of 3 lines.*--no-quotes/);
  expect(await space.attempt('index', 'a.tsv')).toMatchObject({ code: 1, stderr: message });
  expect(await space.attempt('index', 'a.csv')).toMatchObject({ code: 0, stderr: message });
  expect((await space.fondant('index', 'a.tsv', '--quotes')).stdout).toContain('Indexed 2 documents');
  await space.fondant('index', 'a.tsv', '--no-quotes');
  expect((await space.records()).map(({ title }) => title)).toEqual(['"Untitled', 'Second', 'Remix 12"', 'Last']);
});

test('export writes a table in which no cell is a formula', async () => {
  const records = [
    { id: '=1', name: '=SUM(A1)', n: -3, '@key': ' +1', tags: ['a', 'b'] },
    { id: '2', name: 'Crème, "fine"\nline\x1b', n: 2.5 },
  ];
  const space = new Workspace({ 'a.json': JSON.stringify(records), 'kept.xlsx': 'kept' });
  await space.fondant('index', 'a.json');
  const csv = `id,name,n,"'@key",tags\n"'=1","'=SUM(A1)",-3,"' +1","[""a"",""b""]"\n2,"Crème, ""fine""\nline\x1b",2.5,,\n`;
  await space.fondant('export', '--out', 'new/out.csv');
  expect(readFileSync(space.path('new/out.csv'), 'utf8')).toBe(`\ufeff${csv}`);
  await space.fondant('export', '--out', 'out.tsv.gz');
  expect(String(gunzipSync(readFileSync(space.path('out.tsv.gz'))))).toContain('id\tname\tn\t');
  expect(await space.fondant('export', '--format', 'csv')).toMatchObject({
    stdout: csv.replace('\x1b', '\ufffd'),
    stderr: expect.stringContaining('control characters'),
  });
  expect((await space.attempt('export', '--out', 'kept.xlsx')).code).toBe(2);
  expect(readFileSync(space.path('kept.xlsx'), 'utf8')).toBe('kept');
});

test('the records of a file that has left its folder go, up to the last file', async () => {
  const space = new Workspace({
    'data/ids.csv': 'id,name\n1,Oak\n',
    'data/rows.csv': 'name\nElm\n',
    'data/wider.csv': 'id,name\n2,Ash\n',
    'other.csv': 'id,name\n3,Yew\n',
    'far/linked.csv': 'name\nFir\n',
  });
  symlinkSync(space.path('far/linked.csv'), space.path('data/link.csv'));
  await space.fondant('index', 'data', 'other.csv', '--format', 'csv');
  for (const name of ['ids', 'rows', 'link']) rmSync(space.path(`data/${name}.csv`));
  expect((await space.fondant('index', 'data', '--format', 'csv')).stdout).toMatch(/1 updated, 3 removed/);
  expect((await space.fondant('export', '--format', 'csv')).stdout).toBe('id,name\n3,Yew\n2,Ash\n');
  rmSync(space.path('data/wider.csv'));
  await space.fondant('index', 'data', '--format', 'csv', '--prune');
  expect(await space.records()).toEqual([{ id: '3', name: 'Yew' }]);
});

test('a repeated id is found among many', async () => {
  const rows = Array.from({ length: 5000 }, (_, id) => `a-rather-long-id-${id % 4990},${id}\n`).join('');
  const space = new Workspace({ 'a.csv': `id,n\n${rows}` });
  expect((await space.attempt('index', 'a.csv')).stderr).toMatch(/a\.csv:4992: .* is also at a\.csv:2\b.*10 invalid/s);
  expect((await space.fondant('index', 'a.csv', '--duplicates', 'last')).stdout).toContain('4,990 new, 10 left out');
  expect(await space.ids('', '--filter', 'n < 11')).toEqual(['a-rather-long-id-10']);
});
