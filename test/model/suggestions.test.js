import { expect, test } from 'vitest';
import { NAMESPACES, TEXT_PATHS, TYPES } from './corpus.js';
import { startOf } from './queries.js';
import { explore, RUNS } from './world.js';

async function checkSuggestions({ session, model, corpus, random }) {
  const earlier = random.chance(0.4) ? corpus.word() : undefined;
  const path = random.chance(0.3) ? random.pick(TEXT_PATHS) : undefined;
  const prefix = startOf(random, corpus.word());
  const before = (earlier ? `${earlier} ` : '') + (path ? `${path}:` : '');
  const filters = { filterNamespaces: random.subset(NAMESPACES), filterSchemas: random.subset(TYPES) };
  const rankingStrategy = random.pick(['documentCount', 'termFrequency']);

  const counts = new Map();
  const narrowing = earlier ? { kind: 'term', text: earlier } : { kind: 'all' };
  for (const { document } of model.search(narrowing, { ...filters, termMatch: 'exactOnly' })) {
    const fields = document.fields.filter((field) => !path || field.path === path);
    const terms = fields.flatMap(({ positions }) => positions.flat()).filter((term) => term.startsWith(prefix));
    for (const term of rankingStrategy === 'termFrequency' ? terms : new Set(terms)) {
      counts.set(term, (counts.get(term) ?? 0) + 1);
    }
  }
  const best = [...counts].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1)).slice(0, 10);
  expect(await session.searchSuggestion(before + prefix, { ...filters, rankingStrategy }), before + prefix).toEqual(
    best.map(([term]) => ({ suggestedResult: before + term })),
  );
}

test.each(RUNS.slice(0, 2))('suggestions agree with the model on $idCount ids (seed $seed)', (run) =>
  explore({ ...run, searches: 8 }, checkSuggestions),
);
