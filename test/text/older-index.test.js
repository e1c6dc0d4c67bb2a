// The stored databases were indexed before values had the statistics that typed text is ranked by.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ADDRESS, DOCUMENTS, SCHEMA } from '../fixtures/format-1/contents.js';
import { openWith } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';
import { all } from '../support/results.js';

const TEXTS = [
  'running rivers',
  'rivers',
  'hero',
  'otter',
  'barehills',
  'long lak',
  'Field guide',
  '河流',
  'flows wlel',
];

async function ranking(session, typed) {
  const results = await all(session.searchText(typed, { typos: 'auto', snippetCount: 10 }));
  return results.map(({ document, rankingSignal, matchInfos }) => [document.id, rankingSignal, matchInfos]);
}

test.for([1, 2])('a database of format %i ranks typed text as a new one does', async (format) => {
  const path = temporaryFolder();
  cpSync(new URL(`../fixtures/format-${format}/stored`, import.meta.url), path, { recursive: true });
  const stored = await openWith(undefined, { ...ADDRESS, path });
  const fresh = await openWith(SCHEMA.schemas, ADDRESS);
  (await fresh.put(Object.values(DOCUMENTS))).checkSuccess();
  for (const typed of TEXTS) {
    const expected = await ranking(fresh, typed);
    expect(expected, typed).toHaveLength(1);
    expect(await ranking(stored, typed), typed).toEqual(expected);
  }
});
