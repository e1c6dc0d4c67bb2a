import { expect, test } from 'vitest';
import { note, openNotes, TEXT } from '../support/database.js';
import { Random } from '../support/random.js';
import { all } from '../support/results.js';
import { sum } from './model.js';

const dot = (a, b) => sum(a.map((value, i) => value * b[i]));
const METRICS = {
  DOT_PRODUCT: dot,
  COSINE: (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0,
  EUCLIDEAN: (a, b) => Math.hypot(...a.map((value, i) => value - b[i])),
};

const RUNS = [1, 3, 16, 17, 100].flatMap((dimension) => [
  { dimension, quantization: 'none', tolerance: 1e-4 },
  { dimension, quantization: '8bit', tolerance: 0.15 },
]);

test.each(RUNS)('scores in $dimension dimensions, quantization $quantization', async (run) => {
  const { dimension, quantization, tolerance } = run;
  const random = new Random(dimension);
  const values = (length) => {
    const scale = random.chance(0.05) ? 0 : 2;
    return random.list(length, length, () => Math.fround((random.next() - 0.5) * scale));
  };
  const vector = () => ({
    values: values(random.chance(0.9) ? dimension : dimension + 1),
    modelSignature: random.chance(0.9) ? 'm' : 'other',
  });
  const vectors = { type: 'embedding', indexing: 'similarity', cardinality: 'repeated', quantization };
  const session = await openNotes({ text: TEXT, vectors });
  const stored = new Map();

  for (let round = 0; round < 12; round++) {
    const make = () => ({ text: random.pick(['red', 'blue']), vectors: random.list(0, 3, vector) });
    const batch = random.list(1, 60, () => note(`${random.int(1, 200)}`, make()));
    (await session.put(batch)).checkSuccess();
    for (const { id, properties } of batch) stored.set(id, properties);
    if (round === 6) await session.compact();

    const wanted = values(dimension);
    const metric = random.pick(Object.keys(METRICS));
    const word = random.pick(['', 'red']);
    const low = metric === 'EUCLIDEAN' ? Math.sqrt(dimension * 0.6) : 0.1;
    const scores = `this.matchedSemanticScores(getEmbeddingParameter(0), "${metric}")`;
    const query = `${word} semanticSearch(getEmbeddingParameter(0), ${low}, 1000, "${metric}")`;
    const spec = { embeddingParameters: [{ values: wanted, modelSignature: 'm' }] };
    const results = await all(session.search(query, { ...spec, rankingStrategy: { expression: `max(${scores})` } }));
    const signals = new Map(results.map(({ document, rankingSignal }) => [document.id, rankingSignal]));
    expect([...signals.values()]).toEqual([...signals.values()].sort((a, b) => b - a));

    const wrong = [...stored].filter(([id, { text, vectors }]) => {
      const comparable = vectors.filter((one) => one.modelSignature === 'm' && one.values.length === dimension);
      const candidates = text.startsWith(word) ? comparable : [];
      const best = Math.max(...candidates.map((one) => METRICS[metric](one.values, wanted)));
      if (!signals.has(id)) return best > low + tolerance;
      return signals.get(id) < low - 1e-6 || !(Math.abs(signals.get(id) - best) <= tolerance);
    });
    expect(wrong, query).toEqual([]);
  }
});
