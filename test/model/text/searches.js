// Random searches. Half of them retype a stored value, since random words would seldom be one or start one.
import fc from 'fast-check';
import { FILTERS, PATHS, spaced, word } from './arbitraries.js';
import { listOf, oneOf, rarely, someOf, weighted } from './choices.js';

const EDITS = [
  (letters, at) => letters.slice(0, at + 1),
  (letters, at) => letters.with(at, 'x'),
  (letters, at) => letters.toSpliced(at, 0, 'n'),
  (letters, at) => (letters.length > 1 ? letters.toSpliced(at, 1) : letters),
  (letters, at) => letters.toSpliced(at, 2, ...letters.slice(at, at + 2).reverse()),
];

const lettersOf = (text) => text.match(/.\p{M}*/gu) ?? [' '];
const edits = (kind, most) => listOf(fc.tuple(kind, fc.nat(23)), 1, most);
const anyEdits = edits(fc.nat(EDITS.length - 1), 2);

function edited(whole, list) {
  return list.reduce((letters, [kind, at]) => EDITS[kind](letters, at % letters.length), lettersOf(whole)).join('');
}

const editedWord = (list) => fc.tuple(word, list).map((pair) => edited(...pair));
const quotation = fc.tuple(spaced(word, 2), oneOf('"" “”')).map(([words, [open, close]]) => open + words + close);
const operator = oneOf('- - - * title: body: tags: sections.text: stars: -title: -tags: body:* -* -- -nothing:');

const item = weighted(
  [14, word],
  [3, editedWord(edits(fc.constant(0), 1))],
  [3, editedWord(anyEdits)],
  [2, quotation],
  [3, fc.tuple(operator, weighted([4, word], [1, quotation])).map((pair) => pair.join(''))],
  [1, fc.constantFrom('light train', 'light tra', 'light "train paint"', 'u s a b c d', '1 2 3 45', 'ligth trains')],
  [1, oneOf('runn runni connecti paint_r lighttra runpaintl paintLight pian ain nect rain mue mül елк caféi')],
  [1, oneOf('mü Müh mül caféi')],
  [1, fc.constantFrom('"', '!', '', '*', '-', 'title:')],
);

/** Each takes the words of a value and a small number. */
const RETYPINGS = {
  whole: (words) => words,
  start: (words, n) => words.slice(0, n + 1),
  end: (words, n) => words.slice(-n - 1),
  backwards: (words) => words.toReversed(),
  farApart: (words, n) => [words[0], words[8 + n] ?? words.at(-1)],
  unfinished: (words, n) => [...words.slice(0, -1), edited(words.at(-1), [[0, n + 1]])],
  joined: (words, n) => words.toSpliced(n, 2, words.slice(n, n + 2).join('')),
  withoutPunctuation: (words) => words.map((each) => each.replace(/[-_.',]/g, '')),
  inParts: (words) => words.map((each) => each.replace(/[_.']|(?<=[a-z])(?=[A-Z\d])/g, ' ')),
  withoutAccents: (words) => words.map((each) => each.normalize('NFD').replace(/\p{M}/gu, '')),
  withArticle: (words, n) => words.toSpliced(n, 0, 'the'),
};

const retyping = fc.record({
  source: fc.nat(),
  steps: listOf(fc.tuple(fc.constantFrom(...Object.keys(RETYPINGS)), fc.nat(3)), 1, 2),
  typos: rarely(anyEdits),
});

/** `values` are those of the live documents. */
export function textOf(typing, values) {
  if (typeof typing === 'string') return typing;
  const { source, steps, typos = [] } = typing;
  const stored = (values[source % values.length]?.text ?? '').split(' ');
  const words = steps.reduce((sofar, [name, n]) => RETYPINGS[name](sofar, n), stored);
  return edited(words.slice(0, 8).join(' '), typos);
}

const SYNONYMS = {
  paint: ['print', 'Trains'],
  painters: ['usa'],
  Run: ['light train', 'connect'],
  'light-train': ['run', 'the paint'],
  light: ['图书馆', 'cafés'],
  pain: ['paint_run'],
  connection: ['train'],
  大学: ['light'],
};

const byType = (arbitrary) => someOf({ Page: arbitrary, Memo: arbitrary });
const weights = byType(someOf(Object.fromEntries(PATHS.map((path) => [path, fc.constantFrom(3, 0.25, 1.5)]))));

const spec = fc.record(
  {
    match: fc.constantFrom(undefined, 'any', 'all', 'any', 'most'),
    prefix: fc.constantFrom(undefined, 'last', 'all', 'none'),
    typos: fc.constantFrom(undefined, 0, 1, 2, 'auto', 'auto'),
    infix: rarely(fc.constant(true)),
    operators: fc.boolean(),
    synonyms: fc.constantFrom(undefined, SYNONYMS),
    propertyWeights: fc.option(weights, { nil: undefined, freq: 2 }),
    filter: rarely(fc.constantFrom(...Object.keys(FILTERS))),
    filterProperties: rarely(byType(fc.subarray(PATHS))),
    filterSchemas: rarely(fc.subarray(['Page', 'Memo'])),
    filterNamespaces: rarely(fc.subarray(['home', 'work'])),
    maxSnippetSize: fc.constantFrom(undefined, 10, 30, 70),
    snippetCountPerProperty: fc.constantFrom(undefined, undefined, 1, 2, 3),
  },
  { noNullPrototype: true },
);

export const search = fc.record({
  typing: weighted([2, item], [3, spaced(item, 3)], [1, spaced(item, 7)], [6, retyping]),
  spec,
  pageSize: fc.constantFrom(1, 3, 10),
});
