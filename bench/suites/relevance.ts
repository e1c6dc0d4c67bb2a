// How good the first ten hits are, on a collection with relevance judgements.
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

export async function run(report: Report, { folder, among }: Settings): Promise<void> {
  if (!folder) throw new Error('relevance needs the folder of a judged collection');
  const { corpus, queries } = readCollection(folder);
  const texts = queries.map(({ text }) => text);
  const scores: ByEngine<number> = {};
  for (const engine of among(['inline', 'lunr', 'minisearch', 'fts5'])) {
    const rankings = await isolate(import.meta.url, rank, { engine, corpus, texts });
    scores[engine] = mean(rankings.map((ids, i) => ndcg(ids, queries[i].relevant)));
  }
  report.note(`${figure(corpus.documents.length)} documents and ${figure(queries.length)} judged queries.`);
  report.table(
    ['With English stemming', 'nDCG@10'],
    entriesOf(scores).map(([engine, score]) => [labelOf(engine), score.toFixed(4)]),
  );
  const gain = ratio(scores.inline, scores.lunr);
  report.target("nDCG@10 over Lunr's", gain, 'above 1', gain > 1);
}
