// Short forms of fast-check's arbitraries.
import fc from 'fast-check';

export const oneOf = (words) => fc.constantFrom(...words.split(' '));
export const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
export const rarely = (arbitrary) => weighted([4, fc.constant(undefined)], [1, arbitrary]);
export const listOf = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });
export const someOf = (model) => fc.record(model, { requiredKeys: [], noNullPrototype: true });
