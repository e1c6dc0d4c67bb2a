// From saved files to the first answer, and the size of those files.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import MiniSearch from 'minisearch';
import { Checker } from '../corpora/checker.js';
import { QuerySource } from '../corpora/queries.js';
import { type Corpus, wordNet } from '../corpora/texts.js';
import * as fondant from '../engines/fondant.js';
import * as fts5 from '../engines/fts5.js';
import { type ByEngine, labelOf, THREADS, type Thread } from '../engines/index.js';
import * as minisearch from '../engines/minisearch.js';
import { sizeOf, withTemporaryFolder } from '../harness/folder.js';
import { isolate } from '../harness/isolate.js';
import { bestAttempt, ratio, timed } from '../harness/timing.js';
import type { Report } from '../report/report.js';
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

/** Runs in a process of its own. Reading the file is part of the time. FTS5 answers with positions, not ids. */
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

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const queries = new QuerySource(corpus);
  const query = queries.query('and', queries.adjacentWords(2));
  const checker = new Checker(corpus);
  const results: ByEngine<BySource<{ ms: number; bytes: number }>> = {};
  await withTemporaryFolder(async (folder) => {
    for (const engine of settings.among([...THREADS, 'minisearch', 'fts5'])) {
      results[engine] = {};
      const paths = await isolate(import.meta.url, save, { engine, corpus, folder });
      for (const source of SOURCES) {
        const path = paths[source];
        if (!path) continue;
        const bytes = sizeOf(path);
        const input = { engine, source, path, fields: corpus.fields, words: query.words };
        const { ms, value } = await bestAttempt(() => isolate(import.meta.url, reopen, input), settings);
        const ids = value.map((hit) => (typeof hit === 'number' ? corpus.documents[hit].id : hit));
        report.wrong(labelOf(engine), checker.problems([query], [ids]));
        results[engine][source] = { ms, bytes };
      }
    }
  });
  report.byEngine('WordNet', results, [
    ['From disk to the first answer, ms', ({ disk }) => disk?.ms],
    ['From a snapshot or JSON to the first answer, ms', ({ snapshot }) => snapshot?.ms],
    ['Files, MB', ({ disk }) => ratio(disk?.bytes, 1e6)],
    ['Snapshot or JSON, MB', ({ snapshot }) => ratio(snapshot?.bytes, 1e6)],
  ]);
  for (const thread of THREADS) {
    for (const source of SOURCES) {
      const gain = ratio(results.minisearch?.snapshot?.ms, results[thread]?.[source]?.ms);
      report.atLeast(`From ${source}, ${thread}: times faster than MiniSearch's loadJSON`, gain, 20);
    }
  }
  const ours = results.worker ?? results.inline;
  report.atMost("Size of the files over FTS5's", ratio(ours?.disk?.bytes, results.fts5?.disk?.bytes), 1.3);
}
