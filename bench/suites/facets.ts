// A page of hits, and the counts of two properties' values over all matches.
import { search } from '@orama/orama';
import { QuerySource } from '../corpora/queries.js';
import { type FacetedCorpus, facetedWordNet, type Row } from '../corpora/texts.js';
import { type BuiltFondant, firstIds, IDS_ONLY } from '../engines/fondant.js';
import { type ByEngine, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import type { BuiltOrama, OramaResults } from '../engines/orama.js';
import { isolate } from '../harness/isolate.js';
import { type Awaitable, bestPass, type Pass, ratio } from '../harness/timing.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

/** For each facet, the number of matches that have each value. */
type Counts = Record<string, number>[];
type Counter = (word: string) => Awaitable<Counts>;

interface Input {
  engine: Thread | 'orama';
  corpus: FacetedCorpus;
  cases: { words: string[] }[];
  budgetMs: number;
}

const WORDS_PER_CASE = 20;

// Words match as prefixes in both engines: that is their default, and Orama's faster way.
function countWithFondant({ session }: BuiltFondant, facets: string[]): Counter {
  return async (word) => {
    const results = session.search(word, IDS_ONLY);
    const [, counts] = await Promise.all([firstIds(results), results.getFacets(facets)]);
    return facets.map((facet) => Object.fromEntries(counts[facet].map(({ value, count }) => [value, count])));
  };
}

function countWithOrama({ database }: BuiltOrama, facets: string[]): Counter {
  const wanted = Object.fromEntries(facets.map((facet) => [facet, {}]));
  return (term) => {
    const { facets: counts = {} } = search(database, { term, limit: 10, facets: wanted }) as OramaResults;
    return facets.map((facet) => counts[facet].values);
  };
}

/** Runs in a process of its own. */
export async function measure({ engine, corpus, cases, budgetMs }: Input): Promise<Pass<Counts>[]> {
  const built = await (await loadBuilder(engine))(corpus);
  const count = 'session' in built ? countWithFondant(built, corpus.facets) : countWithOrama(built, corpus.facets);
  const passes = [];
  for (const { words } of cases) passes.push(await bestPass(words, count, { budgetMs }));
  return passes;
}

/** A function that tells whether counts lie between those of the strictest and of the loosest tokenizer. */
function judge(word: string, source: QuerySource, { documents, facets }: FacetedCorpus): (answer: Counts) => boolean {
  const start = new RegExp(`(?<![a-z])${word}`);
  const possible = documents.filter((_, at) => !word || start.test(source.texts[at]));
  const sure = word ? source.sureMatches('prefix', [word]).map((at) => documents[at]) : documents;
  const tally = (matches: Row[], facet: string) => {
    const counts: Record<string, number> = {};
    for (const { [facet]: value } of matches) counts[value] = (counts[value] ?? 0) + 1;
    return counts;
  };
  const bounds = facets.map((facet) => [tally(sure, facet), tally(possible, facet)]);
  return (answer) =>
    bounds.every(([least, most], i) =>
      Object.keys({ ...most, ...answer[i] }).every((value) => {
        const count = answer[i][value] ?? 0;
        return count >= (least[value] ?? 0) && count <= (most[value] ?? 0);
      }),
    );
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = facetedWordNet(settings);
  const source = new QuerySource(corpus);
  const draw = (from: number, to: number) => Array.from({ length: WORDS_PER_CASE }, () => source.wordOfRank(from, to));
  const cases = [
    { label: 'All documents', words: ['', '', ''] },
    { label: 'One of the 60 commonest words', words: draw(0, 60) },
    { label: 'Word of rank 200 to 1,000', words: draw(200, 1000) },
  ];
  const words = cases.flatMap(({ words }) => words);
  const isRight = words.map((word) => judge(word, source, corpus));
  const results: ByEngine<Pass<Counts>[]> = {};
  for (const engine of settings.among([...THREADS, 'orama'])) {
    results[engine] = await isolate(import.meta.url, measure, { engine, corpus, cases, budgetMs: settings.budgetMs });
    const answers = results[engine].flatMap(({ answers }) => answers);
    report.wrong(
      labelOf(engine),
      words.filter((_, i) => !isRight[i](answers[i])).map((word) => `wrong counts for "${word}"`),
    );
  }
  report.byEngine(
    'Ten hits and two facets of WordNet, µs',
    results,
    cases.map(({ label }, i) => [label, (passes) => passes[i].micros]),
  );
  for (const [i, { label }] of cases.entries()) {
    report.atLeast(
      `${label}: times faster than Orama`,
      ratio(results.orama?.[i].micros, results.inline?.[i].micros),
      10,
    );
  }
}
