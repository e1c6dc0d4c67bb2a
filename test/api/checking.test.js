// The core passes batches that plainly fit the schema, and the worker checks all others. They must agree.
import { expect, test } from 'vitest';
import { note, noteType, openWith, TEXT } from '../support/database.js';
import { Random } from '../support/random.js';

const TYPES = [TEXT, { type: 'long' }, { type: 'double' }, { type: 'boolean' }, { type: 'bytes' }];
const VALUES = ['', 'word', 0, 1.5, -(2 ** 63), 2 ** 63, NaN, Infinity, 7n, true, new Uint8Array(3)];
const NAMES = ['a', 'b', 'c'];

test.for([1, 2, 3, 4])('a document has the same outcome alone as beside a wrong one (seed %i)', async (seed) => {
  const random = new Random(seed);
  const outcomes = new Set();
  for (let round = 0; round < 12; round++) {
    const cardinality = () => random.pick(['optional', 'optional', 'repeated', 'required']);
    const properties = NAMES.slice(0, 2).map((name) => [name, { ...random.pick(TYPES), cardinality: cardinality() }]);
    const session = await openWith([noteType(Object.fromEntries(properties))]);
    for (let i = 0; i < 60; i++) {
      const given = NAMES.filter((name) => random.chance(name === 'c' ? 0.05 : 0.6)).map((name) => {
        const value = random.pick(VALUES);
        return [name, random.chance(0.6) ? value : new Array(random.int(0, 2)).fill(value)];
      });
      const document = note('it', Object.fromEntries(given));
      const alone = await session.put([document]);
      const beside = await session.put([document, note('wrong', { unknown: 1 })]);
      expect(alone.failures.get('it')?.message).toBe(beside.failures.get('it')?.message);
      outcomes.add(alone.isSuccess);
    }
    await session.close();
  }
  expect(outcomes.size).toBe(2);
});
