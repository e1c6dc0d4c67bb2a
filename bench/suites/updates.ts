// Replacing every document, and what that does to queries meanwhile and afterwards.
import { Random } from '../../test/support/random.js';
import { Checker } from '../corpora/checker.js';
import { type Kind, type Query, QuerySource } from '../corpora/queries.js';
import { type Corpus, wordNet } from '../corpora/texts.js';
import { entriesOf, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { answersOf, micros, type Outcome, race } from '../harness/rounds.js';
import { figureOf, geometricMean, mean, ratio, timed } from '../harness/timing.js';
import { type Prepared, workload } from '../harness/workloads.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

/** A batch is replaced, and then one query is run. */
interface Step {
  batchMs: number;
  queryMicros: number;
  ids: string[];
}

interface Input {
  engine: Thread | 'fts5';
  corpus: Corpus;
  /** One for each step of a round. */
  queries: Query[];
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

/** Runs in a process of its own. Each round goes on with the batches where the last one ended. */
export async function setUpSteps({ engine, corpus, queries }: Input): Promise<Prepared<Step>> {
  const { searches, replace } = await (await loadBuilder(engine))(corpus);
  const batches = shuffledBatches(corpus.documents.length);
  let next = 0;
  const step = async ({ words }: Query) => {
    const batch = await timed(() => replace(batches[next++ % batches.length]));
    const query = await timed(() => searches.and?.(words) ?? []);
    return { batchMs: batch.ms, queryMicros: query.ms * 1000, ids: query.value };
  };
  return { workloads: [workload(queries, step)] };
}

/** Runs in a process of its own. */
export async function setUpQueries({
  isReplaced,
  corpus,
  kinds,
}: {
  isReplaced: boolean;
  corpus: Corpus;
  kinds: Kind[];
}): Promise<Prepared<string[]>> {
  const { searches, replace } = await (await loadBuilder('inline'))(corpus);
  if (isReplaced) for (const batch of shuffledBatches(corpus.documents.length)) await replace(batch);
  return { workloads: kinds.map(({ shape, queries }) => workload(queries, ({ words }) => searches[shape](words))) };
}

async function measureDuring(report: Report, settings: Settings, corpus: Corpus, pairs: Query[]): Promise<void> {
  const length = Math.ceil(corpus.documents.length / BATCH_SIZE / settings.rounds);
  const queries = Array.from({ length }, (_, i) => pairs[i % pairs.length]);
  const outcomes = await race(settings.among([...THREADS, 'fts5']), settings, {
    module: import.meta.url,
    setUp: setUpSteps,
    inputOf: (engine) => ({ engine, corpus, queries }),
  });
  const checker = new Checker(corpus);
  for (const [engine, outcome] of entriesOf(outcomes)) {
    report.wrong(
      labelOf(engine),
      checker.problems(
        queries,
        answersOf(outcome, 0).map(({ ids }) => ids),
      ),
    );
  }
  const meanOf =
    (key: 'batchMs' | 'queryMicros') =>
    ({ passes }: Outcome<Step>) =>
      figureOf(passes[0], ({ answers }) => mean(answers.map((step) => step[key])));
  const slowest = ({ passes }: Outcome<Step>) =>
    Math.max(...passes[0].flatMap(({ answers }) => answers.map(({ batchMs }) => batchMs)));
  report.byEngine(`Replacing all of WordNet, ${BATCH_SIZE} at a time`, outcomes, [
    ['A batch, mean ms', meanOf('batchMs')],
    ['The slowest batch of all rounds, ms', slowest],
    ['A query of two words after each, mean µs', meanOf('queryMicros')],
  ]);
}

async function measureAfter(report: Report, settings: Settings, corpus: Corpus, kinds: Kind[]): Promise<void> {
  const { fresh, replaced } = await race(['fresh', 'replaced'], settings, {
    module: import.meta.url,
    setUp: setUpQueries,
    inputOf: (state) => ({ isReplaced: state === 'replaced', corpus, kinds }),
  });
  if (!replaced) return;
  const checker = new Checker(corpus);
  report.wrong(
    labelOf('inline'),
    kinds.flatMap(({ queries }, i) => checker.problems(queries, answersOf(replaced, i))),
  );
  const slowdowns = kinds.map((_, i) => ratio(micros(replaced, i), micros(fresh, i)));
  report.detail(
    ['Inline, µs', 'Fresh', 'With all replaced', 'Ratio'],
    kinds.map(({ label }, i) => [label, micros(fresh, i), micros(replaced, i), slowdowns[i]]),
  );
  report.atMost('Query time afterwards over fresh, inline: geometric mean', geometricMean(slowdowns), 1.5);
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const kinds = new QuerySource(corpus).drawKinds();
  await measureDuring(report, settings, corpus, kinds.find(({ shape }) => shape === 'and')?.queries ?? []);
  await measureAfter(report, settings, corpus, kinds);
}
