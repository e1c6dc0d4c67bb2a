import fc from 'fast-check';
import { openSession } from 'fondant-search';
import { describe, test } from 'vitest';
import { openWith } from '../../support/database.js';
import { temporaryFolder } from '../../support/folders.js';
import { keyOf } from '../model.js';
import { checkProperty, SEED } from '../seed.js';
import { documents, FILTERS, history, schemasIn } from './arbitraries.js';
import { checkSearch } from './checks.js';
import { TextOracle } from './oracle.js';
import { search, textOf } from './searches.js';

/** Takes a session through `steps`, and returns the live documents. `reopen` gives the session that follows. */
async function follow(steps, session, reopen) {
  const live = new Map();
  let sequence = 0;
  for (const step of steps) {
    if (step.put) (await session.put(step.put)).checkSuccess();
    if (step.remove) await session.remove(step.remove);
    if (step.compact) await session.compact();
    if (step.reopen) session = await reopen();
    for (const document of step.put ?? []) live.set(keyOf(document), { ...document, sequence: sequence++ });
    for (const id of step.remove?.ids ?? []) live.delete(keyOf({ ...step.remove, id }));
  }
  return [...live.values()];
}

function check(subject, { typing, spec, pageSize }) {
  const values = subject.documents.flatMap(subject.oracle.valuesOf);
  return checkSearch(subject, textOf(typing, values), spec, pageSize);
}

describe('the scores, pages and highlights of searchText agree with the oracle', () => {
  test.for([
    ['in English', 'en', 35],
    ['without a language', undefined, 15],
  ])('after any history, %s', ([, language, numRuns]) => {
    const schemas = schemasIn(language);
    const oracle = new TextOracle(schemas, FILTERS);
    const searches = fc.array(search, { minLength: 1, maxLength: 60, size: 'max' });
    return checkProperty(numRuns, history, searches, async (steps, searches) => {
      const path = steps.some(({ reopen }) => reopen) ? temporaryFolder() : undefined;
      const open = () => openSession({ database: 'oracle', thread: 'inline', path });
      let session = await open();
      try {
        await session.setSchema({ schemas });
        const live = await follow(steps, session, async () => (session = await session.close().then(open)));
        for (const each of searches) await check({ session, oracle, documents: live }, each);
      } finally {
        await session.close();
      }
    });
  });

  test.for([
    ['in a hundred documents', [80, 30, 10], 400],
    ['in documents of several blocks and segments', [900, 200, 40], 40],
  ])('%s, with replaced ones', async ([, sizes, searchCount]) => {
    const schemas = schemasIn('en');
    const session = await openWith(schemas);
    const batches = sizes.map((numRuns, i) => ({ put: fc.sample(documents(sizes[0]), { numRuns, seed: SEED + i }) }));
    const subject = { session, oracle: new TextOracle(schemas, FILTERS), documents: await follow(batches, session) };
    await checkProperty(searchCount, search, (each) => check(subject, each));
  });
});
