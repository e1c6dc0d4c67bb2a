// How good the first ten hits are, on collections with relevance judgements.
import { basename } from 'node:path';
import { readCollection } from '../corpora/judged.js';
import { PAGE_SIZE } from '../corpora/queries.js';
import type { Corpus } from '../corpora/texts.js';
import { type ByEngine, entriesOf, labelOf, loadBuilder } from '../engines/index.js';
import { isolate } from '../harness/isolate.js';
import { mean, ratio } from '../harness/timing.js';
import { figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Input {
  engine: 'inline' | 'lunr' | 'minisearch' | 'fts5';
  corpus: Corpus;
  texts: string[];
}

const PEERS = ['lunr', 'minisearch', 'fts5'] as const;

/** The collections that have a goal, told by their size. */
const KNOWN = [
  { name: 'Cranfield', documentCount: 1400, queryCount: 225, goal: 0.42 },
  { name: 'CACM', documentCount: 3204, queryCount: 52, goal: 0.5 },
];

/** Runs in a process of its own. */
export async function rank({ engine, corpus, texts }: Input): Promise<string[][]> {
  const { searches } = await (await loadBuilder(engine))(corpus);
  const rankings = [];
  for (const text of texts) rankings.push(await searches.question(text));
  return rankings;
}

/** Normalized discounted cumulative gain, with a gain of 1 for each relevant document. */
function ndcg(ids: string[], relevant: Set<string>): number {
  const gain = (hits: boolean[]) => hits.reduce((sum, isHit, rank) => sum + (isHit ? 1 / Math.log2(rank + 2) : 0), 0);
  return gain(ids.map((id) => relevant.has(id))) / gain(Array(Math.min(PAGE_SIZE, relevant.size)).fill(true));
}

export async function run(report: Report, { folders, among }: Settings): Promise<void> {
  const columns: { name: string; scores: ByEngine<number> }[] = [];
  const sizes: string[] = [];
  for (const folder of folders) {
    const { corpus, queries } = readCollection(folder);
    const known = KNOWN.find(
      ({ documentCount, queryCount }) => documentCount === corpus.documents.length && queryCount === queries.length,
    );
    const name = known?.name ?? basename(folder);
    const texts = queries.map(({ text }) => text);
    const scores: ByEngine<number> = {};
    for (const engine of among(['inline', ...PEERS])) {
      const rankings = await isolate(import.meta.url, rank, { engine, corpus, texts });
      scores[engine] = mean(rankings.map((ids, i) => ndcg(ids, queries[i].relevant)));
    }
    columns.push({ name, scores });
    sizes.push(
      `${name} has ${figure(corpus.documents.length)} documents and ${figure(queries.length)} judged queries.`,
    );
    if (known) report.atLeast(`${name}: nDCG@10`, scores.inline ?? Number.NaN, known.goal);
    const peers = PEERS.flatMap((peer) => scores[peer] ?? []);
    const gain = ratio(scores.inline, peers.length > 0 ? Math.max(...peers) : undefined);
    report.target(`${name}: nDCG@10 over the best peer's`, gain, 'above 1', gain > 1);
  }
  report.note(sizes.join(' '));
  report.table(
    ['nDCG@10, with English stemming', ...columns.map(({ name }) => name)],
    entriesOf(columns[0].scores).map(([engine]) => [
      labelOf(engine),
      ...columns.map(({ scores }) => scores[engine]?.toFixed(4)),
    ]),
  );
}
