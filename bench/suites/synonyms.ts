// What a long list of synonyms adds to each search.
import type { TextSearchSpec } from '../../dist/node/index.js';
import { QuerySource } from '../corpora/queries.js';
import { type Corpus, namedWordNet, wordNet } from '../corpora/texts.js';
import { firstIds, IDS_ONLY } from '../engines/fondant.js';
import { type ByEngine, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { isolate } from '../harness/isolate.js';
import { bestPass, timed } from '../harness/timing.js';
import { figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Input {
  engine: Thread;
  corpus: Corpus;
  synonyms: Record<string, string[]>;
  texts: string[];
  budgetMs: number;
}

/** Milliseconds more than without synonyms. */
interface Added {
  first: number;
  later: number;
  frozen: number;
}

const KEY_COUNT = 10_000;
const TEXT_COUNT = 60;
const ROUNDS = 5;
const MOST_ADDED_MS = 2;

/** Runs in a process of its own. */
export async function measure({ engine, corpus, synonyms, texts, budgetMs }: Input): Promise<Added> {
  const { session } = await (await loadBuilder(engine))(corpus);
  const plain: TextSearchSpec = { ...IDS_ONLY, typos: 'auto' };
  const searchWith = (spec: TextSearchSpec) => (text: string) => firstIds(session.searchText(text, spec));
  const meanMs = async (spec: TextSearchSpec) => (await bestPass(texts, searchWith(spec), { budgetMs })).micros / 1000;
  const frozen = structuredClone(synonyms);
  for (const list of Object.values(Object.freeze(frozen))) Object.freeze(list);
  const specs = [plain, { ...plain, synonyms }, { ...plain, synonyms: frozen }];
  const best = [await meanMs(plain), Infinity, Infinity];
  const first = (await timed(() => searchWith(specs[1])(texts[0]))).ms;
  // In turns, since the difference is smaller than the machine's drift.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, spec] of specs.entries()) best[i] = Math.min(best[i], await meanMs(spec));
  }
  return { first: first - best[0], later: best[1] - best[0], frozen: best[2] - best[0] };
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
  const input = { corpus, synonyms: drawSynonyms(), texts, budgetMs: settings.budgetMs };
  const results: ByEngine<Added> = {};
  for (const engine of settings.among(THREADS)) {
    const added = await isolate(import.meta.url, measure, { engine, ...input });
    results[engine] = added;
    report.atMost(`${labelOf(engine)}: ms added to a later search`, added.later, MOST_ADDED_MS);
    report.atMost(`${labelOf(engine)}: the same with frozen synonyms`, added.frozen, MOST_ADDED_MS);
  }
  report.byEngine(`Added by ${figure(KEY_COUNT)} keys, ms`, results, [
    ['The first search', ({ first }) => first],
    ['A later search', ({ later }) => later],
    ['A later search, with the object and its arrays frozen', ({ frozen }) => frozen],
  ]);
}
