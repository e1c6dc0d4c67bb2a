// A page of hits, and the counts of two properties' values over all matches.
import { search } from '@orama/orama';
import { QuerySource } from '../corpora/queries.js';
import { type FacetedCorpus, facetedWordNet, type Row } from '../corpora/texts.js';
import { type BuiltFondant, firstIds, IDS_ONLY } from '../engines/fondant.js';
import { entriesOf, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import type { BuiltOrama, OramaResults } from '../engines/orama.js';
import { answersOf, race } from '../harness/rounds.js';
import type { Awaitable } from '../harness/timing.js';
import { type Prepared, workload } from '../harness/workloads.js';
import { reportAgainstPeer } from '../report/against-peer.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

/** For each facet, the number of matches that have each value. */
type Counts = Record<string, number>[];
type Counter = (word: string) => Awaitable<Counts>;

interface Input {
  engine: Thread | 'orama';
  corpus: FacetedCorpus;
  cases: { words: string[] }[];
}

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
export async function setUp({ engine, corpus, cases }: Input): Promise<Prepared<Counts>> {
  const built = await (await loadBuilder(engine))(corpus);
  const count = 'session' in built ? countWithFondant(built, corpus.facets) : countWithOrama(built, corpus.facets);
  return { workloads: cases.map(({ words }) => workload(words, count)) };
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
  const draw = (length: number, from: number, to: number) => Array.from({ length }, () => source.wordOfRank(from, to));
  // Orama takes a quarter of a second for a common word, so all engines get few.
  const cases = [
    { label: 'All documents', words: [''] },
    { label: 'One of the 60 commonest words', words: draw(6, 0, 60) },
    { label: 'Word of rank 200 to 1,000', words: draw(20, 200, 1000) },
  ];
  const words = cases.flatMap(({ words }) => words);
  const isRight = words.map((word) => judge(word, source, corpus));
  const outcomes = await race(settings.among([...THREADS, 'orama']), settings, {
    module: import.meta.url,
    setUp,
    inputOf: (engine) => ({ engine, corpus, cases }),
  });
  for (const [engine, outcome] of entriesOf(outcomes)) {
    const answers = cases.flatMap((_, i) => answersOf(outcome, i));
    report.wrong(
      labelOf(engine),
      words.filter((_, i) => !isRight[i](answers[i])).map((word) => `wrong counts for "${word}"`),
    );
  }
  reportAgainstPeer(report, outcomes, {
    corner: 'Ten hits and two facets of WordNet, µs',
    cases,
    peer: 'orama',
    goal: 10,
  });
}
