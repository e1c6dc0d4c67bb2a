import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../browser/server.js';
import { launchProfile } from '../support/browser.js';
import { codeOf, ROOT, readPage } from './pages.js';

test('the web page of the getting-started guide searches as you type', async () => {
  const site = await serve({
    '/node_modules/fondant-search/dist/': join(ROOT, 'dist'),
    '/index.html': { body: codeOf(readPage('docs/getting-started.md'), ['html']) },
  });
  onTestFinished(() => site.close());
  const profile = await launchProfile();
  onTestFinished(() => profile.close());

  const tab = await profile.context.newPage();
  await tab.goto(`${site.origin}/index.html`);
  await tab.click('input');
  await tab.keyboard.type('tomatto so');
  await expect
    .poll(() => tab.innerHTML('ul'), { timeout: 60_000 })
    .toBe('<li><mark>Tomato</mark> <mark>soup</mark></li>');
});
