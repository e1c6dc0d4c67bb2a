// What an application calls at each keystroke: stems, typos, weights, whole documents, highlights and the total.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BoxMaker, Screen } from '../boxes/types.js';
import { CORPORA, type Corpus } from '../corpora/texts.js';
import { type Keystroke, type Manner, Typing } from '../corpora/typing.js';
import { open } from '../engines/fondant.js';
import { type ByEngine, ENGINES, entriesOf, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { withTemporaryFolder } from '../harness/folder.js';
import { isolate } from '../harness/isolate.js';
import { inRounds, race } from '../harness/rounds.js';
import { type Figure, figureOf, ratio, timed } from '../harness/timing.js';
import { type Pass, pass, type Workloads, workload } from '../harness/workloads.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

export type BoxEngine = Thread | 'fts5' | 'minisearch';

interface Input {
  engine: BoxEngine;
  texts: string[];
  /** Of the saved index. */
  path: string;
}

interface Row {
  label: string;
  unit: string;
  figures: ByEngine<Figure | undefined>;
  /** How many times faster than the better peer Fondant should be. */
  goals: Partial<Record<Thread, number>>;
}

const KEYSTROKE_COUNT = 500;
const COLD_COUNT = 250;
const QUICK_COUNT = 60;
/** MiniSearch takes a tenth of a second for a keystroke on WordNet, so it gets one in this many. */
const MINISEARCH_STRIDE = 19;
/** A keystroke runs through much more code than a bare query, which takes longer to be compiled. */
const WARM_UP_FACTOR = 5;

const FONDANT = { load: () => import('../boxes/fondant.js'), marks: 'html' } as const;
const BOXES: Record<BoxEngine, Manner & { load(): Promise<BoxMaker> }> = {
  inline: FONDANT,
  worker: FONDANT,
  fts5: { load: () => import('../boxes/fts5.js'), marks: 'plain', stemsPrefixes: true },
  minisearch: { load: () => import('../boxes/minisearch.js') },
};

/** Runs in a process of its own, and saves the index for the cold rounds. */
export async function typeWarm({
  engine,
  corpus,
  texts,
  path,
}: Input & { corpus: Corpus }): Promise<Workloads<Screen>> {
  const box = await (await BOXES[engine].load()).build(corpus, { ...ENGINES[engine].options });
  writeFileSync(path, await box.save());
  return [workload(texts, box.search)];
}

/** Runs in a new process. */
export async function typeCold({ engine, fields, texts, path }: Input & { fields: string[] }): Promise<Pass<Screen>> {
  const box = await (await BOXES[engine].load()).restore(readFileSync(path), fields, { ...ENGINES[engine].options });
  return pass(workload(texts, box.search));
}

/** Runs in a new process. FTS5's table has no prefix index here. */
export async function indexWithStems({ engine, corpus }: { engine: BoxEngine; corpus: Corpus }): Promise<number> {
  const build = await loadBuilder(engine);
  return (await timed(async () => (await build({ ...corpus, language: 'en' })).searches.word(['water']))).ms;
}

/** The keystrokes of both this suite and Chromium's, and what an engine gets of them. */
export class Script {
  private readonly typing: Typing;

  constructor(corpus: Corpus, { isQuick }: Settings) {
    this.typing = new Typing(corpus, isQuick ? QUICK_COUNT : KEYSTROKE_COUNT);
  }

  texts(engine: BoxEngine, { isCold = false } = {}): string[] {
    return this.keystrokesOf(engine, isCold).map(({ typed }) => typed);
  }

  check(report: Report, engine: BoxEngine, [{ answers }]: Pass<Screen>[], { isCold = false } = {}): void {
    report.wrong(labelOf(engine), this.typing.problems(this.keystrokesOf(engine, isCold), answers, BOXES[engine]));
  }

  private keystrokesOf(engine: BoxEngine, isCold: boolean): Keystroke[] {
    const keystrokes = this.typing.keystrokes.slice(0, isCold ? COLD_COUNT : undefined);
    return engine === 'minisearch' ? keystrokes.filter((_, i) => i % MINISEARCH_STRIDE === 0) : keystrokes;
  }
}

export function withLongWarmUp(settings: Settings): Settings {
  return { ...settings, warmUpMs: WARM_UP_FACTOR * settings.warmUpMs };
}

/** MiniSearch's sample is too small to have a 99th percentile. */
export function keystrokeFigure(
  engine: BoxEngine,
  passes: Pass<Screen>[] | undefined,
  what: 'median' | 'p99',
): Figure | undefined {
  const isRough = engine === 'minisearch';
  const figure = figureOf(passes, (each) => each[what]);
  return isRough && what === 'p99' ? undefined : figure && { ...figure, isRough };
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

async function measure(report: Report, settings: Settings, corpus: Corpus, folder: string): Promise<Row[]> {
  const script = new Script(corpus, settings);
  const engines = settings.among<BoxEngine>([...THREADS, 'fts5', 'minisearch']);
  const pathOf = (engine: BoxEngine) => join(folder, engine);
  const warm = await race(engines, withLongWarmUp(settings), {
    module: import.meta.url,
    workloads: typeWarm,
    inputOf: (engine) => ({ engine, corpus, texts: script.texts(engine), path: pathOf(engine) }),
  });
  const cold = await inRounds(engines, settings.rounds, (engine) => {
    const texts = script.texts(engine, { isCold: true });
    return isolate(import.meta.url, typeCold, { engine, fields: corpus.fields, texts, path: pathOf(engine) });
  });
  const indexing = await inRounds(settings.among<BoxEngine>([...THREADS, 'fts5']), settings.rounds, (engine) =>
    isolate(import.meta.url, indexWithStems, { engine, corpus }),
  );

  for (const engine of engines) {
    const passes = warm[engine]?.[0] ?? [];
    script.check(report, engine, passes);
    script.check(report, engine, cold[engine] ?? [], { isCold: true });
    if (BOXES[engine] !== FONDANT) continue;
    report.wrong(labelOf(engine), await wrongTotals(pathOf(engine), script.texts(engine), passes[0].answers));
  }

  const row = (
    label: string,
    unit: string,
    goals: Row['goals'],
    figure: (engine: BoxEngine) => Figure | undefined,
  ) => ({
    label,
    unit,
    goals,
    figures: Object.fromEntries(engines.map((engine) => [engine, figure(engine)])),
  });
  return [
    row('Median keystroke', 'µs', { inline: 12, worker: 8 }, (engine) =>
      keystrokeFigure(engine, warm[engine]?.[0], 'median'),
    ),
    row('99th percentile', 'µs', { inline: 30 }, (engine) => keystrokeFigure(engine, warm[engine]?.[0], 'p99')),
    row(`Cold: median of the first ${COLD_COUNT}`, 'µs', { inline: 4 }, (engine) =>
      keystrokeFigure(engine, cold[engine], 'median'),
    ),
    row('Indexing with stems', 'ms', { worker: 1.5 }, (engine) => figureOf(indexing[engine], (ms) => ms)),
  ];
}

/** Over the better peer. */
function gain({ figures }: Row, thread: Thread): number {
  const peers = [figures.fts5, figures.minisearch].flatMap((figure) => figure?.value ?? []);
  return ratio(peers.length > 0 ? Math.min(...peers) : undefined, figures[thread]);
}

export async function run(report: Report, settings: Settings): Promise<void> {
  for (const [name, load] of Object.entries(CORPORA)) {
    const rows = await withTemporaryFolder((folder) => measure(report, settings, load(settings), folder));
    const engines = entriesOf(rows[0].figures).map(([engine]) => engine);
    report.table(
      [name, ...engines.map(labelOf), 'Times faster, inline', 'Times faster, worker'],
      rows.map((row) => [
        `${row.label}, ${row.unit}`,
        ...engines.map((engine) => row.figures[engine]),
        ...THREADS.map((thread) => gain(row, thread)),
      ]),
    );
    for (const row of rows) {
      for (const thread of THREADS) {
        const goal = row.goals[thread];
        if (goal) report.atLeast(`${name}: ${row.label}, ${thread}, times faster`, gain(row, thread), goal);
      }
    }
  }
}
