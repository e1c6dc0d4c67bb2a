// Serves page.ts and a corpus on loopback, and opens the page in Chromium.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';
import type { Browser } from 'playwright-core';
import type { Corpus } from '../corpora/texts.js';
import type { Remote } from '../harness/isolate.js';

export const PAGE_MODULE = '/page.js';

/** Without these, the page's clock counts in steps of 100 µs. With them it is 5. */
const ISOLATION = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

async function bundlePage(): Promise<string> {
  const browserBuild: Plugin = {
    name: 'browser-build',
    setup: (plugin) =>
      plugin.onResolve({ filter: /dist\/node\/index\.js$/ }, () => ({ path: pathOf('../../dist/browser/index.js') })),
  };
  const entryPoints = [pathOf('page.js')];
  return (await build({ entryPoints, bundle: true, format: 'esm', write: false, plugins: [browserBuild] }))
    .outputFiles[0].text;
}

/** A page in a context of its own, and so in a new process. */
async function openPage(browser: Browser, url: string): Promise<Remote> {
  const page = await browser.newPage();
  await page.goto(url);
  return {
    // As JSON, since Playwright's own way takes seconds over thousands of hits.
    call: async ({ name }, input) =>
      JSON.parse(
        await page.evaluate(
          async ({ module, name, input }) => JSON.stringify(await (await import(module))[name](input)) ?? 'null',
          { module: PAGE_MODULE, name, input: input as unknown },
        ),
      ),
    stop: () => page.close(),
  };
}

/** The site also keeps what a page puts to it. */
export async function withSite<Result>(
  browser: Browser,
  corpus: Corpus,
  work: (start: () => Promise<Remote>) => Promise<Result>,
): Promise<Result> {
  const files = new Map<string, [type: string, body: string | Buffer]>([
    ['/', ['text/html; charset=utf-8', '<!doctype html><title>Benchmark</title>']],
    [PAGE_MODULE, ['text/javascript; charset=utf-8', await bundlePage()]],
    ['/corpus.json', ['application/json', JSON.stringify(corpus)]],
  ]);
  const server = createServer(async (request, response) => {
    const { url = '', method } = request;
    if (method === 'PUT') files.set(url, ['application/octet-stream', await buffer(request)]);
    const [type, body] = files.get(url) ?? [];
    response.writeHead(type ? 200 : 404, { 'content-type': type ?? 'text/plain', ...ISOLATION });
    response.end(method === 'PUT' ? undefined : body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await work(() => openPage(browser, `http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
  } finally {
    server.close();
  }
}
