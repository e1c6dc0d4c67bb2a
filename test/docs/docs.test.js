import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { transform } from 'esbuild';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folders.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));

/** A page's examples continue one another. Blocks marked `js fragment` cannot run by themselves. */
function examplesOf(text) {
  return [...text.matchAll(/^```[jt]s\n(.*?)^```$/gms)].map(([, code]) => code).join('\n');
}

/** Runs the code as a user's project would, in an empty folder with the package installed. */
async function run(code) {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/fondant-search'), 'junction');
  writeFileSync(join(folder, 'example.mjs'), (await transform(code, { loader: 'ts', target: 'node20' })).code);
  return promisify(execFile)(process.execPath, ['example.mjs'], { cwd: folder, timeout: 100_000 });
}

test.for(pages.filter(({ text }) => examplesOf(text)))('the examples of $path run', async ({ text }) => {
  expect((await run(examplesOf(text))).stderr).toBe('');
});

test('the README example prints what it says', async () => {
  const code = examplesOf(pages[0].text);
  const [, promised] = /console\.log\(.*\/\/ (.*)/.exec(code);
  expect((await run(code)).stdout).toBe(`${promised}\n`);
});

test('every link between pages leads to a file', () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.replace(/^```.*?^```$/gms, '').matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, target]) => !existsSync(join(ROOT, dirname(path), target)))
      .map(([, target]) => `${path}: ${target}`),
  );
  expect(broken).toEqual([]);
});
