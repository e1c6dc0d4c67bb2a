// Whatever the query or expression, the outcome is a result or INVALID_ARGUMENT, and the session goes on working.
import { AppSearchError, qualifiedId } from 'fondant-search';
import { expect, test } from 'vitest';
import { openNotes, TEXT } from '../support/database.js';
import { Random } from '../support/random.js';
import { all, allIdsOf } from '../support/results.js';

const RUNS = 2500;
const vector = (...values) => ({ values, modelSignature: 'm' });
const SPEC = {
  embeddingParameters: [vector(1, 0), vector(0, 0)],
  searchStringParameters: ['red (', ''],
  joinSpec: { childPropertyExpression: 'parent' },
  snippetCount: 2,
};
const SEMANTIC = 'semanticSearch(getEmbeddingParameter(0))';
const NOISE = [
  ...'()"\\,.:*-+/<>=!&| \n\0é中🍕',
  '\ud800',
  'AND',
  'OR',
  'NOT',
  '1e999',
  'this',
  '__proto__',
  'constructor(',
];

/** Each `@name` stands for one of that name's forms. The first two forms of each end the recursion soon. */
const GRAMMAR = {
  query: [
    ...['@term', '@term', '@query @query', '@query OR @query', '@query && @query', '-(@query)', '(@query)'],
    ...['@path:(@query)', '@path:-@term', '@path < @number', '@path == @number', 'hasProperty("@path")'],
    ...['propertyDefined("@path")', 'search("red OR -a", createList("@path"))', 'getSearchStringParameter(@index)'],
    ...[SEMANTIC, 'semanticSearch(getEmbeddingParameter(@index), @number, 9, "EUCLIDEAN")'],
    'matchScoreExpression("this.documentScore() / @number", @number)',
  ],
  term: ['red', 'a*', '"red"', '""', '&', 'a.b', '图书馆', 'C#', '\\(', 'x-ray'],
  path: ['text', 'size', 'meaning', 'inner', 'inner.text', 'inner.size', 'unknown'],
  number: ['0', '1', '2', '-1', '0.5', '1e308', '9223372036854775808'],
  index: ['0', '1'],
  value: [
    ...['@number', 'this.documentScore()', '@value + @value', '@value * @value', '@value / @value', '-(@value)'],
    ...['log(@value)', 'log(@value, @value)', 'pow(@value, @value)', 'sqrt(@value)', 'tan(@value)'],
    ...['max(@value, @value)', 'avg(@list)', 'len(@list)', 'sum(@list)', 'minOrDefault(@list, @value)'],
    ...['this.relevanceScore()', 'this.usageCount(@value)', 'this.usageLastUsedTimestamp(@value)'],
  ],
  list: [
    ...['this.propertyWeights()', 'this.childrenRankingSignals()', 'getScorableProperty("Note", "@path")'],
    ...['filterByRange(@list, @value, @value)', 'this.matchedSemanticScores(getEmbeddingParameter(0))'],
  ],
};

function generate(random, name, depth = 4) {
  const form = random.pick(depth > 0 ? GRAMMAR[name] : GRAMMAR[name].slice(0, 2));
  return form.replace(/@(\w+)/g, (_, inner) => generate(random, inner, depth - 1));
}

function damage(random, text) {
  const at = random.int(0, text.length);
  const damaged = text.slice(0, at) + random.pick(['', random.pick(NOISE)]) + text.slice(at + random.int(0, 3));
  return random.chance(0.4) ? damage(random, damaged) : damaged;
}

test.each([
  ['search', 'query', (session, query) => all(session.search(query, SPEC))],
  ['searchSuggestion', 'query', (session, query) => session.searchSuggestion(query)],
  [
    'a ranking expression',
    'value',
    async (session, expression) => {
      const results = await all(session.search(`red OR ${SEMANTIC}`, { ...SPEC, rankingStrategy: { expression } }));
      expect(results.map(({ rankingSignal }) => Number.isFinite(rankingSignal))).toEqual([true, true]);
    },
  ],
])('%s survives random input', async (_, start, run) => {
  const session = await openNotes(
    {
      text: TEXT,
      size: { type: 'long', indexing: 'range', scoring: true, cardinality: 'repeated' },
      meaning: { type: 'embedding', indexing: 'similarity' },
      parent: { type: 'string', joinable: 'qualifiedId' },
    },
    {
      a: { text: 'red a.b 图书馆', size: [0, 5], meaning: vector(1, 1) },
      b: { text: 'C# x-ray', meaning: vector(0, 0), parent: qualifiedId('app', 'test', 'default', 'a') },
    },
  );
  const random = new Random(1);
  let refusals = 0;
  for (let i = 0; i < RUNS; i++) {
    const valid = generate(random, start);
    const text = random.chance(0.5) ? damage(random, valid) : valid;
    await run(session, text).catch((error) => {
      expect([error instanceof AppSearchError, error.code], `${text}: ${error}`).toEqual([true, 'INVALID_ARGUMENT']);
      expect(error.message).toMatch(/at position \d+/);
      refusals++;
    });
  }
  expect(refusals).toBeGreaterThan(RUNS / 10);
  expect(refusals).toBeLessThan(RUNS * 0.8);
  expect(await allIdsOf(session.search('red'))).toEqual(['a']);
});
