// A highlight in a long value starts to read at a landmark near its match, and must be that of reading from the start.
import { test } from 'vitest';
import { openWith } from '../support/database.js';
import { Random } from '../support/random.js';
import { Corpus, SCHEMAS } from './corpus.js';
import { Model } from './model.js';
import { SEED } from './seed.js';
import { checkSearch } from './text/checks.js';
import { TextOracle } from './text/oracle.js';

const GAPS = [' ', ' ', ' ', '\n', ', ', '-', ' — ', '/', ' (', '  '];

test('matches deep in long values are those of the oracle', async () => {
  const random = new Random(SEED);
  const corpus = new Corpus(random, { idCount: 1000, wordCount: 1500 });
  const word = () => (random.chance(0.05) ? corpus.compound() : corpus.word());
  const text = () => random.list(40, 900, () => word() + random.zipf(GAPS)).join('');
  const documents = random.list(12, 12, () => ({
    ...corpus.key(),
    schemaType: 'Article',
    score: 0,
    properties: { title: corpus.text(4), body: random.list(1, 3, text) },
  }));
  const session = await openWith(SCHEMAS);
  const model = new Model();
  (await session.put(documents)).checkSuccess();
  for (const document of documents) model.put(document);

  const subject = { session, oracle: new TextOracle(SCHEMAS), documents: [...model.documents.values()] };
  for (let search = 0; search < 25; search++) {
    const typed = random.list(1, 2, () => random.pick(corpus.words)).join(' ');
    await checkSearch(subject, typed, { match: 'any', maxSnippetSize: random.pick([0, 60]) }, 3);
  }
});
