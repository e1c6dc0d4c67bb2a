// WordNet in a real browser, beside MiniSearch.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';
import { chromiumPath, HOW_TO_GET_CHROMIUM, launchChromium } from '../../test/support/browser.js';
import type { PageInput, PageResult } from '../browser/page.js';
import { Checker } from '../corpora/checker.js';
import { type Kind, QuerySource } from '../corpora/queries.js';
import { type Corpus, wordNet } from '../corpora/texts.js';
import { type ByEngine, labelOf, THREADS } from '../engines/index.js';
import { geometricMean, ratio } from '../harness/timing.js';
import { figure, type Line, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

type Result = PageResult & { version: string };

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

async function bundlePage(): Promise<string> {
  const browserBuild: Plugin = {
    name: 'browser-build',
    setup: (plugin) =>
      plugin.onResolve({ filter: /dist\/node\/index\.js$/ }, () => ({ path: pathOf('../../dist/browser/index.js') })),
  };
  const entryPoints = [pathOf('../browser/page.js')];
  return (await build({ entryPoints, bundle: true, format: 'esm', write: false, plugins: [browserBuild] }))
    .outputFiles[0].text;
}

async function serve(corpus: Corpus): Promise<Server> {
  const files = new Map([
    ['/', ['text/html', '<!doctype html><title>Benchmark</title>']],
    ['/page.js', ['text/javascript', await bundlePage()]],
    ['/corpus.json', ['application/json', JSON.stringify(corpus)]],
  ]);
  const server = createServer(({ url = '' }, response) => {
    const [type, body] = files.get(url) ?? [];
    response.writeHead(type ? 200 : 404, { 'content-type': `${type ?? 'text/plain'}; charset=utf-8` }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

async function measureInNewBrowser(server: Server, input: PageInput): Promise<Result> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    const result: PageResult = await page.evaluate(async ({ url, input }) => (await import(url)).measure(input), {
      url: '/page.js',
      input,
    });
    return { ...result, version: browser.version() };
  } finally {
    await browser.close();
  }
}

export async function run(report: Report, settings: Settings): Promise<void> {
  if (!chromiumPath) {
    console.log(`Left out, as no Chromium was found. ${HOW_TO_GET_CHROMIUM}`);
    return;
  }
  const corpus = wordNet(settings);
  const kinds = new QuerySource(corpus).drawKinds();
  const checker = new Checker(corpus);
  const input = { kinds, firstQuery: kinds[2].queries[0], budgetMs: settings.budgetMs / 2 };
  const results: ByEngine<Result> = {};
  let chunked: Result | undefined;
  const server = await serve(corpus);
  try {
    for (const engine of settings.among([...THREADS, 'minisearch'])) {
      const result = await measureInNewBrowser(server, { ...input, engine });
      results[engine] = result;
      const check = ({ queries }: Kind, i: number) => checker.problems(queries, result.passes[i]?.answers ?? []);
      report.wrong(labelOf(engine), kinds.flatMap(check));
    }
    if (results.minisearch)
      chunked = await measureInNewBrowser(server, { ...input, engine: 'minisearchAsync', kinds: [] });
  } finally {
    server.close();
  }

  const { minisearch } = results;
  const gain = ({ passes }: Result) =>
    geometricMean(passes.map((pass, i) => ratio(minisearch?.passes[i]?.micros, pass?.micros)).filter(Number.isFinite));
  report.byEngine(`Chromium ${Object.values(results)[0]?.version}, queries in µs`, results, [
    ['Indexing, ms', ({ ms }) => ms],
    ['The longest main-thread task meanwhile, ms', ({ longestTaskMs }) => longestTaskMs],
    ...kinds.map(({ label }, i): Line<Result> => [label, ({ passes }) => passes[i]?.micros]),
    ['Indexing, times faster than MiniSearch', ({ ms }) => ratio(minisearch?.ms, ms)],
    ['Queries, times faster than MiniSearch (geometric mean)', gain],
  ]);
  if (chunked) {
    const { ms, longestTaskMs } = chunked;
    report.note(
      `With \`addAllAsync\`, MiniSearch indexes in ${figure(ms)} ms, and its longest task takes ${figure(longestTaskMs)} ms.`,
    );
  }
}
