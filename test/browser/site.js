import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchProfile } from '../support/browser.js';
import { serve } from './server.js';

const folder = (path) => fileURLToPath(new URL(path, import.meta.url));

export const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/test/browser/page.js"></script>';

/** A site with the built package and a Chromium profile, for one test file. Any uncaught error fails its test. */
export function useSite(launchOptions) {
  const uncaught = [];
  let profile;
  let tabs = [];
  const site = {
    /** `prepare` gets the tab before it loads the page. */
    async newTab({ url = '/index.html', context = profile.context, prepare } = {}) {
      const tab = await context.newPage();
      tabs.push(tab);
      tab.on('pageerror', (error) => uncaught.push(error.message));
      await prepare?.(tab);
      await tab.goto(new URL(url, site.origin).href);
      return tab;
    },
  };

  beforeAll(async () => {
    const routes = {
      '/dist/': folder('../../dist/browser'),
      '/worker/': folder('../../dist/worker'),
      '/test/': folder('..'),
      '/index.html': { body: PAGE },
      '/elsewhere.html': { body: '<!doctype html>' },
    };
    Object.assign(site, await serve(routes));
    profile = await launchProfile(launchOptions);
  });
  afterEach(async () => {
    await Promise.all(tabs.map((tab) => tab.close()));
    tabs = [];
    expect(uncaught.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await profile?.close();
    await site.close?.();
  });
  return site;
}

/** Opens the notes under `path` as the tab's global `session`. */
export function openIn(tab, path, options) {
  return tab.evaluate(
    async (all) => {
      globalThis.session = await openNotes(all);
    },
    { path, ...options },
  );
}

export const idsIn = (tab, query = '') => tab.evaluate((text) => idsOf(session.search(text)), query);

export const putIn = (tab, ...ids) =>
  tab.evaluate(async (all) => void (await session.put(all.map((id) => note(id)))), ids);

export const owns = (tab, path) => tab.evaluate((name) => globalThis.owns(name), path);

/** Waits for a state that has no event, however loaded the machine is. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000 });
