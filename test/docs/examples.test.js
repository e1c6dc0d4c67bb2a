import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { transform } from 'esbuild';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { codeOf, pages, ROOT } from './pages.js';

/** A page's examples continue one another. The code in the API reference is only declarations. */
const programs = pages
  .map(({ path, text }) => ({ path, code: codeOf(text, ['js', 'ts']) }))
  .filter(({ path, code }) => code && !path.startsWith('docs/api/'));

/** A statement with a `console.log`, and the comment at its end or else the comments on the lines below it. */
const LOG = /console\.log\(.*?\);(?: \/\/ ([^\n]*)|((?:\n *\/\/ [^\n]*)*)$)/gms;

function promisedLines(code) {
  return [...code.matchAll(LOG)].flatMap(([statement, beside, below]) => {
    if (!beside && !below) throw new Error(`No comment states what this prints: ${statement}`);
    return beside ?? below.split(/\n *\/\/ /).slice(1);
  });
}

/** Runs the code as a user's project would, in an empty folder with the package installed. */
async function run(code) {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/fondant-search'), 'junction');
  writeFileSync(join(folder, 'example.mjs'), (await transform(code, { loader: 'ts', target: 'node20' })).code);
  const env = { ...process.env, FORCE_COLOR: undefined };
  return promisify(execFile)(process.execPath, ['example.mjs'], { cwd: folder, env, timeout: 100_000 });
}

test.for(programs)('the examples of $path print what they say', async ({ code }) => {
  const { stdout, stderr } = await run(code);
  expect(stderr).toBe('');
  expect(stdout.split('\n')).toEqual([...promisedLines(code), '']);
});
