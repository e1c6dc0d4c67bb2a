// The languages that are loaded on demand, in Node. test/browser/languages.test.js has browsers.
import { cpSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openGlobalSession, openSession } from 'fondant-search';
import { expect, test } from 'vitest';
import { App, hostHere } from '../platform/hosts.js';
import { closedLater, note, noteType, TEXT } from '../support/database.js';
import { filesUnder, temporaryFolder } from '../support/folders.js';
import { runProgram } from '../support/programs.js';
import { allIdsOf } from '../support/results.js';

const schemaIn = (language) => ({ schemas: [noteType({ text: { ...TEXT, language } })] });
const find = (session, text) => allIdsOf(session.searchText(text));
const open = (options, library = { openSession }) => closedLater(library.openSession({ database: 'test', ...options }));

async function fill(session, language, text) {
  await session.setSchema(schemaIn(language));
  (await session.put([note('a', { text })])).checkSuccess();
  return session;
}

// Each case has a language of its own, since a thread loads one only once.
test.for([
  ['a worker', 'tr', 'kitap', 'kitaplar', () => open()],
  ['an inline engine', 'fi', 'talo', 'taloissa', () => open({ thread: 'inline' })],
  ['a host', 'da', 'hus', 'husene', async () => new App('app').session(await hostHere())],
  ['CommonJS', 'hu', 'ház', 'házakban', () => open({}, createRequire(import.meta.url)('../../dist/cjs/index.js'))],
])('%s stems %s with no set-up', async ([, language, text, typed, start]) => {
  expect(await find(await fill(await start(), language, text), typed)).toEqual(['a']);
});

test('calls that follow setSchema wait for its language', async () => {
  const session = await open();
  const calls = [session.setSchema(schemaIn('ro')), session.put([note('a', { text: 'copac' })])];
  expect(await find(session, 'copacilor')).toEqual(['a']);
  await Promise.all(calls);
});

test('stored data brings its languages', async () => {
  const path = temporaryFolder();
  const writing = await fill(await open({ path }), 'ar', 'المدرسة');
  const snapshot = await writing.exportSnapshot();
  const withoutCheckpoint = await open({ path, readOnly: true });
  await writing.close();
  const global = await closedLater(openGlobalSession({ path, readOnly: true }));
  for (const session of [withoutCheckpoint, global, await open({ path }), await open({ snapshot })]) {
    expect(await find(session, 'مدرسة')).toEqual(['a']);
  }
});

test('a change of language indexes the documents again', async () => {
  const session = await fill(await open(), 'en', 'книга');
  expect(await find(session, 'книгами')).toEqual([]);
  await session.setSchema(schemaIn('uk'));
  expect(await find(session, 'книгами')).toEqual(['a']);
});

test('a language that cannot be loaded is named, and nothing is lost', async () => {
  const folder = temporaryFolder();
  cpSync(new URL('../../dist/node', import.meta.url), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const name of readdirSync(folder).filter((file) => file.startsWith('pack-'))) {
    renameSync(join(folder, name), join(folder, `${name}.gone`));
  }
  const library = await import(pathToFileURL(join(folder, 'index.js')).href);
  const failure = { code: 'UNAVAILABLE', message: expect.stringContaining('Cannot load the language "tr"') };

  const english = await fill(await open({}, library), 'en', 'baked 图书馆');
  await expect(english.setSchema(schemaIn('tr'))).rejects.toMatchObject(failure);
  expect(await find(english, 'baking 图书馆')).toEqual(['a']);

  const path = temporaryFolder();
  const writing = await fill(await open({ path }), 'tr', 'kitap');
  const snapshot = await writing.exportSnapshot();
  await writing.close();
  const before = filesUnder(path);
  const restored = temporaryFolder();
  for (const options of [{ path }, { path, recover: true }, { snapshot }, { snapshot, path: restored }]) {
    await expect(open(options, library)).rejects.toMatchObject(failure);
  }
  expect(filesUnder(path)).toEqual(before);
  expect(await find(await open({ path }), 'kitaplar')).toEqual(['a']);
  expect(await find(await open({ snapshot, path: restored }), 'kitaplar')).toEqual(['a']);
});

test('a search that waits for the Chinese table keeps its place among the calls', async () => {
  const session = await fill(await open(), 'en', '图书馆');
  const counting = session.searchText('图书馆').getCount();
  await session.remove({ ids: ['a'] });
  expect(await counting).toBe(1);
});

test('the entry without a loader names the import that builds a language in', async () => {
  const source = `
    import { openSession } from './dist/inline/index.js';
    const session = await openSession({ database: 'test' });
    console.log(await session.setSchema(input).catch(({ code, message }) => code + ' ' + message));
    await import('fondant-search/languages/tr');
    await session.setSchema(input);
    await session.put([{ schemaType: 'Note', id: 'a', properties: { text: 'kitap 书' } }]);
    console.log(await session.searchText('kitaplar 书').getCount());`;
  const program = runProgram(source, schemaIn('tr'));
  expect(await program.nextLine()).toMatch(/^UNAVAILABLE .*"fondant-search\/languages\/tr"/);
  expect(await program.nextLine()).toBe('1');
  expect(await program.ended).toEqual([0, null]);
});
