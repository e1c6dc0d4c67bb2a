import { expect, test } from 'vitest';
import { note, openNotes } from '../support/database.js';
import { Random } from '../support/random.js';
import { all } from '../support/results.js';
import { sum } from './model.js';

// In the model, NaN stands for a step that is not finite, and spreads to the whole.
const ifAny = (reduce) => (list) => (list.length > 0 ? reduce(list) : Number.NaN);
const REDUCERS = {
  max: ifAny((list) => Math.max(...list)),
  min: ifAny((list) => Math.min(...list)),
  avg: ifAny((list) => sum(list) / list.length),
  len: (list) => list.length,
  sum,
};
const OPERATIONS = [
  ['(# + #)', (x, y) => x + y],
  ['(# - # - #)', (x, y, z) => x - y - z],
  ['(# + # * #)', (x, y, z) => x + y * z],
  ['(# / #)', (x, y) => x / y],
  ['(-#)', (x) => -x],
  ['abs(#)', Math.abs],
  ['sqrt(#)', Math.sqrt],
  ['log(#)', Math.log],
  ['log(2, #)', Math.log2],
  ['pow(#, 2)', (x) => x * x],
  ['cos(#)', Math.cos],
  ['max(#, #, #)', (x, y, z) => Math.max(x, y, z)],
  ['avg(#, #)', (x, y) => (x + y) / 2],
];

function randomLeaf(random) {
  if (random.chance(0.3)) return { text: 'this.documentScore()', value: ({ score }) => score };
  const path = random.pick(['longs', 'doubles']);
  const [low, high] = [random.int(-3, 0), random.int(0, 3)];
  const isFiltered = random.chance(0.4);
  const whole = `getScorableProperty("Note", "${path}")`;
  const text = isFiltered ? `filterByRange(${whole}, ${low}, ${high})` : whole;
  const list = ({ properties }) => properties[path].filter((item) => !isFiltered || (item >= low && item <= high));
  if (random.chance(0.2)) {
    return { text: `maxOrDefault(${text}, -9)`, value: (document) => Math.max(-9, ...list(document)) };
  }
  const name = random.pick(Object.keys(REDUCERS));
  return { text: `${name}(${text})`, value: (document) => REDUCERS[name](list(document)) };
}

function randomExpression(random, depth) {
  if (depth === 0) return randomLeaf(random);
  const [template, compute] = random.pick(OPERATIONS);
  const parts = template.match(/#/g).map(() => randomExpression(random, random.int(0, depth - 1)));
  const texts = parts.map(({ text }) => text);
  const value = (document) => {
    const result = compute(...parts.map((part) => part.value(document)));
    return Number.isFinite(result) ? result : Number.NaN;
  };
  return { text: template.replace(/#/g, () => texts.shift()), value };
}

test('expressions agree with JavaScript, and a step that is not finite gives 0', async () => {
  const random = new Random(1);
  const scorable = { scoring: true, cardinality: 'repeated' };
  const session = await openNotes({ longs: { type: 'long', ...scorable }, doubles: { type: 'double', ...scorable } });
  const documents = random.list(30, 30, (id) => {
    const properties = {
      longs: random.list(0, 4, () => random.int(-4, 4)),
      doubles: random.list(0, 4, () => random.int(-16, 16) / 4),
    };
    return note(`${id}`, properties, { score: random.int(0, 5) });
  });
  (await session.put(documents)).checkSuccess();

  for (let run = 0; run < 300; run++) {
    const { text, value } = randomExpression(random, 3);
    const spec = { rankingStrategy: { expression: text }, informationalRankingExpressions: [text] };
    const results = await all(session.search('', spec));
    const wrong = results.filter(({ document, rankingSignal, informationalRankingSignals }) => {
      const expected = value(documents[document.id]) || 0;
      const isClose = Math.abs(rankingSignal - expected) <= 1e-9 * (1 + Math.abs(expected));
      return !isClose || informationalRankingSignals[0] !== rankingSignal;
    });
    expect([results.length, wrong], text).toEqual([30, []]);
  }
});
