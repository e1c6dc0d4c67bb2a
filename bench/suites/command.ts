// What `fondant index` adds to the library's `put`: reading, checking and converting a large file.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type AppSearchSchema, type AppSearchSession, openSession } from '../../dist/node/index.js';
import { facetedWordNet } from '../corpora/texts.js';
import { withTemporaryFolder } from '../harness/folder.js';
import { isolate } from '../harness/isolate.js';
import { inRounds } from '../harness/rounds.js';
import { figureOf } from '../harness/timing.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

type Way = 'put' | 'csv' | 'jsonl';

const LABELS: Record<Way, string> = { put: '`put`', csv: 'CSV', jsonl: 'JSON Lines' };
const COMMAND = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));
const ROWS_PER_WRITE = 1000;
/** Has the command's process tell the processor time of all its threads, in microseconds. */
const TELL_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.cpuUsage())));`;

const TEXT = { type: 'string', indexing: 'prefixes' } as const;
/** What the command infers. */
const SCHEMA: AppSearchSchema = {
  schemaType: 'Document',
  properties: {
    name: TEXT,
    description: TEXT,
    category: TEXT,
    price: { type: 'double', indexing: 'range' },
    stock: { type: 'long', indexing: 'range' },
    active: { type: 'boolean' },
  },
};

function secondsOf({ user, system }: NodeJS.CpuUsage): number {
  return (user + system) / 1e6;
}

function toCell(value: unknown): string {
  return /[",]/.test(String(value)) ? `"${String(value).replaceAll('"', '""')}"` : String(value);
}

/** Writes the same records in both formats, until the CSV has `csvBytes`. Returns their number and the last id. */
function writeCatalogue(folder: string, csvBytes: number, settings: Settings): { id: string; count: number } {
  const entries = facetedWordNet(settings).documents;
  appendFileSync(join(folder, 'csv'), `id,${Object.keys(SCHEMA.properties)}\n`);
  let count = 0;
  for (let bytes = 0; bytes < csvBytes; ) {
    const records = Array.from({ length: ROWS_PER_WRITE }, () => {
      const { words, gloss, category } = entries[count++ % entries.length];
      const amounts = { price: ((count * 7919) % 100_000) / 100, stock: (count * 31) % 500, active: count % 3 > 0 };
      return { id: `p${count}`, name: words, description: gloss, category, ...amounts };
    });
    const rows = records.map((record) => `${Object.values(record).map(toCell)}\n`).join('');
    appendFileSync(join(folder, 'csv'), rows);
    appendFileSync(join(folder, 'jsonl'), records.map((record) => `${JSON.stringify(record)}\n`).join(''));
    bytes += rows.length;
  }
  return { id: `p${count}`, count };
}

/** Runs in a new process. Making the documents is not counted. */
export async function measurePut({ folder, path }: { folder: string; path: string }): Promise<number> {
  const lines = readFileSync(join(folder, 'jsonl'), 'utf8').trimEnd().split('\n');
  const documents = lines.splice(0).map((line) => {
    const { id, ...properties } = JSON.parse(line);
    return { schemaType: SCHEMA.schemaType, id, properties };
  });
  globalThis.gc?.();
  const before = process.cpuUsage();
  const session = await openSession({ path, database: 'default' });
  await session.setSchema({ schemas: [SCHEMA] });
  (await session.put(documents)).checkSuccess();
  await session.requestFlush();
  await session.close();
  return secondsOf(process.cpuUsage(before));
}

function measureCommand(folder: string, path: string, format: Way): number {
  const args = ['--import', TELL_USAGE, COMMAND, 'index', join(folder, format), '--format', format, '--path', path];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return secondsOf(JSON.parse(stderr.trimEnd().split('\n').at(-1) ?? ''));
}

/** The same for each way, if all have stored the same. */
async function contentsOf(session: AppSearchSession, lastId: string): Promise<string> {
  const last = (await session.getByDocumentId({ ids: [lastId] })).successes.get(lastId);
  const counts = await Promise.all(['', 'water price < 100'].map((query) => session.search(query).getCount()));
  return JSON.stringify([counts, last?.properties]);
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const megabytes = settings.isQuick ? 2 : 100;
  await withTemporaryFolder(async (folder) => {
    const { id, count } = writeCatalogue(folder, megabytes * 1e6, settings);
    const path = join(folder, 'database');
    let expected: string | undefined;
    const ways = Object.keys(LABELS) as Way[];
    const seconds = await inRounds(ways, settings.longRounds, async (way) => {
      const time =
        way === 'put'
          ? await isolate(import.meta.url, measurePut, { folder, path })
          : measureCommand(folder, path, way);
      const session = await openSession({ path, database: 'default', readOnly: true });
      const contents = await contentsOf(session, id).finally(() => session.close());
      expected ??= contents;
      if (contents !== expected) report.wrong(LABELS[way], [`stored ${contents}, and not ${expected}`]);
      rmSync(path, { recursive: true });
      return time;
    });
    const overPut = (way: Way) =>
      figureOf([...(seconds[way] ?? []).entries()], ([round, time]) => time / (seconds.put?.[round] ?? Number.NaN));
    report.table(
      [`${count.toLocaleString('en-US')} records, ${megabytes} MB as CSV`, ...Object.values(LABELS)],
      [
        ['Processor time, s', ...ways.map((way) => figureOf(seconds[way], (time) => time))],
        ['Times that of `put`', undefined, overPut('csv'), overPut('jsonl')],
      ],
    );
    for (const way of ['csv', 'jsonl'] as const) {
      report.atMost(
        `Processor time of the command on ${LABELS[way]} over that of put`,
        overPut(way)?.value ?? Number.NaN,
        2,
      );
    }
  });
}
