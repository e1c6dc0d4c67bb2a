import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import * as fondant from 'fondant-search';
import { expect, test } from 'vitest';
import { expectFailure } from '../support/errors.js';
import { temporaryFolder } from '../support/folders.js';
import { Note, textNote } from '../support/notes.js';
import { allIdsOf } from '../support/results.js';

const require = createRequire(import.meta.url);
const CJS = new URL('../../dist/cjs/', import.meta.url);

/** One more copy of the package, as a bundler would make it. */
function loadCopy(edit = (source) => source) {
  const folder = temporaryFolder();
  cpSync(CJS, folder, { recursive: true, filter: (path) => !path.endsWith('types') });
  const library = join(folder, 'library.js');
  writeFileSync(library, edit(readFileSync(library, 'utf8')));
  return require(join(folder, 'index.js'));
}

test.for(['worker', 'inline'])('copies of one release share the engine of a path, on thread %s', async (thread) => {
  const copy = loadCopy();
  const options = { database: 'notes', path: temporaryFolder(), thread };
  const [first, second] = await Promise.all([fondant.openSession(options), copy.openSession(options)]);
  await first.setSchema({ schemas: [Note] });
  const heard = new Promise((resolve) => second.observe(({ ids }) => resolve(ids)));
  await first.put([new copy.GenericDocument(textNote('a', 'apple'))]);
  expect(await heard).toEqual(['a']);

  // The first copy's encoder refuses this.
  const refusal = await second
    .search('', { resultCountPerPage: 'many' })
    .getNextPage()
    .catch((error) => error);
  expect(refusal).toBeInstanceOf(copy.AppSearchError);
  expect(refusal.code).toBe('INVALID_ARGUMENT');

  await first.close();
  await second.put([new fondant.GenericDocument(textNote('b', 'apricot'))]);
  await second.close();
  const reopened = await copy.openSession(options);
  expect((await allIdsOf(reopened.search('ap'))).sort()).toEqual(['a', 'b']);
  await reopened.close();
});

test('instanceof AppSearchError holds across copies, and for nothing else', () => {
  const copy = loadCopy();
  class Special extends fondant.AppSearchError {}
  const error = new copy.AppSearchError('DENIED', 'No');
  expect(copy.AppSearchError).not.toBe(fondant.AppSearchError);
  expect(error instanceof fondant.AppSearchError).toBe(true);
  expect(error instanceof Special).toBe(false);
  expect(new Special('DENIED', 'No') instanceof Special).toBe(true);
  for (const other of [new Error('No'), { ...error }, 'AppSearchError', null]) {
    expect(other instanceof fondant.AppSearchError).toBe(false);
  }
});

test("a document of one copy is at home in another's methods and classes", () => {
  const copy = loadCopy();
  const Person = fondant.defineDocument('Person', { name: { type: 'string' } });
  const Mail = fondant.defineDocument('Mail', { from: { type: 'document', schemaType: Person } });
  const init = { schemaType: 'Mail', id: 'm', creationTimestampMillis: 1 };
  const from = new fondant.GenericDocument({ ...init, schemaType: 'Person', properties: { name: 'a' } });
  const mail = new copy.GenericDocument({ ...init, properties: { from } });
  expect(mail instanceof fondant.GenericDocument).toBe(true);
  expect(mail.equals(new fondant.GenericDocument({ ...init, properties: { from } }))).toBe(true);
  expect(mail.as(Mail).from.name).toBe('a');
});

test('a copy of another release is told so, until the path is free', async () => {
  const other = loadCopy((source) => source.replace(/(?<=build_default = ")\w+/, 'another'));
  const options = { database: 'notes', path: temporaryFolder() };
  const [opened, refused] = [fondant.openSession(options), other.openSession(options)];
  await expectFailure(refused, 'UNAVAILABLE', 'in use by another release of fondant-search in this program');
  await (await opened).close();

  const session = await other.openSession(options);
  await expectFailure(fondant.openSession(options), 'UNAVAILABLE', 'another release');
  await session.close();
});
