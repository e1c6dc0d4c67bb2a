// The ten parents with the greatest sum of their children's scores.
import { isDeepStrictEqual } from 'node:util';
import Database from 'better-sqlite3';
import { type JoinSpec, type PropertyConfig, qualifiedId, type SearchSpec } from '../../dist/node/index.js';
import { Random } from '../../test/support/random.js';
import { IDS_ONLY, open } from '../engines/fondant.js';
import { entriesOf, labelOf, THREADS, type Thread } from '../engines/index.js';
import { answersOf, race } from '../harness/rounds.js';
import type { Awaitable } from '../harness/timing.js';
import { type Prepared, workload } from '../harness/workloads.js';
import { reportAgainstPeer } from '../report/against-peer.js';
import { figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Family {
  parentCount: number;
  children: { parent: number; score: number; tag: string }[];
}

type Total = [parent: number, sum: number];
type Join = (tag: string) => Awaitable<Total[]>;

interface Input {
  engine: Thread | 'fts5';
  family: Family;
}

const TAGS = ['red', 'orange', 'yellow', 'green', 'blue', 'indigo', 'violet', 'black', 'white', 'grey'];
/** Each input is the word that a child must have; an empty one takes all. */
const CASES = [
  { label: 'All children', inputs: ['', '', ''] },
  { label: 'The tenth of the children that have a word', inputs: TAGS },
];

async function buildFondant({ parentCount, children }: Family, thread: Thread): Promise<Join> {
  const session = await open({ thread });
  const properties: Record<string, PropertyConfig> = {
    parent: { type: 'string', joinable: 'qualifiedId' },
    tag: { type: 'string', indexing: 'exactTerms' },
  };
  await session.setSchema({
    schemas: [
      { schemaType: 'Parent', properties: {} },
      { schemaType: 'Child', properties },
    ],
  });
  const result = await session.put([
    ...Array.from({ length: parentCount }, (_, at) => ({ schemaType: 'Parent', id: String(at) })),
    ...children.map(({ parent, score, tag }, at) => ({
      schemaType: 'Child',
      id: `child${at}`,
      score,
      properties: { parent: qualifiedId('app', 'bench', 'default', String(parent)), tag },
    })),
  ]);
  result.checkSuccess();
  const nestedSearchSpec: SearchSpec = {
    filterSchemas: ['Child'],
    rankingStrategy: 'documentScore',
    termMatch: 'exactOnly',
  };
  return async (nestedQuery) => {
    const joinSpec: JoinSpec = {
      childPropertyExpression: 'parent',
      nestedQuery,
      nestedSearchSpec,
      maxJoinedResultCount: 0,
      aggregationScoringStrategy: 'sumRankingSignal',
    };
    const page = await session.search('', { ...IDS_ONLY, filterSchemas: ['Parent'], joinSpec }).getNextPage();
    return page.map(({ document, rankingSignal }) => [Number(document.id), rankingSignal]);
  };
}

function buildSqlite({ parentCount, children }: Family): Join {
  const database = new Database(':memory:');
  database.exec(`
    CREATE TABLE parents (id INTEGER PRIMARY KEY);
    CREATE TABLE children (id INTEGER PRIMARY KEY, parent INTEGER, score INTEGER);
    CREATE INDEX children_by_parent ON children (parent, score);
    CREATE VIRTUAL TABLE tags USING fts5(tag)`);
  const [addParent, addChild, addTag] = [
    'parents VALUES (?)',
    'children VALUES (?, ?, ?)',
    'tags (rowid, tag) VALUES (?, ?)',
  ].map((target) => database.prepare(`INSERT INTO ${target}`));
  database.transaction(() => {
    for (let at = 0; at < parentCount; at++) addParent.run(at);
    for (const [at, { parent, score, tag }] of children.entries()) {
      addChild.run(at, parent, score);
      addTag.run(at, tag);
    }
  })();
  database.exec('ANALYZE');
  // Summing before the join reads the covering index once, and looks each parent up once.
  const best = (from: string) =>
    database
      .prepare<
        string[],
        Total
      >(`SELECT parents.id, total FROM (SELECT parent, sum(score) AS total FROM ${from} GROUP BY parent)
        JOIN parents ON parents.id = parent ORDER BY total DESC, parents.id DESC LIMIT 10`)
      .raw();
  const ofAll = best('children');
  const ofTagged = best('tags JOIN children ON children.id = tags.rowid WHERE tags MATCH ?');
  return (tag) => (tag ? ofTagged.all(tag) : ofAll.all());
}

/** Runs in a process of its own. */
export async function setUp({ engine, family }: Input): Promise<Prepared<Total[]>> {
  const search = engine === 'fts5' ? buildSqlite(family) : await buildFondant(family, engine);
  return { workloads: CASES.map(({ inputs }) => workload(inputs, search)) };
}

function expectedBest({ parentCount, children }: Family, wanted: string): Total[] {
  const totals = Array<number>(parentCount).fill(0);
  for (const { parent, score, tag } of children) if (!wanted || tag === wanted) totals[parent] += score;
  return [...totals.entries()].sort((a, b) => b[1] - a[1] || b[0] - a[0]).slice(0, 10);
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const random = new Random(4);
  const parentCount = settings.isQuick ? 1000 : 10_000;
  const children = Array.from({ length: 10 * parentCount }, () => ({
    parent: random.int(0, parentCount - 1),
    score: random.int(1, 1000),
    tag: random.pick(TAGS),
  }));
  const family = { parentCount, children };
  const outcomes = await race(settings.among([...THREADS, 'fts5']), settings, {
    module: import.meta.url,
    setUp,
    inputOf: (engine) => ({ engine, family }),
  });
  for (const [engine, outcome] of entriesOf(outcomes)) {
    for (const [i, { label, inputs }] of CASES.entries()) {
      const expected = inputs.map((tag) => expectedBest(family, tag));
      if (!isDeepStrictEqual(answersOf(outcome, i), expected))
        report.wrong(labelOf(engine), [`${label}: wrong parents or sums`]);
    }
  }
  const corner = `Joining ${figure(children.length)} children to ${figure(parentCount)} parents, µs`;
  reportAgainstPeer(report, outcomes, { corner, cases: CASES, peer: 'fts5', goal: 1 });
}
