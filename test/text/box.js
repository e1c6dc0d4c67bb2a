// Checks of what a search box finds. Each returns the body of a test. Unless it is told otherwise, it indexes prefixes
// and allows `typos: 'auto'`.
import { highlightHtml } from 'fondant-search';
import { expect } from 'vitest';
import { note, noteType, openWith, TEXT } from '../support/database.js';
import { idsOf, sortedIdsOf } from '../support/results.js';

export const text = (language, more) => ({ ...TEXT, language, ...more });
export const many = { cardinality: 'repeated' };
export const keyword = { type: 'string', indexing: 'exactTerms', tokenizer: 'verbatim' };
export const nested = (schemaType) => ({ type: 'document', schemaType, indexNestedProperties: true, ...many });

export const BOX = { typos: 'auto' };
export const PAGE = { title: text('en'), body: text('en') };
export const PLACE = { names: text(undefined, many) };
export const en = { language: 'en' };

const entriesOf = (notes) => (Array.isArray(notes) ? notes : Object.entries(notes));
export const titles = (list) => list.map((title) => [title, title]);

/** `notes` maps ids to properties, or lists such pairs. A string stands for `{ title }`. */
export async function openBox(properties, notes, otherTypes = []) {
  const session = await openWith([...otherTypes, noteType(properties)]);
  const batch = entriesOf(notes).map(([id, value]) => note(id, typeof value === 'string' ? { title: value } : value));
  (await session.put(batch)).checkSuccess();
  return session;
}

/** Each of the texts finds just the titles `wanted`, out of those and `others`. */
export function finds(texts, wanted, others = [], { language, spec } = {}) {
  return async () => {
    const session = await openBox({ title: text(language) }, titles([wanted, others].flat()));
    for (const typed of [texts].flat()) {
      expect(await sortedIdsOf(session.searchText(typed, { ...BOX, ...spec })), typed).toEqual([wanted].flat().sort());
    }
  };
}

/** In whichever order the notes were put, so that a tie does not pass by luck. */
export function ranksFirst(texts, best, properties, notes, spec) {
  return async () => {
    for (const order of [entriesOf(notes), entriesOf(notes).toReversed()]) {
      const session = await openBox(properties, order);
      for (const typed of [texts].flat()) {
        expect(idsOf(await session.searchText(typed, { ...BOX, ...spec }).getNextPage())[0], typed).toBe(best);
      }
      await session.close();
    }
  };
}

export function titleFirst(texts, best, others, { language, spec } = {}) {
  return ranksFirst(texts, best, { title: text(language) }, titles([best, ...others]), spec);
}

/** `expected` is the HTML, or a pattern for it. */
export function highlights(typed, title, expected, { language, spec, options } = {}) {
  return async () => {
    const session = await openBox({ title: text(language) }, { a: title });
    const [result] = await session.searchText(typed, { ...BOX, snippetCount: 1, ...spec }).getNextPage();
    const html = highlightHtml(result, 'title', options);
    expect(html).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));
  };
}

/** What the box holds after each key, from `least` characters on. */
export function keystrokesOf(typed, least = 1) {
  return Array.from({ length: typed.length - least + 1 }, (_, i) => typed.slice(0, least + i));
}
