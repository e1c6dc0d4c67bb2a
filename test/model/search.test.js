import { expect, test } from 'vitest';
import { IS_EXHAUSTIVE } from '../sweeps/sample.js';
import { facetsOf, listed, ordered } from './model.js';
import { print, randomJoin, randomPaging, randomQuery, randomSpec } from './queries.js';
import { adoptSignals, IDS_ONLY, ONE_PAGE, summarize, summarizeMatches } from './results.js';
import { explore, RUNS } from './world.js';

const PAGES_READ = 3;

function toJoinSpec({ query, spec, aggregation, maxCount }) {
  return {
    childPropertyExpression: 'parent',
    nestedQuery: print(query),
    nestedSearchSpec: { ...spec, ...IDS_ONLY },
    maxJoinedResultCount: maxCount,
    aggregationScoringStrategy: aggregation,
  };
}

async function checkSearch({ session, model, corpus, random }) {
  const query = randomQuery(corpus);
  const join = random.chance(0.2) ? randomJoin(corpus) : undefined;
  const spec = { ...randomSpec(corpus), joinSpec: join && toJoinSpec(join) };
  if (join?.aggregation) Object.assign(spec, { rankingStrategy: undefined, propertyWeights: undefined });
  const paged = { ...spec, ...randomPaging(random), ...IDS_ONLY };
  const context = `${print(query)} ${JSON.stringify(paged)}`;

  const matches = model.search(query, spec, join);
  const all = await session.search(print(query), { ...spec, ...ONE_PAGE }).getNextPage();
  adoptSignals(matches, all, context);
  expect(summarize(all), context).toEqual(summarizeMatches(ordered(matches, spec)));

  const childSignals =
    join && new Map(summarize(await session.search(print(join.query), { ...join.spec, ...ONE_PAGE }).getNextPage()));
  const childrenOf = ({ children }) => {
    const signed = children.map((child) => ({ ...child, signal: childSignals.get(child.document.key) }));
    return join ? summarizeMatches(ordered(signed, join.spec).slice(0, join.maxCount)) : [];
  };

  const results = session.search(print(query), paged);
  const remaining = listed(matches, paged);
  for (let pages = 0; pages < PAGES_READ; pages++) {
    const page = await results.getNextPage();
    const wanted = remaining.splice(0, paged.resultCountPerPage);
    expect(summarize(page), `page ${pages} of ${context}`).toEqual(summarizeMatches(wanted));
    expect(
      page.map(({ joinedResults }) => summarize(joinedResults)),
      context,
    ).toEqual(wanted.map(childrenOf));
  }

  expect(await results.getCount(), context).toBe(matches.length);
  const path = random.pick(['colour', 'size', 'price']);
  expect(await results.getFacets([path]), context).toEqual({ [path]: facetsOf(matches, path) });
}

test.each(RUNS)('search agrees with the model on $idCount ids (seed $seed)', (run) =>
  explore({ ...run, searches: IS_EXHAUSTIVE ? run.searches : run.searches / 2 }, checkSearch),
);
