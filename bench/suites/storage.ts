// From saved files to the first answer, and the size of those files.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import MiniSearch from 'minisearch';
import { Checker } from '../corpora/checker.js';
import { QuerySource } from '../corpora/queries.js';
import { CORPORA, type Corpus } from '../corpora/texts.js';
import * as fondant from '../engines/fondant.js';
import * as fts5 from '../engines/fts5.js';
import { type ByEngine, entriesOf, labelOf, THREADS, type Thread } from '../engines/index.js';
import * as minisearch from '../engines/minisearch.js';
import { sizeOf, withTemporaryFolder } from '../harness/folder.js';
import { isolate } from '../harness/isolate.js';
import { inRounds } from '../harness/rounds.js';
import { figureOf, ratio, timed } from '../harness/timing.js';
import type { Line, Report } from '../report/report.js';
import type { Settings } from '../settings.js';

type Saver = Thread | 'minisearch' | 'fts5';
type Source = 'disk' | 'snapshot';
type BySource<Value> = Partial<Record<Source, Value>>;

interface ReopenInput {
  engine: Saver;
  source: Source;
  path: string;
  fields: string[];
  words: string[];
}

/** The milliseconds in each round, and the size of the files. */
type Result = BySource<{ times: number[]; bytes: number }>;

const SOURCES: Source[] = ['disk', 'snapshot'];

/** Runs in a process of its own. Gives the paths of what it saved. */
export async function save({
  engine,
  corpus,
  folder,
}: {
  engine: Saver;
  corpus: Corpus;
  folder: string;
}): Promise<BySource<string>> {
  const disk = join(folder, engine);
  const snapshot = `${disk}.snapshot`;
  if (engine === 'minisearch') {
    writeFileSync(snapshot, JSON.stringify(minisearch.build(corpus).index));
    return { snapshot };
  }
  if (engine === 'fts5') {
    fts5.build(corpus, { path: disk }).database.close();
    return { disk };
  }
  const { session } = await fondant.build(corpus, { thread: engine, path: disk });
  writeFileSync(snapshot, await session.exportSnapshot());
  await session.close();
  return { disk, snapshot };
}

/** Runs in a new process. Reading the file is part of the time. FTS5 answers with positions, not ids. */
export function reopen({
  engine,
  source,
  path,
  fields,
  words,
}: ReopenInput): Promise<{ ms: number; value: (string | number)[] }> {
  return timed<(string | number)[]>(async () => {
    if (engine === 'minisearch') {
      return minisearch.searchesOf(MiniSearch.loadJSON(readFileSync(path, 'utf8'), { fields })).and(words);
    }
    if (engine === 'fts5') return fts5.matcher(new Database(path), 'texts')(words.join(' AND '));
    const options = source === 'disk' ? { path } : { snapshot: readFileSync(path) };
    return fondant.searchesOf(await fondant.open({ thread: engine, ...options })).and(words);
  });
}

async function measure(report: Report, settings: Settings, corpus: Corpus, folder: string): Promise<ByEngine<Result>> {
  const source = new QuerySource(corpus);
  const query = source.query('and', source.adjacentWords(2));
  const engines = settings.among<Saver>([...THREADS, 'fts5', 'minisearch']);
  const saved = await Promise.all(engines.map((engine) => isolate(import.meta.url, save, { engine, corpus, folder })));
  const inputs = new Map<string, ReopenInput & { bytes: number }>();
  for (const source of SOURCES) {
    for (const [at, engine] of engines.entries()) {
      const path = saved[at][source];
      if (path)
        inputs.set(path, { engine, source, path, bytes: sizeOf(path), fields: corpus.fields, words: query.words });
    }
  }
  const rounds = await inRounds([...inputs.keys()], settings.rounds, (path) =>
    isolate(import.meta.url, reopen, inputs.get(path) as ReopenInput),
  );
  const checker = new Checker(corpus);
  const results: ByEngine<Result> = {};
  for (const { engine, source, path, bytes } of inputs.values()) {
    const reopenings = rounds[path] ?? [];
    const ids = reopenings[0].value.map((hit) => (typeof hit === 'number' ? corpus.documents[hit].id : hit));
    report.wrong(labelOf(engine), checker.problems([query], [ids]));
    results[engine] = { ...results[engine], [source]: { times: reopenings.map(({ ms }) => ms), bytes } };
  }
  return results;
}

const LINES: Line<Result>[] = [
  ['from disk to the first answer, ms', ({ disk }) => figureOf(disk?.times, (ms) => ms)],
  ['from a snapshot or JSON, ms', ({ snapshot }) => figureOf(snapshot?.times, (ms) => ms)],
  ['files, MB', ({ disk }) => ratio(disk?.bytes, 1e6)],
  ['snapshot or JSON, MB', ({ snapshot }) => ratio(snapshot?.bytes, 1e6)],
];

export async function run(report: Report, settings: Settings): Promise<void> {
  const rows = [];
  let results: ByEngine<Result> = {};
  for (const [name, load] of Object.entries(CORPORA).slice(0, settings.isQuick ? 1 : undefined)) {
    results = await withTemporaryFolder((folder) => measure(report, settings, load(settings), folder));
    rows.push(...LINES.map(([label, cell]) => [`${name}: ${label}`, ...Object.values(results).map(cell)]));
    for (const thread of THREADS) {
      const theirs = results.minisearch?.snapshot?.times;
      const gains = results[thread]?.snapshot?.times.map((ms, round) => ratio(theirs?.[round], ms)) ?? [Number.NaN];
      report.atLeast(
        `${name}. Snapshot to first answer, ${thread}: times faster than MiniSearch in the worst round`,
        Math.min(...gains),
        20,
      );
    }
    const ours = results.worker ?? results.inline;
    report.atMost(`${name}. Size of the files over FTS5's`, ratio(ours?.disk?.bytes, results.fts5?.disk?.bytes), 1.3);
  }
  report.table(['Opening', ...entriesOf(results).map(([engine]) => labelOf(engine))], rows);
}
