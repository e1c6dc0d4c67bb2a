// What runs in the page. suites/chromium.ts bundles it with the browser build of Fondant.
import MiniSearch from 'minisearch';
import type { Kind, Query } from '../corpora/queries.js';
import type { Corpus, Row } from '../corpora/texts.js';
import * as fondant from '../engines/fondant.js';
import * as minisearch from '../engines/minisearch.js';
import type { Built } from '../engines/types.js';
import { type Awaitable, bestPass, type Pass, timed } from '../harness/timing.js';

export interface PageInput {
  engine: 'inline' | 'worker' | 'minisearch' | 'minisearchAsync';
  firstQuery: Query;
  kinds: Kind[];
  budgetMs: number;
}

export interface PageResult {
  ms: number;
  longestTaskMs: number;
  /** One for each kind of query that the engine has. */
  passes: (Pass<string[]> | undefined)[];
}

/** With the default of 10, waiting for timers would take ten times as long as indexing. */
const ASYNC_CHUNK_SIZE = 500;

const BUILDERS: Record<PageInput['engine'], (corpus: Corpus) => Awaitable<Built>> = {
  inline: (corpus) => fondant.build(corpus, { thread: 'inline' }),
  worker: (corpus) => fondant.build(corpus, { thread: 'worker' }),
  minisearch: minisearch.build,
  async minisearchAsync({ fields, documents }) {
    const index = new MiniSearch<Row>({ fields });
    await index.addAllAsync(documents, { chunkSize: ASYNC_CHUNK_SIZE });
    return { searches: minisearch.searchesOf(index) };
  },
};

/** The longest that a timer had to wait during `work`. The Long Tasks API would miss tasks under 50 ms. */
async function withLongestTask<Result>(work: () => Promise<Result>): Promise<Result & { longestTaskMs: number }> {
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

export async function measure({ engine, firstQuery, kinds, budgetMs }: PageInput): Promise<PageResult> {
  const corpus: Corpus = await (await fetch('corpus.json')).json();
  const { value: searches, ...indexing } = await withLongestTask(() =>
    timed(async () => {
      const { searches } = await BUILDERS[engine](corpus);
      await searches.word(firstQuery.words);
      return searches;
    }),
  );
  const passes: PageResult['passes'] = [];
  for (const { shape, queries } of kinds) {
    const search = searches[shape];
    passes.push(search && (await bestPass(queries, ({ words }) => search(words), { budgetMs })));
  }
  return { ...indexing, passes };
}
