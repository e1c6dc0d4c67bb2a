// Indexing without stems, memory and nine kinds of bare query, on one corpus.
import { Checker } from '../corpora/checker.js';
import { type Kind, QuerySource } from '../corpora/queries.js';
import { type Corpus, mail, wordNet } from '../corpora/texts.js';
import {
  ALL_ENGINES,
  type ByEngine,
  ENGINES,
  type Engine,
  entriesOf,
  labelOf,
  loadBuilder,
  THREADS,
  type Thread,
} from '../engines/index.js';
import type { Built } from '../engines/types.js';
import { isolate } from '../harness/isolate.js';
import { type Memory, memoryInUse, memorySince } from '../harness/memory.js';
import { answersOf, inRounds, micros, type Outcome, race } from '../harness/rounds.js';
import { type Figure, figureOf, geometricMean, ratio, timed } from '../harness/timing.js';
import { type Pass, type Prepared, pass, workload } from '../harness/workloads.js';
import { figure, type Line, type Panel, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Field {
  corpus: Corpus;
  engines: Engine[];
  /** Those that get only a sample of the queries with common words. */
  sampled: Engine[];
}

interface Fresh {
  indexingMs: number;
  cold: Pass<string[]>;
}

interface Result {
  indexing?: Figure;
  cold?: Figure;
  memory: Partial<Memory>;
  /** Undefined for a kind of query that the engine lacks. */
  kinds: (Figure | undefined)[];
}

/** The others take 4 to 30 seconds over a corpus, which is too long for each round. */
const INDEXERS: Engine[] = [...THREADS, 'fts5', 'minisearch'];
const SAMPLE_SIZE = 10;
/** The kind that is also run cold. Every engine is quick at it. */
const COLD_KIND = 1;

const megabytes = (bytes?: number) => ratio(bytes, 1e6);

/** Orama and Lunr take up to two seconds for one query on WordNet, so they run on mail alone. */
export async function runWordNet(report: Report, settings: Settings): Promise<void> {
  const engines: Engine[] = [...INDEXERS, 'flexsearch'];
  const panels = await run(report, settings, { corpus: wordNet(settings), engines, sampled: ['minisearch'] });
  const rows = [0, 3, 6, 9].map((start) => panels.slice(start, start + 3));
  report.chart = { file: 'bare-queries.svg', title: 'WordNet: indexing, memory and bare queries', rows };
}

export async function runMail(report: Report, settings: Settings): Promise<void> {
  await run(report, settings, { corpus: mail(settings), engines: ALL_ENGINES, sampled: ['orama', 'lunr'] });
}

/** Runs in a process of its own. */
export async function setUp({
  engine,
  corpus,
  kinds,
}: {
  engine: Engine;
  corpus: Corpus;
  kinds: Kind[];
}): Promise<Prepared<string[], Partial<Memory>>> {
  const build = await loadBuilder(engine);
  const before = await memoryInUse();
  const built: Built = await build(corpus);
  await built.searches.word(['water']);
  const { held, resident } = await memorySince(before);
  // The counters see one thread, so a worker's engine shows only in the resident size.
  const note = { held: engine === 'worker' ? undefined : held + (built.nativeBytes?.() ?? 0), resident };
  built.indexPrefixes?.();
  const workloads = kinds.map(({ shape, queries }) => {
    const search = built.searches[shape];
    return search && workload(queries, ({ words }) => search(words));
  });
  return { workloads, note };
}

/** Runs in a new process. */
export async function index({ engine, corpus, kind }: { engine: Engine; corpus: Corpus; kind: Kind }): Promise<Fresh> {
  const build = await loadBuilder(engine);
  const { ms, value: searches } = await timed(async () => {
    const { searches } = await build(corpus);
    await searches.word(['water']);
    return searches;
  });
  return { indexingMs: ms, cold: await pass(workload(kind.queries, ({ words }) => searches.word(words))) };
}

async function run(report: Report, settings: Settings, { corpus, engines, sampled }: Field): Promise<Panel[]> {
  const kinds = new QuerySource(corpus).drawKinds();
  const isSampled = (engine: Engine, kind: Kind) => kind.hasCommonWords && sampled.includes(engine);
  const kindsOf = (engine: Engine) =>
    kinds.map((kind) => (isSampled(engine, kind) ? { ...kind, queries: kind.queries.slice(0, SAMPLE_SIZE) } : kind));
  const warm = await race(settings.among(engines), settings, {
    module: import.meta.url,
    setUp,
    inputOf: (engine) => ({ engine, corpus, kinds: kindsOf(engine) }),
  });
  const fresh = await inRounds(settings.among(INDEXERS), settings.rounds, (engine) =>
    isolate(import.meta.url, index, { engine, corpus, kind: kinds[COLD_KIND] }),
  );

  const checker = new Checker(corpus);
  const resultOf = (engine: Engine, outcome: Outcome<string[], Partial<Memory>>): Result => {
    report.wrong(labelOf(engine), [
      ...kinds.flatMap(({ queries }, i) => checker.problems(queries, answersOf(outcome, i), ENGINES[engine])),
      ...checker.problems(kinds[COLD_KIND].queries, fresh[engine]?.[0].cold.answers ?? []),
    ]);
    return {
      indexing: figureOf(fresh[engine], ({ indexingMs }) => indexingMs),
      cold: figureOf(fresh[engine], ({ cold }) => cold.mean),
      memory: outcome.note ?? {},
      kinds: kinds.map((kind, i) => {
        const time = micros(outcome, i);
        return time && { ...time, isRough: isSampled(engine, kind) };
      }),
    };
  };
  const results: ByEngine<Result> = Object.fromEntries(
    entriesOf(warm).map(([engine, outcome]) => [engine, resultOf(engine, outcome)]),
  );
  reportCosts(report, corpus, kinds, results);
  reportTargets(report, kinds, results);
  return chartPanels(kinds, results);
}

/** For each kind, how many times faster an engine is than the better of FTS5 and MiniSearch. */
function gainsOf(result: Result | undefined, { fts5, minisearch }: ByEngine<Result>): number[] {
  if (!result || !fts5 || !minisearch) return [Number.NaN];
  const best = (i: number) => Math.min(fts5.kinds[i]?.value ?? Infinity, minisearch.kinds[i]?.value ?? Infinity);
  return result.kinds.map((time, i) => ratio(best(i), time));
}

function reportCosts(report: Report, { documents, fields }: Corpus, kinds: Kind[], results: ByEngine<Result>): void {
  const bytes = documents.flatMap((document) => fields.map((field) => Buffer.byteLength(document[field])));
  const size = `${figure(documents.length)} documents, ${figure(megabytes(bytes.reduce((a, b) => a + b)))} MB`;
  const queryLines = kinds.map(({ label }, i): Line<Result> => [`${label}, µs`, (result) => result.kinds[i]]);
  report.byEngine(size, results, [
    ['Indexing, ms', ({ indexing }) => indexing],
    ['Memory held, MB', ({ memory }) => megabytes(memory.held)],
    ['Growth of the process, MB', ({ memory }) => megabytes(memory.resident)],
    ...queryLines.toSpliced(COLD_KIND + 1, 0, ['The same, cold, µs', ({ cold }) => cold]),
  ]);
  const gains = THREADS.map((thread) => gainsOf(results[thread], results));
  const [inline, worker] = gains.map((each) => figure(geometricMean(each)));
  if (!inline || !worker) return;
  report.note(
    `Over the nine kinds, Fondant is ${inline} times as fast inline, and ${worker} times through the worker, as the ` +
      'better of FTS5 and MiniSearch at each (geometric mean).',
  );
  report.detail(
    ['Times faster than the better of FTS5 and MiniSearch', ...THREADS.map(labelOf)],
    kinds.map(({ label }, i) => [label, ...gains.map((each) => each[i])]),
  );
}

function reportTargets(report: Report, kinds: Kind[], results: ByEngine<Result>): void {
  const { inline, worker, fts5, minisearch } = results;
  const gains = (thread: Thread) => gainsOf(results[thread], results);
  report.atLeast('Nine kinds, inline: times faster, geometric mean', geometricMean(gains('inline')), 30);
  report.atLeast('Nine kinds, worker: times faster, geometric mean', geometricMean(gains('worker')), 10);
  const least = Math.min(...gains('inline'));
  report.atLeast(`The worst kind, inline: times faster (${kinds[gains('inline').indexOf(least)]?.label})`, least, 2);
  report.atLeast('Indexing, worker: times faster than FTS5', ratio(fts5?.indexing, worker?.indexing), 2);
  report.atLeast('Indexing, worker: times faster than MiniSearch', ratio(minisearch?.indexing, worker?.indexing), 12);
  report.atMost("Memory held, inline, over FTS5's", ratio(inline?.memory.held, fts5?.memory.held), 1.25);
}

function chartPanels(kinds: Kind[], results: ByEngine<Result>): Panel[] {
  const panel = (title: string, unit: string, pick: (result: Result) => Figure | undefined): Panel => ({
    title,
    unit,
    bars: entriesOf(results).map(([engine, result]) => ({
      engine,
      figure: pick(result),
      remark: engine === 'flexsearch' && unit === 'µs' ? '(no BM25)' : '',
    })),
  });
  return [
    panel('Indexing', 'ms', ({ indexing }) => indexing),
    panel('Memory held', 'MB', ({ memory }) => ({ value: megabytes(memory.held) })),
    panel('Growth of the process', 'MB', ({ memory }) => ({ value: megabytes(memory.resident) })),
    ...kinds.map(({ label }, i) => panel(label, 'µs', (result) => result.kinds[i])),
  ];
}
