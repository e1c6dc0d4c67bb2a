// Runs in the test pages, and puts what the tests' scripts use on the global object.
import * as fondant from '/dist/index.js';

const SCHEMA = { schemaType: 'Note', properties: { text: { type: 'string', indexing: 'prefixes' } } };

/** Every worker that the page has started, so that a test can end one. */
const workers = [];
globalThis.Worker = class extends Worker {
  constructor(...parameters) {
    super(...parameters);
    workers.push(this);
  }
};

Object.assign(globalThis, {
  fondant,
  workers,
  SCHEMA,
  note: (id, text = id) => ({ schemaType: 'Note', id, properties: { text } }),

  async openNotes(options) {
    const session = await fondant.openSession({ database: 'notes', ...options });
    await session.setSchema({ schemas: [SCHEMA] });
    return session;
  },

  async idsOf(results) {
    const ids = [];
    for await (const { document } of results) ids.push(document.id);
    return ids.sort();
  },

  /** The failure of a promise, in a form that can leave the page. */
  failureOf: (promise) =>
    promise.then(
      () => 'it succeeded',
      (error) => ({ code: error instanceof fondant.AppSearchError && error.code, message: error.message }),
    ),

  /** Headless tabs are all visible, so this stands in for switching to another tab and back. */
  setHidden(hidden) {
    Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  },

  /** Whether this tab's engine has the files of `path`. */
  async owns(path) {
    const mark = String(Math.random());
    const { held } = await navigator.locks.request(mark, () => navigator.locks.query());
    const holderOf = (name) => held.find((lock) => lock.name === name)?.clientId;
    return holderOf(mark) === holderOf(`fondant-search:owner:/${path}`);
  },
});
