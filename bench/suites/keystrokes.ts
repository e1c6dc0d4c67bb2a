// A search after each letter of a three-word query.
import { Checker } from '../corpora/checker.js';
import { type Query, QuerySource } from '../corpora/queries.js';
import { type Corpus, wordNet } from '../corpora/texts.js';
import { type ByEngine, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { isolate } from '../harness/isolate.js';
import { bestLatencies, type Latencies, mean, percentile } from '../harness/timing.js';
import { figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Input {
  engine: Thread | 'fts5';
  corpus: Corpus;
  queries: Query[];
  budgetMs: number;
}

/** Runs in a process of its own. */
export async function measure({ engine, corpus, queries, budgetMs }: Input): Promise<Latencies<string[]>> {
  const built = await (await loadBuilder(engine))(corpus);
  built.indexPrefixes?.();
  return bestLatencies(queries, ({ words }) => built.searches.keystroke(words), { budgetMs });
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const queries = new QuerySource(corpus).drawKeystrokes();
  const checker = new Checker(corpus);
  const results: ByEngine<number[]> = {};
  for (const engine of settings.among([...THREADS, 'fts5'])) {
    const input = { engine, corpus, queries, budgetMs: 3 * settings.budgetMs };
    const { latencies, answers } = await isolate(import.meta.url, measure, input);
    report.wrong(labelOf(engine), checker.problems(queries, answers));
    results[engine] = latencies;
  }
  const meanWhere = (test: (words: string[]) => boolean) => (latencies: number[]) =>
    mean(latencies.filter((_, i) => test(queries[i].words)));
  report.byEngine(`${figure(queries.length)} keystrokes on WordNet, µs`, results, [
    ['The first letter, mean', meanWhere((words) => words.length === 1 && words[0].length === 1)],
    ['The first letter of a later word, mean', meanWhere((words) => words.length > 1 && words.at(-1)?.length === 1)],
    ['Any other letter, mean', meanWhere((words) => words.at(-1)?.length !== 1)],
    ['All, median', (latencies) => percentile(latencies, 0.5)],
    ['All, 99th percentile', (latencies) => percentile(latencies, 0.99)],
    ['The slowest', (latencies) => percentile(latencies, 1)],
  ]);
}
