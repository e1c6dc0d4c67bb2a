// What runs in the page. suites/chromium.js bundles it with the browser build of Fondant.
import MiniSearch from 'minisearch';
import * as fondant from '../engines/fondant.js';
import * as minisearch from '../engines/minisearch.js';
import { bestPass, timed } from '../harness/timing.js';

/** With the default of 10, waiting for timers would take ten times as long as indexing. */
const ASYNC_CHUNK_SIZE = 500;

const BUILDERS = {
  inline: (corpus) => fondant.build(corpus, { thread: 'inline' }),
  worker: (corpus) => fondant.build(corpus, { thread: 'worker' }),
  minisearch: minisearch.build,
  async minisearchAsync({ fields, documents }) {
    const index = new MiniSearch({ fields });
    await index.addAllAsync(documents, { chunkSize: ASYNC_CHUNK_SIZE });
    return { searches: minisearch.searchesOf(index) };
  },
};

/** The longest that a timer had to wait during `work`. The Long Tasks API would miss tasks under 50 ms. */
async function withLongestTask(work) {
  let last = performance.now();
  let longestTaskMs = 0;
  const tick = () => {
    const now = performance.now();
    longestTaskMs = Math.max(longestTaskMs, now - last);
    last = now;
  };
  const timer = setInterval(tick, 4);
  const result = await work();
  tick();
  clearInterval(timer);
  return { ...result, longestTaskMs };
}

export async function measure({ engine, firstQuery, kinds, budgetMs }) {
  const corpus = await (await fetch('corpus.json')).json();
  const { value: searches, ...indexing } = await withLongestTask(() =>
    timed(async () => {
      const { searches } = await BUILDERS[engine](corpus);
      await searches.word(firstQuery.words);
      return searches;
    }),
  );
  const passes = [];
  for (const { shape, queries } of kinds) {
    passes.push(searches[shape] && (await bestPass(queries, ({ words }) => searches[shape](words), { budgetMs })));
  }
  return { ...indexing, passes };
}
