import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Workspace } from './workspace.js';

test('a second run replaces by id, and --prune removes what is absent', async () => {
  const space = new Workspace({ 'a.csv': 'id,name\n1,old\n2,kept\n' });
  await space.fondant('index', 'a.csv');
  space.write({ 'a.csv': 'id,name\n1,new\n3,added\n' });
  expect((await space.fondant('index', 'a.csv')).stdout).toMatch(/: 1 new, 1 updated$/m);
  expect((await space.records()).map(({ name }) => name)).toEqual(['kept', 'new', 'added']);
  expect((await space.fondant('index', 'a.csv', '--prune')).stdout).toMatch(/: 2 updated, 1 removed$/m);
});

test('rows without ids follow their file, from any working directory', async () => {
  const space = new Workspace({ 'x/a.csv': 'name\none\ntwo\ntwo\n', 'y/a.csv': 'name\nother\n' });
  await space.fondant('index', 'x/a.csv', 'y/a.csv');
  space.write({ 'x/a.csv': 'name\ntwo\ntwo\n' });
  await space.run(['index', 'a.csv', '--path', '../db'], { cwd: 'x' });
  expect(await space.records()).toEqual([
    { id: 'y/a.csv#1', name: 'other' },
    { id: 'x/a.csv#1', name: 'two' },
    { id: 'x/a.csv#2', name: 'two' },
  ]);
});

test('a renamed page replaces the old one, and other folders are left alone', async () => {
  const space = new Workspace({ 'docs/old/a.md': 'apple', 'docs/b.md': 'bean', 'blog/c.md': 'corn' });
  await space.fondant('index', 'docs', 'blog', 'docs/b.md');
  renameSync(space.path('docs/old'), space.path('docs/new'));
  renameSync(space.path('blog'), space.path('elsewhere'));
  await space.fondant('index', './docs/');
  expect((await space.records()).map(({ id }) => id)).toEqual(['blog/c.md', 'docs/b.md', 'docs/new/a.md']);
});

test('standard input updates when it is the same, and adds when it is not', async () => {
  const space = new Workspace();
  for (const input of ['name\none\n', 'name\none\n', 'name\ntwo\n']) {
    await space.run(['index', '-', '--format', 'csv', '--path', 'db'], { input });
  }
  expect((await space.records()).map(({ name }) => name)).toEqual(['one', 'two']);
});

test('a record that the engine refuses is named, and the others are stored', async () => {
  const space = new Workspace({ 'a.jsonl': '{"id":"a"}\n{"id":"b","$score":-1}\n' });
  const { code, stderr } = await space.attempt('index', 'a.jsonl');
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/a\.jsonl:2: .*score/) });
  expect(await space.records()).toEqual([{ id: 'a' }]);
});
