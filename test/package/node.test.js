import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect, inject, test } from 'vitest';
import { EXPECTED } from './app/flow.js';
import { CHECKOUT, installApp, run, tool } from './install.js';

const { scratch, tarball, app } = inject('paths');
const installed = join(app, 'node_modules/fondant-search');
const newFolder = () => mkdtempSync(join(scratch, 'folder-'));

async function expectToSearch(folder, ...args) {
  expect(JSON.parse(await run(folder, process.execPath, ...args, newFolder()))).toEqual(EXPECTED);
}

test('installed from the tarball, it searches', () => expectToSearch(app, 'node.js'));

test('it can be required, also where Node cannot require a module', async () => {
  await expectToSearch(app, 'node.cjs');
  const flag = '--no-experimental-require-module';
  if (process.allowedNodeEnvironmentFlags.has(flag)) await expectToSearch(app, flag, 'node.cjs');
});

test('its command runs', async () => {
  const { version } = JSON.parse(readFileSync(join(installed, 'package.json')));
  expect(await run(app, join(app, 'node_modules/.bin/fondant'), '--version')).toContain(version);
});

test('it installs no other package, and its command has the libraries that it needs', async () => {
  const { packages } = JSON.parse(readFileSync(join(app, 'package-lock.json')));
  expect(Object.keys(packages)).toEqual(['', 'node_modules/fondant-search']);
  const folder = newFolder();
  const files = {
    'a.csv': Buffer.from('name\nCaf\xe9 kettle\n', 'latin1'),
    'b.json': '[{"name":"Kettle"}]',
    'c.md': '---\ntitle: Kettle\n---\n',
    'd.html': '<main>Kettle</main>',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const fondant = (...args) => run(folder, join(app, 'node_modules/.bin/fondant'), ...args, '--path', 'db');
  await fondant('index', ...Object.keys(files));
  expect(await fondant('search', 'kettle')).toContain('4 matches');
});

test('nothing that it installs has an install script or native code', () => {
  const { packages } = JSON.parse(readFileSync(join(app, 'package-lock.json')));
  expect(Object.keys(packages)).toContain('node_modules/fondant-search');
  expect(Object.keys(packages).filter((name) => packages[name].hasInstallScript)).toEqual([]);
  const files = readdirSync(join(app, 'node_modules'), { recursive: true });
  expect(files.filter((file) => /\.(node|gyp)$/.test(file))).toEqual([]);
});

test('it carries the licences of what it bundles', () => {
  const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of [
    'comlink',
    '@assemblyscript/loader',
    '@orama/stemmers',
    'Snowball',
    'Unicode',
    'commander',
    'papaparse',
    'jschardet',
  ]) {
    expect(notices).toContain(`\n${name} `);
  }
});

test('installed from a git URL, it builds itself and searches', { timeout: 900_000 }, async () => {
  // A repository of the files as they are now, committed or not.
  const repository = newFolder();
  const files = await run(CHECKOUT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0')) {
    if (file && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(repository, file));
  }
  const git = (...args) =>
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--no-gpg-sign', '--message', 'Test');

  const folder = newFolder();
  await installApp(folder, `git+${pathToFileURL(repository)}`);
  await expectToSearch(folder, 'node.js');
});

test.for([
  ['esm', 'program.mjs'],
  ['cjs', 'program.cjs'],
])('a program bundled by esbuild as %s searches without node_modules', async ([format, name]) => {
  const folder = newFolder();
  const options = { bundle: true, platform: 'node', format, outfile: join(folder, name) };
  const { warnings } = await build({ entryPoints: [join(app, 'node.js')], ...options });
  expect(warnings).toEqual([]);
  await expectToSearch(folder, name);
});

test.for([undefined, ['development']])(
  'a page that requires it gets the build for browsers, with conditions %j',
  async (conditions) => {
    const stdin = { contents: "require('fondant-search'); require('fondant-search/inline')", resolveDir: app };
    const { metafile } = await build({ stdin, bundle: true, write: false, metafile: true, conditions });
    const folders = Object.keys(metafile.inputs).flatMap(
      (path) => path.match(/dist\/(browser|inline|node|cjs\/library)/)?.[1] ?? [],
    );
    expect(new Set(folders)).toEqual(new Set(['browser', 'inline']));
  },
);

test('publint has nothing to say', async () => {
  expect(await run(app, tool('.bin/publint'), '--strict', tarball)).toContain('All good!');
});

test('arethetypeswrong has nothing to say', async () => {
  // It has no notion of a file that is not JavaScript.
  const flags = ['--no-definitely-typed', '--exclude-entrypoints', 'core.wasm'];
  expect(await run(app, tool('.bin/attw'), tarball, ...flags)).toContain('No problems found');
});

test.for([
  ['a page', { module: 'preserve', lib: ['es2022', 'dom'], types: [] }],
  ['Node', { module: 'node16', lib: ['es2022'], types: ['node'], typeRoots: [join(CHECKOUT, 'node_modules/@types')] }],
])('its declarations compile with only the typings of %s', async ([, options]) => {
  const config = join(newFolder(), 'tsconfig.json');
  const compilerOptions = { ...options, target: 'es2022', strict: true, noEmit: true, skipLibCheck: false };
  writeFileSync(config, JSON.stringify({ compilerOptions, files: [join(app, 'typed.ts')] }));
  expect(await run(app, join(CHECKOUT, 'node_modules/.bin/tsc'), '--project', config)).toBe('');
});

test('the lock files name no registry', () => {
  for (const path of ['package-lock.json', 'test/package/package-lock.json']) {
    expect(readFileSync(join(CHECKOUT, path), 'utf8')).not.toContain('"resolved"');
  }
});
