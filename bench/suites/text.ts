// Indexing, memory and the nine kinds of query, on one corpus.
import { Checker } from '../corpora/checker.js';
import { QuerySource } from '../corpora/queries.js';
import { mail, wordNet } from '../corpora/texts.js';
import { ENGINES, labelOf, loadBuilder, THREADS } from '../engines/index.js';
import { isolate } from '../harness/isolate.js';
import { memoryInUse, memorySince } from '../harness/memory.js';
import { bestAttempt, bestPass, geometricMean, timed } from '../harness/timing.js';
import { figure } from '../report/report.js';

const CAPPED_PASS_MS = 2000;

export async function runWordNet(report, settings) {
  const panels = await run(report, settings, wordNet(settings));
  report.chart = { title: 'Indexing and searching WordNet', panels };
}

export async function runMail(report, settings) {
  await run(report, settings, mail(settings));
}

/** Runs in a process of its own. */
export async function measure({ engine, corpus, firstQuery, kinds, budgetMs }) {
  const build = await loadBuilder(engine);
  const before = await memoryInUse();
  const { ms, value: built } = await timed(async () => {
    const built = await build(corpus);
    await built.searches.word(firstQuery.words);
    return built;
  });
  if (!kinds) return { ms };
  const { held, resident } = await memorySince(before);
  // The counters see one thread, so a worker's engine shows only in the resident size.
  const memory = { held: engine === 'worker' ? undefined : held + (built.nativeBytes?.() ?? 0), resident };

  const timing = { budgetMs, limitMs: ENGINES[engine].isCapped ? CAPPED_PASS_MS : undefined };
  const time = (search, queries) => search && bestPass(queries, ({ words }) => search(words), timing);
  const ids = [];
  const documents = [];
  for (const { shape, queries } of kinds) {
    if (shape === 'prefix') built.indexPrefixes?.();
    ids.push(await time(built.searches[shape], queries));
  }
  for (const { shape, queries } of kinds) documents.push(await time(built.documentSearches?.[shape], queries));
  return { ms, memory, ids, documents };
}

async function run(report, settings, corpus) {
  const kinds = new QuerySource(corpus).drawKinds();
  const checker = new Checker(corpus);
  const results = {};
  for (const engine of settings.among(Object.keys(ENGINES))) {
    const input = { engine, corpus, firstQuery: kinds[2].queries[0], budgetMs: settings.budgetMs };
    const attempt = ({ isFirst }) => isolate(import.meta.url, 'measure', isFirst ? { ...input, kinds } : input);
    results[engine] = await bestAttempt(attempt, settings);
    for (const passes of [results[engine].ids, results[engine].documents]) {
      const check = ({ queries }, i) => checker.problems(queries, passes[i]?.answers ?? [], ENGINES[engine]);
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

function reportCosts(report, kinds, results) {
  const micros = (pass) => (pass?.isCut ? `~${figure(pass.micros)}` : pass?.micros);
  report.byEngine('Queries in µs', results, [
    ['Indexing, ms', ({ ms }) => ms],
    ['Memory held, MB', ({ memory }) => memory.held / 1e6],
    ['Growth of the process, MB', ({ memory }) => memory.resident / 1e6],
    ...kinds.map(({ label }, i) => [label, ({ ids }) => micros(ids[i])]),
  ]);
  const threads = THREADS.filter((thread) => results[thread]);
  report.table(
    ['With whole documents, µs', ...threads.map(labelOf)],
    kinds.map(({ label }, i) => [label, ...threads.map((thread) => results[thread].documents[i].micros)]),
  );
}

function chartPanels(kinds, results) {
  const panel = (title, unit, bar) => ({
    title,
    unit,
    bars: Object.keys(results).map((engine) => ({ engine, ...bar(results[engine], engine) })),
  });
  const queryBar = (pass, engine) => ({
    value: pass?.micros,
    isRough: pass?.isCut,
    remark: engine === 'flexsearch' ? '(no BM25)' : '',
  });
  return [
    panel('Indexing', 'ms', ({ ms }) => ({ value: ms })),
    panel('Memory held', 'MB', ({ memory }) => ({ value: memory.held / 1e6 })),
    panel('Growth of the process', 'MB', ({ memory }) => ({ value: memory.resident / 1e6 })),
    ...kinds.map(({ label }, i) => panel(label, 'µs', ({ ids }, engine) => queryBar(ids[i], engine))),
  ];
}

function reportRatios(report, kinds, results) {
  const { inline, worker, fts5, minisearch } = results;
  const micros = (engine, i) => results[engine]?.ids[i]?.micros;
  const bestPeer = (i) => Math.min(...['fts5', 'minisearch'].map((peer) => micros(peer, i)).filter(Boolean));
  const gains = (thread) => kinds.map((_, i) => (fts5 && minisearch ? bestPeer(i) : Number.NaN) / micros(thread, i));
  const overPeer = (peer, i) => micros(peer, i) / micros('inline', i);
  const rows = kinds.map(({ label }, i) => [label, gains('inline')[i], gains('worker')[i], overPeer('flexsearch', i)]);
  if (rows.flat().some(Number.isFinite)) {
    report.table(['Times faster', 'Inline than best peer', 'Worker than best peer', 'Inline than FlexSearch'], rows);
  }

  report.atLeast('Indexing through the worker, times faster than FTS5', fts5?.ms / worker?.ms, 2);
  report.atLeast('Indexing through the worker, times faster than MiniSearch', minisearch?.ms / worker?.ms, 12);
  report.atLeast('Nine kinds inline, geometric mean over the best peer', geometricMean(gains('inline')), 20);
  report.atLeast('Nine kinds inline, the smallest gain', Math.min(...gains('inline')), 2);
  report.atLeast('Nine kinds through the worker, geometric mean', geometricMean(gains('worker')), 6);
  for (const [i, { label, shape }] of kinds.entries()) {
    const goals = { and: ['flexsearch', 20], or: ['flexsearch', 20], phrase: ['fts5', 3], typo: ['minisearch', 3] };
    const [peer, bound] = goals[shape] ?? [];
    if (peer) report.atLeast(`${label}: times faster than ${labelOf(peer)}`, overPeer(peer, i), bound);
  }
  report.atLeast("Memory, times smaller than MiniSearch's", minisearch?.memory.held / inline?.memory.held, 3);
}
