// Builds later releases, each of which differs from this one in one stemmer.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as current from 'fondant-search';
import { expect, test } from 'vitest';
import { bundleForTests, makePacks } from '../../scripts/bundles.js';
import { closedLater, note, noteType, TEXT } from '../support/database.js';
import { filesUnder, temporaryFolder } from '../support/folders.js';
import { allIdsOf } from '../support/results.js';

/** Its stemmer keeps the first three letters of a word. */
async function releaseWithNew(stemmerFile) {
  const contents = 'export const stemmer = (word) => word.slice(0, 3);';
  const upgrade = { name: 'upgrade', setup: (plugin) => plugin.onLoad({ filter: stemmerFile }, () => ({ contents })) };
  const folder = temporaryFolder();
  await bundleForTests(await makePacks([upgrade]), folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  return import(pathToFileURL(join(folder, 'checked/index.js')).href);
}

async function store(language, text) {
  const path = temporaryFolder();
  const session = await current.openSession({ database: 'test', path });
  await session.setSchema({ schemas: [noteType({ text: { ...TEXT, language } })] });
  await session.put([note('a', { text })]);
  const snapshot = await session.exportSnapshot();
  await session.close();
  return { path, snapshot };
}

async function find(release, options, text) {
  const session = await closedLater(release.openSession({ database: 'test', ...options }));
  const ids = await allIdsOf(session.searchText(text));
  await session.close();
  return ids;
}

function checkpointIn(path) {
  const name = Object.keys(filesUnder(path)).find((file) => file.endsWith('index'));
  return readFileSync(join(path, name));
}

test.for([
  ['de', /stemmers.dist.de\.js$/, 'Kinder', 'Kino', undefined],
  ['tr', /stemmers.dist.tr\.js$/, 'kitap', 'kitle', 'fi'],
])('a new stemmer of %s indexes databases and snapshots again', async ([language, file, text, typed, other]) => {
  const later = await releaseWithNew(file);
  const { path, snapshot } = await store(language, text);
  expect(await find(current, { path }, typed)).toEqual([]);
  expect(await find(later, { path }, typed)).toEqual(['a']);
  expect(await find(later, { snapshot }, typed)).toEqual(['a']);
  expect(await find(current, { path }, text)).toEqual(['a']);
  expect(await find(current, { path }, typed)).toEqual([]);

  // A rebuilt index would be saved with another fingerprint.
  const unaffected = await store(other, text);
  const before = checkpointIn(unaffected.path);
  expect(await find(later, { path: unaffected.path }, text)).toEqual(['a']);
  expect(checkpointIn(unaffected.path)).toEqual(before);
});

test('every bundle of a release has the same fingerprint', async () => {
  const { fingerprint } = await makePacks();
  for (const file of ['cjs/library.js', 'inline/index.js', 'inline/workerd.js', 'worker/fondant-worker.js']) {
    expect(readFileSync(new URL(`../../dist/${file}`, import.meta.url), 'utf8').includes(fingerprint), file).toBe(true);
  }
});
