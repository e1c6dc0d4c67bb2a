// Places that can start no dedicated worker.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchProfile } from '../support/browser.js';
import { temporaryFolder } from '../support/folders.js';
import { useSite } from './site.js';

const site = useSite();

const MAIN = '/dist/index.js';
const INLINE = '/inline/index.js';
const INLINE_FILE = new URL('../../dist/inline/index.js', import.meta.url);
const unavailable = (text) => ({ code: 'UNAVAILABLE', message: expect.stringContaining(text) });

/** Defines `search(options)`, whose put is long enough to pause. */
const searchWith = (entry) => `
  import { AppSearchError, openSession } from '${entry}';
  async function run(options) {
    const session = await openSession({ database: 'notes', ...options });
    const properties = { text: { type: 'string', indexing: 'prefixes' } };
    await session.setSchema({ schemas: [{ schemaType: 'Note', properties }] });
    const note = (_, i) => ({ schemaType: 'Note', id: 'n' + i, properties: { text: 'word' + i } });
    await session.put(Array.from({ length: 20000 }, note));
    const count = await session.search('word1999').getCount();
    await session.close();
    return count;
  }
  globalThis.search = (options) =>
    run(options).catch((error) => ({ code: error instanceof AppSearchError && error.code, message: error.message }));`;

let scriptCount = 0;

async function searchIn(kind, entry, options = {}) {
  const url = `/app-${++scriptCount}/worker.js`;
  const answer = 'async ({ data, ports }) => ports[0].postMessage(await search(data))';
  const listen = kind === 'service' ? `onmessage = ${answer}` : `onconnect = (e) => e.ports[0].onmessage = ${answer}`;
  site.routes[url] = { body: `${searchWith(entry)}\n${listen}` };
  site.routes[INLINE] = { body: readFileSync(INLINE_FILE) };
  const tab = await site.newTab();
  return tab.evaluate(
    async ([kind, url, options]) => {
      const target =
        kind === 'service'
          ? (await navigator.serviceWorker.register(url, { type: 'module' })).installing
          : new SharedWorker(url, { type: 'module' }).port;
      const { port1, port2 } = new MessageChannel();
      target.postMessage(options, [port2]);
      return new Promise((resolve) => {
        port1.onmessage = ({ data }) => resolve(data);
      });
    },
    [kind, url, options],
  );
}

test.for(['service', 'shared'])('the inline entry searches in a %s worker, and refuses a path', async (kind) => {
  expect(await searchIn(kind, INLINE)).toBe(11);
  expect(await searchIn(kind, INLINE, { path: 'search' })).toEqual(unavailable('needs synchronous file access'));
});

test('the main entry searches in a shared worker, and refuses a path', async () => {
  expect(await searchIn('shared', MAIN)).toBe(11);
  expect(await searchIn('shared', MAIN, { path: 'search' })).toEqual(unavailable('needs synchronous file access'));
});

test.for([{}, { thread: 'inline' }])(
  'in a service worker the main entry names the other, given %o',
  async (options) => {
    expect(await searchIn('service', MAIN, options)).toEqual(unavailable('Import from "fondant-search/inline"'));
  },
);

test("the inline entry searches in an extension's service worker", async () => {
  const folder = temporaryFolder();
  const manifest = {
    manifest_version: 3,
    name: 'Search',
    version: '1',
    background: { service_worker: 'background.js', type: 'module' },
    content_security_policy: { extension_pages: "script-src 'self' 'wasm-unsafe-eval'" },
  };
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  writeFileSync(join(folder, 'background.js'), searchWith('./fondant.js'));
  cpSync(INLINE_FILE, join(folder, 'fondant.js'));
  const args = [`--load-extension=${folder}`, `--disable-extensions-except=${folder}`];
  const { context, close } = await launchProfile({ args, ignoreDefaultArgs: ['--disable-extensions'] });
  onTestFinished(close);
  const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker'));
  await expect.poll(() => worker.evaluate(() => 'search' in globalThis), { timeout: 60_000 }).toBe(true);
  expect(await worker.evaluate(() => search())).toBe(11);
});
