// Queries before, while and after every document is replaced.
import { Random } from '../../test/support/random.js';
import { Checker } from '../corpora/checker.js';
import { type Kind, type Query, QuerySource } from '../corpora/queries.js';
import { type Corpus, wordNet } from '../corpora/texts.js';
import { type ByEngine, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { isolate } from '../harness/isolate.js';
import {
  bestPass,
  geometricMean,
  type Latencies,
  mean,
  type Pass,
  percentile,
  ratio,
  timed,
} from '../harness/timing.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Input {
  engine: Thread | 'fts5';
  corpus: Corpus;
  kinds: Kind[];
  budgetMs: number;
}

/** One for each kind of query that the engine has. */
type Passes = (Pass<string[]> | undefined)[];

interface Result {
  fresh: Passes;
  during: Latencies<string[]> & { queries: Query[]; batchMs: number[] };
  after: Passes;
}

const BATCH_SIZE = 100;

function shuffledBatches(count: number): number[][] {
  const random = new Random(2);
  const keys = Array.from({ length: count }, () => random.next());
  const positions = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  return Array.from({ length: Math.ceil(count / BATCH_SIZE) }, (_, i) =>
    positions.slice(i * BATCH_SIZE, (i + 1) * BATCH_SIZE),
  );
}

/** Runs in a process of its own. */
export async function measure({ engine, corpus, kinds, budgetMs }: Input): Promise<Result> {
  const { searches, replace } = await (await loadBuilder(engine))(corpus);
  const search = ({ shape, words }: Query) => searches[shape]?.(words) ?? [];
  const timeKinds = async () => {
    const passes: Passes = [];
    for (const { shape, queries } of kinds)
      passes.push(searches[shape] && (await bestPass(queries, search, { budgetMs })));
    return passes;
  };
  // Otherwise the fresh index alone would pay for compiling the query code.
  await timeKinds();
  const fresh = await timeKinds();

  // FTS5 has no typo search, and every engine should get the same mix.
  const mix = kinds.filter(({ shape }) => shape !== 'typo').flatMap(({ queries }) => queries);
  const random = new Random(3);
  const during: Result['during'] = { queries: [], answers: [], latencies: [], batchMs: [] };
  for (const batch of shuffledBatches(corpus.documents.length)) {
    during.batchMs.push((await timed(() => replace(batch))).ms);
    const query = random.pick(mix);
    const { ms, value } = await timed(() => search(query));
    during.queries.push(query);
    during.answers.push(value);
    during.latencies.push(ms * 1000);
  }
  return { fresh, during, after: await timeKinds() };
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const kinds = new QuerySource(corpus).drawKinds();
  const checker = new Checker(corpus);
  const results: ByEngine<Result> = {};
  for (const engine of settings.among([...THREADS, 'fts5'])) {
    results[engine] = await isolate(import.meta.url, measure, {
      engine,
      corpus,
      kinds,
      budgetMs: settings.budgetMs / 2,
    });
    const { during, after } = results[engine];
    report.wrong(labelOf(engine), [
      ...checker.problems(during.queries, during.answers),
      ...kinds.flatMap(({ queries }, i) => checker.problems(queries, after[i]?.answers ?? [])),
    ]);
  }
  report.byEngine(`While replacing in batches of ${BATCH_SIZE}`, results, [
    ['A batch, mean ms', ({ during }) => mean(during.batchMs)],
    ['The slowest batch, ms', ({ during }) => percentile(during.batchMs, 1)],
    ['A query after each batch, mean µs', ({ during }) => mean(during.latencies)],
    ['Its 99th percentile, µs', ({ during }) => percentile(during.latencies, 0.99)],
  ]);
  const slowdown = (result: Result | undefined, i: number) => ratio(result?.after[i]?.micros, result?.fresh[i]?.micros);
  report.byEngine(
    'Query time afterwards over fresh',
    results,
    kinds.map(({ label }, i) => [label, (result) => slowdown(result, i)]),
  );
  for (const thread of THREADS) {
    const overall = geometricMean(kinds.map((_, i) => slowdown(results[thread], i)));
    report.atMost(`Afterwards over fresh, ${thread}: geometric mean`, overall, 1.5);
  }
}
