// What a long list of synonyms adds to each search.
import type { TextSearchSpec } from '../../dist/node/index.js';
import { QuerySource } from '../corpora/queries.js';
import { type Corpus, namedWordNet, wordNet } from '../corpora/texts.js';
import { firstIds, IDS_ONLY } from '../engines/fondant.js';
import { entriesOf, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { answersOf, micros, race } from '../harness/rounds.js';
import { type Prepared, workload } from '../harness/workloads.js';
import { figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Input {
  engine: Thread;
  corpus: Corpus;
  synonyms: Record<string, string[]>;
  texts: string[];
}

const KEY_COUNT = 10_000;
const TEXT_COUNT = 60;
const MOST_ADDED_MS = 2;
const ROWS = ['Without synonyms', 'The first with them', 'A later one', 'A later one, if they are frozen'];

/** Runs in a process of its own. There is a workload for each of `ROWS`. */
export async function setUp({ engine, corpus, synonyms, texts }: Input): Promise<Prepared<string[]>> {
  const { session } = await (await loadBuilder(engine))(corpus);
  const plain: TextSearchSpec = { ...IDS_ONLY, typos: 'auto' };
  const searchesWith = (spec: TextSearchSpec) => workload(texts, (text) => firstIds(session.searchText(text, spec)));
  const frozen = structuredClone(synonyms);
  for (const list of Object.values(Object.freeze(frozen))) Object.freeze(list);
  const changing = structuredClone(synonyms);
  let changes = 0;
  const searchAnew = () => {
    changing.changed = [`change${changes++}`];
    return firstIds(session.searchText(texts[0], { ...plain, synonyms: changing }));
  };
  return {
    workloads: [
      searchesWith(plain),
      [searchAnew],
      searchesWith({ ...plain, synonyms }),
      searchesWith({ ...plain, synonyms: frozen }),
    ],
  };
}

/** The first names of entries from all over WordNet, each with the entry's other names. */
function drawSynonyms(): Record<string, string[]> {
  const entries = namedWordNet({ isQuick: false }).filter(({ names }) => names.length > 1);
  const all = [...new Map(entries.map(({ names: [key, ...others] }) => [key, others]))];
  return Object.fromEntries(Array.from({ length: KEY_COUNT }, (_, i) => all[Math.floor((i * all.length) / KEY_COUNT)]));
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus: Corpus = { ...wordNet(settings), language: 'en' };
  const source = new QuerySource(corpus);
  const texts = Array.from({ length: TEXT_COUNT }, () => source.adjacentWords(3).join(' '));
  const synonyms = drawSynonyms();
  const outcomes = await race(settings.among(THREADS), settings, {
    module: import.meta.url,
    setUp,
    inputOf: (engine) => ({ engine, corpus, synonyms, texts }),
  });
  for (const [engine, outcome] of entriesOf(outcomes)) {
    const empty = ROWS.filter((_, i) => answersOf(outcome, i).some((ids) => ids.length === 0));
    report.wrong(
      labelOf(engine),
      empty.map((label) => `${label}: no hits for the words of a document`),
    );
    const [plain, , later, frozen] = ROWS.map((_, i) => (micros(outcome, i, 'median')?.value ?? Number.NaN) / 1000);
    report.atMost(`Added to a later search, ${engine}, ms`, later - plain, MOST_ADDED_MS);
    report.atMost(`The same with frozen synonyms, ${engine}, ms`, frozen - plain, MOST_ADDED_MS);
  }
  report.byEngine(
    `The median search, with ${figure(KEY_COUNT)} synonym keys, µs`,
    outcomes,
    ROWS.map((label, i) => [label, (outcome) => micros(outcome, i, 'median')]),
  );
}
