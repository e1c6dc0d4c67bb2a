// WordNet in a real browser, beside MiniSearch.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromiumPath, HOW_TO_GET_CHROMIUM, launchChromium } from '../../test/support/browser.js';
import { Checker } from '../corpora/checker.js';
import { QuerySource } from '../corpora/queries.js';
import { wordNet } from '../corpora/texts.js';
import { labelOf, THREADS } from '../engines/index.js';
import { geometricMean } from '../harness/timing.js';
import { figure } from '../report/report.js';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

async function bundlePage() {
  const browserBuild = {
    name: 'browser-build',
    setup: (plugin) =>
      plugin.onResolve({ filter: /dist\/node\/index\.js$/ }, () => ({ path: pathOf('../../dist/browser/index.js') })),
  };
  const options = { bundle: true, format: 'esm', write: false, plugins: [browserBuild] };
  return (await build({ ...options, entryPoints: [pathOf('../browser/page.js')] })).outputFiles[0].text;
}

async function serve(corpus) {
  const files = new Map([
    ['/', ['text/html', '<!doctype html><title>Benchmark</title>']],
    ['/page.js', ['text/javascript', await bundlePage()]],
    ['/corpus.json', ['application/json', JSON.stringify(corpus)]],
  ]);
  const server = createServer(({ url }, response) => {
    const [type, body] = files.get(url) ?? [];
    response.writeHead(type ? 200 : 404, { 'content-type': `${type ?? 'text/plain'}; charset=utf-8` }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

async function measureInNewBrowser(server, input) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const result = await page.evaluate(async (input) => (await import('/page.js')).measure(input), input);
    return { ...result, version: browser.version() };
  } finally {
    await browser.close();
  }
}

export async function run(report, settings) {
  if (!chromiumPath) {
    console.log(`Left out, as no Chromium was found. ${HOW_TO_GET_CHROMIUM}`);
    return;
  }
  const corpus = wordNet(settings);
  const kinds = new QuerySource(corpus).drawKinds();
  const checker = new Checker(corpus);
  const input = { kinds, firstQuery: kinds[2].queries[0], budgetMs: settings.budgetMs / 2 };
  const results = {};
  let chunked;
  const server = await serve(corpus);
  try {
    for (const engine of settings.among([...THREADS, 'minisearch'])) {
      results[engine] = await measureInNewBrowser(server, { ...input, engine });
      const check = ({ queries }, i) => checker.problems(queries, results[engine].passes[i]?.answers ?? []);
      report.wrong(labelOf(engine), kinds.flatMap(check));
    }
    if (results.minisearch)
      chunked = await measureInNewBrowser(server, { ...input, engine: 'minisearchAsync', kinds: [] });
  } finally {
    server.close();
  }

  const { minisearch } = results;
  const gain = ({ passes }) =>
    geometricMean(passes.map(({ micros } = {}, i) => minisearch?.passes[i]?.micros / micros).filter(Number.isFinite));
  report.byEngine(`Chromium ${Object.values(results)[0]?.version}, queries in µs`, results, [
    ['Indexing, ms', ({ ms }) => ms],
    ['The longest main-thread task meanwhile, ms', ({ longestTaskMs }) => longestTaskMs],
    ...kinds.map(({ label }, i) => [label, ({ passes }) => passes[i]?.micros]),
    ['Indexing, times faster than MiniSearch', ({ ms }) => minisearch?.ms / ms],
    ['Queries, times faster than MiniSearch (geometric mean)', gain],
  ]);
  if (chunked) {
    const { ms, longestTaskMs } = chunked;
    report.note(
      `With \`addAllAsync\`, MiniSearch indexes in ${figure(ms)} ms, and its longest task takes ${figure(longestTaskMs)} ms.`,
    );
  }
}
