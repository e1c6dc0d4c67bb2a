// Small databases for one test each. They are closed, and their folders removed, when the test ends.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AppSearchError, openSession } from 'fondant-search';
import { expect, onTestFinished } from 'vitest';

export const TEXT = { type: 'string', indexing: 'prefixes' };

export async function temporaryFolder() {
  const path = await mkdtemp(join(tmpdir(), 'fondant-test-'));
  onTestFinished(() => rm(path, { recursive: true }));
  return path;
}

export async function openWith(schemas, options) {
  const session = await openSession({ database: 'test', thread: 'inline', ...options });
  onTestFinished(() => session.close());
  if (schemas) await session.setSchema({ schemas });
  return session;
}

export const noteType = (properties) => ({ schemaType: 'Note', properties });
export const note = (id, properties, metadata) => ({ schemaType: 'Note', id, properties, ...metadata });

/** A database of the type Note. `notes` maps ids to properties. */
export async function openNotes(properties, notes = {}, options = {}) {
  const session = await openWith([noteType(properties)], options);
  (await session.put(Object.entries(notes).map(([id, values]) => note(id, values)))).checkSuccess();
  return session;
}

/** Notes with one indexed property, `text`. `texts` maps ids to its values. */
export function openTexts(texts, config) {
  const notes = Object.fromEntries(Object.entries(texts).map(([id, text]) => [id, { text }]));
  return openNotes({ text: { ...TEXT, ...config } }, notes);
}

export async function all(results) {
  const found = [];
  for await (const result of results) found.push(result);
  return found;
}

export const idsOf = async (results) => (await all(results)).map(({ document }) => document.id);
export const sortedIdsOf = async (results) => (await idsOf(results)).sort();

export async function get(session, id, namespace) {
  return (await session.getByDocumentId({ namespace, ids: [id] })).successes.get(id);
}

export function expectError(error, code, message) {
  expect(error).toBeInstanceOf(AppSearchError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

export async function expectFailure(promise, code, message) {
  expectError(await promise.catch((error) => error), code, message);
}

export const expectRefusal = (promise, message) => expectFailure(promise, 'INVALID_ARGUMENT', message);
