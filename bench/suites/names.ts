// How often typing the name of a WordNet entry puts an entry of that name first.
import MiniSearch from 'minisearch';
import type { PropertyConfig, TextSearchSpec } from '../../dist/node/index.js';
import { drawTypings, plainName } from '../corpora/names.js';
import { type NamedEntry, namedWordNet } from '../corpora/texts.js';
import { firstIds, IDS_ONLY, open } from '../engines/fondant.js';
import type { ByEngine } from '../engines/index.js';
import { isolate } from '../harness/isolate.js';
import type { Awaitable } from '../harness/timing.js';
import { figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

/** From a text to the id of the first hit. */
type FindFirst = (text: string) => Awaitable<string | undefined>;

interface Input {
  engine: 'inline' | 'minisearch';
  entries: NamedEntry[];
  texts: string[][];
}

const NAME_WEIGHT = 2;
const ROWS = [
  { kind: 'word', label: 'One common word', goal: 99 },
  { kind: 'words', label: 'Several words', goal: 99 },
  { kind: 'unfinished', label: 'The same without the last two letters', goal: 90 },
  { kind: 'swapped', label: 'With two letters swapped', goal: 95 },
  { kind: 'joined', label: 'With the first space left out', goal: 90 },
] as const;

async function buildFondant(entries: NamedEntry[]): Promise<FindFirst> {
  const session = await open({ thread: 'inline' });
  const text = { type: 'string', indexing: 'prefixes', language: 'en' } as const;
  const properties: Record<string, PropertyConfig> = { names: { ...text, cardinality: 'repeated' }, gloss: text };
  await session.setSchema({ schemas: [{ schemaType: 'Entry', properties }] });
  const documents = entries.map(({ id, ...properties }) => ({ schemaType: 'Entry', id, properties }));
  (await session.put(documents)).checkSuccess();
  const spec: TextSearchSpec = { ...IDS_ONLY, typos: 'auto', propertyWeights: { Entry: { names: NAME_WEIGHT } } };
  return async (typed) => (await firstIds(session.searchText(typed, spec)))[0];
}

function buildMiniSearch(entries: NamedEntry[]): FindFirst {
  const index = new MiniSearch({
    fields: ['names', 'gloss'],
    searchOptions: { boost: { names: NAME_WEIGHT }, fuzzy: 0.2, prefix: (_, at, words) => at === words.length - 1 },
  });
  index.addAll(entries.map((entry) => ({ ...entry, names: entry.names.join(', ') })));
  return (typed) => index.search(typed)[0]?.id;
}

/** Runs in a process of its own. */
export async function findAll({ engine, entries, texts }: Input): Promise<(string | undefined)[][]> {
  const findFirst = engine === 'inline' ? await buildFondant(entries) : buildMiniSearch(entries);
  const rows = [];
  for (const row of texts) {
    const ids = [];
    for (const text of row) ids.push(await findFirst(text));
    rows.push(ids);
  }
  return rows;
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const entries = namedWordNet(settings);
  const namesById = new Map<string | undefined, string[]>(entries.map(({ id, names }) => [id, names]));
  const typings = drawTypings(entries, settings);
  const texts = ROWS.map(({ kind }) => typings[kind].map(({ text }) => text));
  const percents: ByEngine<number[]> = {};
  const engines = settings.among(['inline', 'minisearch']);
  // Nothing is timed, so the engines run side by side.
  const found = await Promise.all(
    engines.map((engine) => isolate(import.meta.url, findAll, { engine, entries, texts })),
  );
  for (const [at, engine] of engines.entries()) {
    const firsts = found[at];
    percents[engine] = ROWS.map(({ kind }, row) => {
      const right = typings[kind].filter(({ name }, i) => namesById.get(firsts[row][i])?.map(plainName).includes(name));
      return (100 * right.length) / typings[kind].length;
    });
  }
  report.byEngine(
    `Right first hits among ${figure(entries.length)} entries, %`,
    percents,
    ROWS.map(({ label }, row) => [label, (percent) => percent[row]]),
  );
  for (const [row, { label, goal }] of ROWS.entries()) {
    report.atLeast(`${label}, %`, percents.inline?.[row] ?? Number.NaN, goal);
  }
}
