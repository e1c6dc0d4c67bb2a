import { cpSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { filesUnder } from '../support/folders.js';
import { FILES } from './release-0.1/files.js';
import { Workspace } from './workspace.js';

function indexedByRelease() {
  const space = new Workspace(FILES);
  cpSync(new URL('release-0.1/stored', import.meta.url), space.path('db'), { recursive: true });
  return space;
}

test('a folder of version 0.1 is searched in every new way, and stays as it is', async () => {
  const space = indexedByRelease();
  const before = filesUnder(space.path('db'));
  expect(await space.ids('linsed')).toEqual(['docs/oil.md']);
  expect(await space.ids('', '--filter', 'active:true OR added < 2023', '--sort', 'name:desc')).toEqual(['2', '1']);
  expect((await space.fondant('export', '--format', 'csv')).stdout).toContain('\n1,Mop,1.1,3,true,2024-03-14,,\n');
  expect(filesUnder(space.path('db'))).toEqual(before);
});

test('a folder of version 0.1 is updated in place', async () => {
  const space = indexedByRelease();
  rmSync(space.path('docs/old.txt'));
  space.write({ 'rows.csv': 'name\nBrush\n' });
  const { stdout } = await space.fondant('index', 'stock.csv', 'rows.csv', 'docs', '--missing', 'n/a');
  expect(stdout).toMatch(/: 5 updated, 2 removed$/m);
  expect(await space.records()).toEqual([
    { id: '1', name: 'Mop', version: '1.10', price: 3, active: true, added: '2024-03-14' },
    { id: '2', name: 'Tub', version: '1.2', active: false, added: '2022-07-09' },
    { id: 'rows.csv#1', name: 'Brush' },
    { id: 'docs/oil.md', title: 'Oiling', text: 'Linseed suits oak.' },
    { id: 'docs/wax.html', title: 'Waxing', text: 'Beeswax suits pine.' },
  ]);
  expect(await space.ids('mop', '--filter', 'price < 5')).toEqual(['1']);
});
