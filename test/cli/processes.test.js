import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, watch } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { COMMAND, Workspace } from './workspace.js';

const ROW_COUNT = 30_000;
const ROWS = `id,name\n${Array.from({ length: ROW_COUNT }, (_, id) => `${id},name ${id}\n`).join('')}`;

/** `ended` gives the signal that ended the command, and all that it printed. */
function start(space, ...args) {
  const env = { ...process.env, TMPDIR: space.path('tmp') };
  mkdirSync(env.TMPDIR);
  const child = spawn(process.execPath, [COMMAND, ...args, '--path', 'db'], { cwd: space.folder, env });
  onTestFinished(() => child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return { child, ended: once(child, 'close').then(([, signal]) => ({ signal, output })) };
}

test('search, info and export run beside a writer', async () => {
  const space = new Workspace({ 'a.csv': 'id,name\n1,Mop\n' });
  await space.fondant('index', 'a.csv');
  await space.withSession(async () => {
    const commands = [['search', 'mop'], ['info'], ['export'], ['export', '--out', 'a.snapshot']];
    const [search, info, lines] = await Promise.all(commands.map((args) => space.fondant(...args)));
    expect(search.stdout + info.stdout + lines.stdout).toMatch(/1 match.*1 document.*"name":"Mop"/s);
    expect(await space.attempt('index', 'a.csv')).toMatchObject({ code: 1, stderr: expect.stringContaining('in use') });
  });
});

test('Ctrl-C while the input is read stores nothing, and leaves no copy of it', async () => {
  const space = new Workspace();
  const { child, ended } = start(space, 'index', '-', '--format', 'csv');
  // More than a pipe holds, so the command has begun to read once it is written.
  await new Promise((resolve) => child.stdin.write(ROWS.repeat(4), resolve));
  child.kill('SIGINT');
  expect(await ended).toEqual({ signal: 'SIGINT', output: 'Interrupted. Nothing was stored\n' });
  expect(readdirSync(space.path('tmp'))).toEqual([]);
  expect(existsSync(space.path('db'))).toBe(false);
});

// In these two the command may finish before the signal arrives. What it says must be true either way.
test('Ctrl-C while documents are stored says how many were', async () => {
  const space = new Workspace({ 'a.csv': ROWS });
  const { child, ended } = start(space, 'index', 'a.csv');
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  const [, count] = /(?:Interrupted\. Stored|Indexed) ([\d,]+) /.exec((await ended).output);
  expect(await space.withSession((session) => session.search('').getCount())).toBe(Number(count.replace(',', '')));
});

test('Ctrl-C during an export leaves the earlier file, and no draft', async () => {
  const space = new Workspace({ 'a.csv': ROWS, 'out/a.csv': 'earlier' });
  await space.fondant('index', 'a.csv');
  const watcher = watch(space.path('out'));
  onTestFinished(() => watcher.close());
  const { child, ended } = start(space, 'export', '--out', 'out/a.csv');
  await once(watcher, 'change');
  child.kill('SIGINT');
  const isKept = (await ended).output.includes('out/a.csv is as it was');
  expect(readdirSync(space.path('out'))).toEqual(['a.csv']);
  expect(readFileSync(space.path('out/a.csv'), 'utf8')).toBe(isKept ? 'earlier' : `\ufeff${ROWS}`);
});
