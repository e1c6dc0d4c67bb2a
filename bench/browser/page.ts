// What runs in the page. suites/chromium.ts bundles it with the browser build of Fondant.
import * as fondant from '../boxes/fondant.js';
import * as minisearch from '../boxes/minisearch.js';
import type { BoxMaker, Screen } from '../boxes/types.js';
import type { Corpus } from '../corpora/texts.js';
import type { BuildOptions } from '../engines/types.js';
import { timed } from '../harness/timing.js';
import { type Pass, type Prepared, pass, workload } from '../harness/workloads.js';

export { prepare, time, warmUp } from '../harness/workloads.js';

export type PageEngine = 'inline' | 'worker' | 'minisearch';

interface Input {
  engine: PageEngine;
  texts: string[];
}

const BOXES: Record<PageEngine, [BoxMaker, BuildOptions]> = {
  inline: [fondant, { thread: 'inline' }],
  worker: [fondant, { thread: 'worker' }],
  minisearch: [minisearch, {}],
};

const fetchCorpus = async (): Promise<Corpus> => (await fetch('/corpus.json')).json();

/** Leaves the index with the server, for the cold rounds. */
export async function setUp({ engine, texts }: Input): Promise<Prepared<Screen>> {
  const [maker, options] = BOXES[engine];
  const box = await maker.build(await fetchCorpus(), options);
  await fetch(`/${engine}.saved`, { method: 'PUT', body: new Blob([(await box.save()) as Uint8Array<ArrayBuffer>]) });
  return { workloads: [workload(texts, box.search)] };
}

export async function typeCold({ engine, fields, texts }: Input & { fields: string[] }): Promise<Pass<Screen>> {
  const [maker, options] = BOXES[engine];
  const saved = new Uint8Array(await (await fetch(`/${engine}.saved`)).arrayBuffer());
  return pass(workload(texts, (await maker.restore(saved, fields, options)).search));
}

/** The longest task is the longest that a timer had to wait. The Long Tasks API would miss tasks under 50 ms. */
export async function index({ engine }: { engine: PageEngine }): Promise<{ ms: number; longestTaskMs: number }> {
  const [maker, options] = BOXES[engine];
  const corpus = await fetchCorpus();
  let last = performance.now();
  let longestTaskMs = 0;
  const tick = () => {
    const now = performance.now();
    longestTaskMs = Math.max(longestTaskMs, now - last);
    last = now;
  };
  const timer = setInterval(tick, 4);
  const { ms } = await timed(async () => (await maker.build(corpus, options)).search('water'));
  tick();
  clearInterval(timer);
  return { ms, longestTaskMs };
}
