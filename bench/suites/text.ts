// Indexing, memory and the nine kinds of query, on one corpus.
import { Checker } from '../corpora/checker.js';
import { type Kind, type Query, QuerySource, type Shape } from '../corpora/queries.js';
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
import type { Built, Search } from '../engines/types.js';
import { isolate } from '../harness/isolate.js';
import { type Memory, memoryInUse, memorySince } from '../harness/memory.js';
import { bestAttempt, bestPass, geometricMean, type Pass, ratio, timed } from '../harness/timing.js';
import { type Bar, figure, type Line, type Panel, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Input {
  engine: Engine;
  corpus: Corpus;
  firstQuery: Query;
  /** Without them, only indexing is measured. */
  kinds?: Kind[];
  budgetMs: number;
}

/** Undefined for a kind of query that the engine lacks. */
type KindPass = Pass<string[]> | undefined;

interface Result {
  ms: number;
  memory: Partial<Memory>;
  ids: KindPass[];
  documents: KindPass[];
}

const CAPPED_PASS_MS = 2000;

/** How many times faster than which peer the inline session should be. */
const GOALS: Partial<Record<Shape, [peer: Engine, bound: number]>> = {
  and: ['flexsearch', 20],
  or: ['flexsearch', 20],
  phrase: ['fts5', 3],
  typo: ['minisearch', 3],
};

const megabytes = (bytes?: number) => ratio(bytes, 1e6);

export async function runWordNet(report: Report, settings: Settings): Promise<void> {
  const panels = await run(report, settings, wordNet(settings));
  report.chart = { title: 'Indexing and searching WordNet', panels };
}

export async function runMail(report: Report, settings: Settings): Promise<void> {
  await run(report, settings, mail(settings));
}

/** Runs in a process of its own. */
export async function measure({ engine, corpus, firstQuery, kinds, budgetMs }: Input): Promise<Result> {
  const build = await loadBuilder(engine);
  const before = await memoryInUse();
  const { ms, value: built } = await timed(async () => {
    const built: Built = await build(corpus);
    await built.searches.word(firstQuery.words);
    return built;
  });
  if (!kinds) return { ms, memory: {}, ids: [], documents: [] };
  const { held, resident } = await memorySince(before);
  // The counters see one thread, so a worker's engine shows only in the resident size.
  const memory = { held: engine === 'worker' ? undefined : held + (built.nativeBytes?.() ?? 0), resident };

  const timing = { budgetMs, limitMs: ENGINES[engine].isCapped ? CAPPED_PASS_MS : undefined };
  const time = (search: Search | undefined, queries: Query[]) =>
    search && bestPass(queries, ({ words }) => search(words), timing);
  const ids: KindPass[] = [];
  const documents: KindPass[] = [];
  for (const { shape, queries } of kinds) {
    if (shape === 'prefix') built.indexPrefixes?.();
    ids.push(await time(built.searches[shape], queries));
  }
  for (const { shape, queries } of kinds) documents.push(await time(built.documentSearches?.[shape], queries));
  return { ms, memory, ids, documents };
}

async function run(report: Report, settings: Settings, corpus: Corpus): Promise<Panel[]> {
  const kinds = new QuerySource(corpus).drawKinds();
  const checker = new Checker(corpus);
  const results: ByEngine<Result> = {};
  for (const engine of settings.among(ALL_ENGINES)) {
    const input = { engine, corpus, firstQuery: kinds[2].queries[0], budgetMs: settings.budgetMs };
    const attempt = ({ isFirst }: { isFirst: boolean }) =>
      isolate(import.meta.url, measure, isFirst ? { ...input, kinds } : input);
    results[engine] = await bestAttempt(attempt, settings);
    for (const passes of [results[engine].ids, results[engine].documents]) {
      const check = ({ queries }: Kind, i: number) =>
        checker.problems(queries, passes[i]?.answers ?? [], ENGINES[engine]);
      report.wrong(labelOf(engine), kinds.flatMap(check));
    }
  }
  const bytes = corpus.documents.flatMap((document) =>
    corpus.fields.map((field) => Buffer.byteLength(document[field])),
  );
  report.note(
    `${figure(corpus.documents.length)} documents, ${figure(bytes.reduce((a, b) => a + b) / 1e6)} MB of text.`,
  );
  reportCosts(report, kinds, results);
  reportRatios(report, kinds, results);
  return chartPanels(kinds, results);
}

function reportCosts(report: Report, kinds: Kind[], results: ByEngine<Result>): void {
  const micros = (pass: KindPass) => (pass?.isCut ? `~${figure(pass.micros)}` : pass?.micros);
  report.byEngine('Queries in µs', results, [
    ['Indexing, ms', ({ ms }) => ms],
    ['Memory held, MB', ({ memory }) => megabytes(memory.held)],
    ['Growth of the process, MB', ({ memory }) => megabytes(memory.resident)],
    ...kinds.map(({ label }, i): Line<Result> => [label, ({ ids }) => micros(ids[i])]),
  ]);
  const threads = THREADS.filter((thread) => results[thread]);
  report.table(
    ['With whole documents, µs', ...threads.map(labelOf)],
    kinds.map(({ label }, i) => [label, ...threads.map((thread) => results[thread]?.documents[i]?.micros)]),
  );
}

function chartPanels(kinds: Kind[], results: ByEngine<Result>): Panel[] {
  const panel = (title: string, unit: string, bar: (result: Result, engine: Engine) => Omit<Bar, 'engine'>) => ({
    title,
    unit,
    bars: entriesOf(results).map(([engine, result]) => ({ engine, ...bar(result, engine) })),
  });
  const queryBar = (pass: KindPass, engine: Engine) => ({
    value: pass?.micros,
    isRough: pass?.isCut,
    remark: engine === 'flexsearch' ? '(no BM25)' : '',
  });
  return [
    panel('Indexing', 'ms', ({ ms }) => ({ value: ms })),
    panel('Memory held', 'MB', ({ memory }) => ({ value: megabytes(memory.held) })),
    panel('Growth of the process', 'MB', ({ memory }) => ({ value: megabytes(memory.resident) })),
    ...kinds.map(({ label }, i) => panel(label, 'µs', ({ ids }, engine) => queryBar(ids[i], engine))),
  ];
}

function reportRatios(report: Report, kinds: Kind[], results: ByEngine<Result>): void {
  const { inline, worker, fts5, minisearch } = results;
  const micros = (engine: Engine, i: number) => results[engine]?.ids[i]?.micros;
  const bestPeer = (i: number) => Math.min(micros('fts5', i) ?? Infinity, micros('minisearch', i) ?? Infinity);
  const gains = (thread: Thread) => kinds.map((_, i) => ratio(fts5 && minisearch && bestPeer(i), micros(thread, i)));
  const overPeer = (peer: Engine, i: number) => ratio(micros(peer, i), micros('inline', i));
  const rows = kinds.map(({ label }, i) => [label, gains('inline')[i], gains('worker')[i], overPeer('flexsearch', i)]);
  if (rows.flat().some(Number.isFinite)) {
    report.table(['Times faster', 'Inline than best peer', 'Worker than best peer', 'Inline than FlexSearch'], rows);
  }

  report.atLeast('Indexing through the worker, times faster than FTS5', ratio(fts5?.ms, worker?.ms), 2);
  report.atLeast('Indexing through the worker, times faster than MiniSearch', ratio(minisearch?.ms, worker?.ms), 12);
  report.atLeast('Nine kinds inline, geometric mean over the best peer', geometricMean(gains('inline')), 20);
  report.atLeast('Nine kinds inline, the smallest gain', Math.min(...gains('inline')), 2);
  report.atLeast('Nine kinds through the worker, geometric mean', geometricMean(gains('worker')), 6);
  for (const [i, { label, shape }] of kinds.entries()) {
    if (!GOALS[shape]) continue;
    const [peer, bound] = GOALS[shape];
    report.atLeast(`${label}: times faster than ${labelOf(peer)}`, overPeer(peer, i), bound);
  }
  report.atLeast("Memory, times smaller than MiniSearch's", ratio(minisearch?.memory.held, inline?.memory.held), 3);
}
