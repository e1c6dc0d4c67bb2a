// A real database and the model, kept in step through random writes.
import { openSession } from 'fondant-search';
import { expect } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { Random } from '../support/random.js';
import { IS_EXHAUSTIVE } from '../sweeps/sample.js';
import { Corpus, DATABASE, SCHEMAS } from './corpus.js';
import { keyOf, Model } from './model.js';
import { print } from './queries.js';
import { SEED } from './seed.js';

/** Small runs meet the edge cases. Large ones have lists of many blocks, several segments, merges and pruning. */
export const RUNS = [
  { idCount: 12, wordCount: 12, batchSize: 6, rounds: 40, searches: 12 },
  { idCount: 150, wordCount: 80, batchSize: 80, rounds: 20, searches: 20 },
  { idCount: 3000, wordCount: 1500, batchSize: 1200, rounds: 8, searches: 16 },
].map((run, index) => ({ ...run, rounds: IS_EXHAUSTIVE ? run.rounds : run.rounds / 2, seed: SEED + index }));

/** Calls `check` `run.searches` times after each round of writes. */
export async function explore(run, check) {
  const world = new World(run, temporaryFolder());
  try {
    await world.open();
    await world.session.setSchema({ schemas: SCHEMAS });
    for (let round = 0; round < run.rounds; round++) {
      await world.change();
      for (let search = 0; search < run.searches; search++) await check(world);
    }
  } finally {
    await world.session?.close();
  }
}

class World {
  constructor(run, path) {
    this.run = run;
    this.path = path;
    this.random = new Random(run.seed);
    this.corpus = new Corpus(this.random, run);
    this.model = new Model();
  }

  async open() {
    this.session = await openSession({ database: DATABASE, path: this.path, thread: 'inline' });
  }

  async change() {
    const { random, run } = this;
    await this.put(random.int(1, run.batchSize));
    if (random.chance(0.5)) await this.remove(random.int(1, run.batchSize / 2));
    if (random.chance(0.2)) await this.removeByQuery();
    if (random.chance(0.15)) await this.session.compact();
    if (random.chance(0.25)) await this.session.close().then(() => this.open());
    for (let puts = random.int(0, 3); puts > 0; puts--) await this.put(random.int(1, Math.ceil(run.batchSize / 20)));
    for (let reports = random.int(0, 10); reports > 0; reports--) await this.reportUsage();
    expect((await this.session.getStorageInfo()).aliveDocumentsCount).toBe(this.model.documents.size);
  }

  async put(count) {
    const documents = Array.from({ length: count }, () => this.corpus.document());
    (await this.session.put(documents)).checkSuccess();
    for (const document of documents) this.model.put(document);
  }

  async remove(count) {
    const { namespace } = this.corpus.key();
    const ids = [...new Set(Array.from({ length: count }, () => this.corpus.key().id))];
    const { successes } = await this.session.remove({ namespace, ids });
    expect([...successes.keys()]).toEqual(ids.filter((id) => this.model.documents.delete(keyOf({ namespace, id }))));
  }

  async removeByQuery() {
    const query = { kind: 'term', text: this.random.pick(this.corpus.words) };
    const spec = { termMatch: 'exactOnly' };
    await this.session.removeByQuery(print(query), spec);
    for (const { document } of this.model.search(query, spec)) this.model.documents.delete(document.key);
  }

  async reportUsage() {
    const document = this.model.documents.get(keyOf(this.corpus.key()));
    if (!document) return;
    await this.session.reportUsage({ namespace: document.namespace, documentId: document.id });
    document.usageCount++;
  }
}
