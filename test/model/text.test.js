import { openSession } from 'fondant-search';
import { expect, test } from 'vitest';
import { IS_EXHAUSTIVE } from '../sweeps/sample.js';
import { DATABASE, SCHEMAS } from './corpus.js';
import { randomFilters, startOf } from './queries.js';
import { IDS_ONLY, summarize } from './results.js';
import { checkSearch } from './text/checks.js';
import { TextOracle } from './text/oracle.js';
import { explore, RUNS } from './world.js';

const oracle = new TextOracle(SCHEMAS);

function misspell(random, word) {
  const letters = [...word];
  const at = random.int(0, letters.length - 1);
  const [removed, ...added] = random.pick([
    [1, 'x'],
    [0, random.pick(letters)],
    [1],
    [2, letters[at + 1], letters[at]],
  ]);
  letters.splice(at, removed, ...added);
  return letters.join('') || word;
}

function randomSearch({ corpus, random }) {
  const spec = {
    ...randomFilters(corpus),
    match: random.pick(['all', 'all', 'any', 'any', 'most']),
    prefix: random.pick(['last', 'last', 'all', 'none']),
    typos: random.pick([0, 0, 0, 1, 2, 'auto']),
    infix: random.chance(0.15),
    maxSnippetSize: random.pick([0, 40]),
  };
  const item = () => {
    if (random.chance(0.15)) return `"${random.list(1, 3, () => corpus.word()).join(' ')}"`;
    if (random.chance(0.07)) return corpus.compound();
    const word = random.chance(0.3) ? startOf(random, corpus.word()) : corpus.word();
    return spec.typos && random.chance(0.6) ? misspell(random, word) : word;
  };
  const text = random.list(1, spec.match === 'all' ? 3 : 5, item).join(' ');
  return { text, spec, context: `${text} ${JSON.stringify(spec)}` };
}

async function checkAgainstOracle(world) {
  const { session, model, random } = world;
  const { text, spec } = randomSearch(world);
  const subject = { session, oracle, documents: [...model.documents.values()] };
  await checkSearch(subject, text, spec, random.pick([1, 3, 10, 40]));
}

/** A keystroke follows the last one's walk for typos, so each is checked in turn. Two people type at once. */
async function checkKeystrokes({ session, model, corpus, random }) {
  const subject = { session, oracle, documents: [...model.documents.values()] };
  const typists = random.list(2, 2, () => ({
    letters: [...random.list(1, 2, () => misspell(random, random.pick(corpus.words))).join(' ')],
    spec: { ...randomFilters(corpus), typos: random.pick([1, 2, 'auto']) },
  }));
  for (let count = 1; typists.some(({ letters }) => count <= letters.length); count++) {
    for (const { letters, spec } of typists) await checkSearch(subject, letters.slice(0, count).join(''), spec, 3);
  }
}

async function checkAgainstFreshIndex(world) {
  const fresh = await openSession({ database: DATABASE, thread: 'inline' });
  await fresh.setSchema({ schemas: SCHEMAS });
  const live = [...world.model.documents.values()];
  await fresh.put(
    live.map(({ namespace, id, schemaType, score, properties }) => ({ namespace, id, schemaType, score, properties })),
  );
  for (let searches = 0; searches < 30; searches++) {
    const { text, spec, context } = randomSearch(world);
    const best = async (session) =>
      summarize(await session.searchText(text, { ...spec, ...IDS_ONLY, resultCountPerPage: 30 }).getNextPage());
    expect(await best(world.session), context).toEqual(await best(fresh));
  }
  await fresh.close();
}

test.each(RUNS)('searchText agrees with the oracle, pruned or not, on $idCount ids (seed $seed)', (run) =>
  explore({ ...run, searches: IS_EXHAUSTIVE ? run.searches : run.searches / 4 }, checkAgainstOracle),
);

test.each(RUNS)('text scores depend only on the live documents, on $idCount ids (seed $seed)', (run) =>
  explore({ ...run, searches: 1 }, checkAgainstFreshIndex),
);

test('every keystroke of a text agrees with the oracle', () =>
  explore({ ...RUNS[1], wordCount: 600, searches: 1 }, checkKeystrokes));
