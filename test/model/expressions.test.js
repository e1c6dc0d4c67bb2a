import fc from 'fast-check';
import { expect, test } from 'vitest';
import { note, openNotes } from '../support/database.js';
import { Random } from '../support/random.js';
import { all } from '../support/results.js';
import { sum } from './model.js';
import { checkProperty } from './seed.js';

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

const list = fc
  .tuple(
    fc.constantFrom('longs', 'doubles'),
    fc.option(fc.tuple(fc.integer({ min: -3, max: 0 }), fc.nat(3)), { freq: 2 }),
  )
  .map(([path, range]) => {
    const whole = `getScorableProperty("Note", "${path}")`;
    const isKept = (item) => !range || (item >= range[0] && item <= range[1]);
    return {
      text: range ? `filterByRange(${whole}, ${range.join(', ')})` : whole,
      items: ({ properties }) => properties[path].filter(isKept),
    };
  });

const reduced = (template, reduce) =>
  list.map(({ text, items }) => ({ text: template.replace('#', text), value: (document) => reduce(items(document)) }));

const leaf = fc.oneof(
  { weight: 3, arbitrary: fc.constant({ text: 'this.documentScore()', value: ({ score }) => score }) },
  reduced('maxOrDefault(#, -9)', (items) => Math.max(-9, ...items)),
  ...Object.entries(REDUCERS).map(([name, reduce]) => reduced(`${name}(#)`, reduce)),
);

function applied(template, compute, parts) {
  const texts = parts.map(({ text }) => text);
  const value = (document) => {
    const result = compute(...parts.map((part) => part.value(document)));
    return Number.isFinite(result) ? result : Number.NaN;
  };
  return { text: template.replace(/#/g, () => texts.shift()), value };
}

function expression(depth) {
  const operand = depth > 1 ? fc.oneof({ withCrossShrink: true }, leaf, expression(depth - 1)) : leaf;
  const operation = ([template, compute]) =>
    fc.tuple(...template.match(/#/g).map(() => operand)).map((parts) => applied(template, compute, parts));
  return fc.oneof({ withCrossShrink: true }, ...OPERATIONS.map(operation));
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

  await checkProperty(300, expression(3), async ({ text, value }) => {
    const spec = { rankingStrategy: { expression: text }, informationalRankingExpressions: [text] };
    const results = await all(session.search('', spec));
    const wrong = results.filter(({ document, rankingSignal, informationalRankingSignals }) => {
      const expected = value(documents[document.id]) || 0;
      const isClose = Math.abs(rankingSignal - expected) <= 1e-9 * (1 + Math.abs(expected));
      return !isClose || informationalRankingSignals[0] !== rankingSignal;
    });
    expect([results.length, wrong], text).toEqual([30, []]);
  });
});
