// Small databases for one test each. They are closed when the test ends.
import { openSession } from 'fondant-search';
import { onTestFinished } from 'vitest';
import { Note } from './notes.js';

export const TEXT = { type: 'string', indexing: 'prefixes' };

/** Closed when the test ends. */
export async function closedLater(opening) {
  const opened = await opening;
  onTestFinished(() => opened.close());
  return opened;
}

export async function openWith(schemas, options) {
  const session = await closedLater(openSession({ database: 'test', thread: 'inline', ...options }));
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

export async function get(session, id, namespace) {
  return (await session.getByDocumentId({ namespace, ids: [id] })).successes.get(id);
}

/** The database "notes", with the type of notes.js. */
export const openNoteBook = (options) => openWith([Note], { database: 'notes', ...options });

export const countOf = (session, query = '') => session.search(query).getCount();
