// What an application calls at each keystroke: stems, typos, weights, whole documents, highlights and the total.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gain, type Measure, measureOf, Script, tabulate } from '../boxes/script.js';
import type { BoxEngine, BoxMaker, Screen } from '../boxes/types.js';
import { CORPORA, type Corpus } from '../corpora/texts.js';
import { open } from '../engines/fondant.js';
import { ENGINES, entriesOf, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { withTemporaryFolder } from '../harness/folder.js';
import { isolate } from '../harness/isolate.js';
import { answersOf, inRounds, race } from '../harness/rounds.js';
import { timed } from '../harness/timing.js';
import { type Pass, type Prepared, pass, workload } from '../harness/workloads.js';
import type { Panel, Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Input {
  engine: BoxEngine;
  texts: string[];
  /** Of the saved index. */
  path: string;
}

type Measures = Record<'median' | 'p99' | 'cold' | 'indexing', Measure>;

/** How many times faster than the better peer Fondant should be. */
const GOALS: [keyof Measures, Thread, number][] = [
  ['median', 'inline', 12],
  ['median', 'worker', 8],
  ['cold', 'inline', 4],
  ['p99', 'inline', 30],
  ['indexing', 'worker', 1.5],
];

const BOXES: Record<BoxEngine, () => Promise<BoxMaker>> = {
  inline: () => import('../boxes/fondant.js'),
  worker: () => import('../boxes/fondant.js'),
  fts5: () => import('../boxes/fts5.js'),
  minisearch: () => import('../boxes/minisearch.js'),
};

/** Runs in a process of its own, and saves the index for the cold rounds. */
export async function setUp({ engine, corpus, texts, path }: Input & { corpus: Corpus }): Promise<Prepared<Screen>> {
  const box = await (await BOXES[engine]()).build(corpus, { ...ENGINES[engine].options });
  writeFileSync(path, await box.save());
  return { workloads: [workload(texts, box.search)] };
}

/** Runs in a new process. */
export async function typeCold({ engine, fields, texts, path }: Input & { fields: string[] }): Promise<Pass<Screen>> {
  const box = await (await BOXES[engine]()).restore(readFileSync(path), fields, { ...ENGINES[engine].options });
  return pass(workload(texts, box.search));
}

/** Runs in a new process. FTS5's table has no prefix index here. */
export async function indexWithStems({ engine, corpus }: { engine: BoxEngine; corpus: Corpus }): Promise<number> {
  const build = await loadBuilder(engine);
  return (await timed(async () => (await build({ ...corpus, language: 'en' })).searches.word(['water']))).ms;
}

/** The text gives only a lower bound for a total, so Fondant's must also equal a count that is asked for by itself. */
async function wrongTotals(path: string, texts: string[], screens: Screen[]): Promise<string[]> {
  const session = await open({ thread: 'inline', snapshot: readFileSync(path) });
  const problems = [];
  for (const [i, typed] of texts.entries()) {
    const count = await session.searchText(typed, { typos: 'auto' }).getCount();
    if (count !== screens[i].total) problems.push(`"${typed}" has a total of ${screens[i].total}, but counts ${count}`);
  }
  await session.close();
  return problems;
}

async function measure(report: Report, settings: Settings, corpus: Corpus, folder: string): Promise<Measures> {
  const script = new Script(corpus, settings);
  const engines = settings.among<BoxEngine>([...THREADS, 'fts5', 'minisearch']);
  const pathOf = (engine: BoxEngine) => join(folder, engine);
  const warm = await race(engines, script.settings, {
    module: import.meta.url,
    setUp,
    inputOf: (engine) => ({ engine, corpus, texts: script.texts(engine), path: pathOf(engine) }),
  });
  const cold = await inRounds(engines, settings.rounds, (engine) => {
    const texts = script.texts(engine, { isCold: true });
    return isolate(import.meta.url, typeCold, { engine, fields: corpus.fields, texts, path: pathOf(engine) });
  });
  const indexing = await inRounds(settings.among<BoxEngine>([...THREADS, 'fts5']), settings.rounds, (engine) =>
    isolate(import.meta.url, indexWithStems, { engine, corpus }),
  );
  for (const thread of THREADS) {
    const screens = warm[thread] && answersOf(warm[thread], 0);
    if (screens) report.wrong(labelOf(thread), await wrongTotals(pathOf(thread), script.texts(thread), screens));
  }
  return { ...script.judge(report, warm, cold), indexing: measureOf('Indexing with stems', indexing, (ms) => ms) };
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const columns: Panel[][] = [];
  for (const [name, load] of Object.entries(CORPORA)) {
    const measures = await withTemporaryFolder((folder) => measure(report, settings, load(settings), folder));
    tabulate(report, name, Object.values(measures));
    for (const [key, thread, goal] of GOALS) {
      report.atLeast(`${name}. ${measures[key].label}, ${thread}: times faster`, gain(measures[key], thread), goal);
    }
    columns.push(
      Object.values(measures).map(({ label, unit, figures }) => ({
        title: `${name}. ${label}`,
        unit,
        bars: entriesOf(figures).map(([engine, figure]) => ({ engine, figure })),
      })),
    );
  }
  const rows = columns[0].map((_, row) => columns.map((column) => column[row]));
  report.chart = { file: 'performance.svg', title: 'A search box: the time of a keystroke, and of indexing', rows };
}
