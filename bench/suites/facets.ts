// A page of hits, and the counts of two properties' values over all matches.
import { search } from '@orama/orama';
import { QuerySource } from '../corpora/queries.js';
import { facetedWordNet } from '../corpora/texts.js';
import { firstIds, IDS_ONLY } from '../engines/fondant.js';
import { labelOf, loadBuilder, THREADS } from '../engines/index.js';
import { isolate } from '../harness/isolate.js';
import { bestPass } from '../harness/timing.js';

const WORDS_PER_CASE = 20;

// Words match as prefixes in both engines: that is their default, and Orama's faster way.
function countWithFondant({ session }, facets) {
  return async (word) => {
    const results = session.search(word, IDS_ONLY);
    const [, counts] = await Promise.all([firstIds(results), results.getFacets(facets)]);
    return facets.map((facet) => Object.fromEntries(counts[facet].map(({ value, count }) => [value, count])));
  };
}

function countWithOrama({ database }, facets) {
  const wanted = Object.fromEntries(facets.map((facet) => [facet, {}]));
  return (term) => {
    const counts = search(database, { term, limit: 10, facets: wanted }).facets;
    return facets.map((facet) => counts[facet].values);
  };
}

/** Runs in a process of its own. */
export async function measure({ engine, corpus, cases, budgetMs }) {
  const built = await (await loadBuilder(engine))(corpus);
  const count = (engine === 'orama' ? countWithOrama : countWithFondant)(built, corpus.facets);
  const passes = [];
  for (const { words } of cases) passes.push(await bestPass(words, count, { budgetMs }));
  return passes;
}

/** A function that tells whether counts lie between those of the strictest and of the loosest tokenizer. */
function judge(word, source, { documents, facets }) {
  const start = new RegExp(`(?<![a-z])${word}`);
  const possible = documents.filter((_, at) => !word || start.test(source.texts[at]));
  const sure = word ? source.sureMatches('prefix', [word]).map((at) => documents[at]) : documents;
  const tally = (matches, facet) => {
    const counts = {};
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

export async function run(report, settings) {
  const corpus = facetedWordNet(settings);
  const source = new QuerySource(corpus);
  const draw = (from, to) => Array.from({ length: WORDS_PER_CASE }, () => source.wordOfRank(from, to));
  const cases = [
    { label: 'All documents', words: ['', '', ''] },
    { label: 'One of the 60 commonest words', words: draw(0, 60) },
    { label: 'Word of rank 200 to 1,000', words: draw(200, 1000) },
  ];
  const words = cases.flatMap(({ words }) => words);
  const isRight = words.map((word) => judge(word, source, corpus));
  const results = {};
  for (const engine of settings.among([...THREADS, 'orama'])) {
    results[engine] = await isolate(import.meta.url, 'measure', { engine, corpus, cases, budgetMs: settings.budgetMs });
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
    report.atLeast(`${label}: times faster than Orama`, results.orama?.[i].micros / results.inline?.[i].micros, 10);
  }
}
