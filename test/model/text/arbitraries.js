// Random documents, histories and searches. The words are few and alike, so that most texts meet in several ways.
import fc from 'fast-check';
import { allowsPath } from '../model.js';

const prefixes = { type: 'string', indexing: 'prefixes' };
const exactTerms = { type: 'string', indexing: 'exactTerms' };
const repeated = { cardinality: 'repeated' };

export function schemasIn(language) {
  const tags = { ...prefixes, ...repeated, tokenizer: 'verbatim' };
  const stars = { type: 'long', indexing: 'range' };
  const sections = { type: 'document', schemaType: 'Section', indexNestedProperties: true, ...repeated };
  const body = { ...prefixes, ...repeated, language };
  return [
    { schemaType: 'Section', properties: { heading: exactTerms, text: { ...prefixes, language } } },
    { schemaType: 'Page', properties: { title: prefixes, body, sections, tags, stars } },
    { schemaType: 'Memo', properties: { title: { ...exactTerms, language }, body, stars } },
  ];
}

const PATHS = ['title', 'body', 'sections.heading', 'sections.text', 'tags', 'stars'];

const has = (text, document, tokens, spec) =>
  tokens.some(({ term, stretch }) => term === text && allowsPath(spec, document, stretch.property.path));

export const FILTERS = {
  'stars > 1': (document, _, spec) => allowsPath(spec, document, 'stars') && document.properties.stars > 1,
  paint: (...subject) => has('paint', ...subject),
  '-the': (...subject) => !has('the', ...subject),
};

const oneOf = (words) => fc.constantFrom(...words.split(' '));
const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const rarely = (arbitrary) => weighted([4, fc.constant(undefined)], [1, arbitrary]);
const listOf = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });
const someOf = (model) => fc.record(model, { requiredKeys: [], noNullPrototype: true });

const word = weighted(
  [8, oneOf('paint paints painting painter pain print light train trains run running connect connection')],
  [3, oneOf('the of a then')],
  [2, oneOf("painter's paint_run run_paint_light print.run l'train the_ light_train")],
  [2, oneOf('Paint RUNS café cafe\u0301s cafe Straße strasse дома 𐐨𐐨n 12345 12346')],
  [2, oneOf('+ $ 🍕 paint+ 图 图书 图书馆 书馆 图书馆图')],
);

/** Each word comes with what follows it. */
function spaced(item, most) {
  const gap = weighted([9, fc.constant(' ')], [1, fc.constantFrom('-', ', ', '  ')]);
  return listOf(fc.tuple(item, gap), 1, most).map((pairs) => pairs.flat().slice(0, -1).join(''));
}

const value = (most) => weighted([15, spaced(word, most)], [1, fc.constantFrom('', '!')]);
const section = someOf({ heading: value(2), text: value(5) }).map((properties) => ({
  schemaType: 'Section',
  properties,
}));
const memo = { title: value(3), body: listOf(weighted([6, value(6)], [1, value(30)]), 0, 3), stars: fc.nat(3) };
const page = { ...memo, sections: listOf(section, 0, 3), tags: listOf(value(2), 0, 2) };

const id = (idCount) => fc.nat(idCount - 1).map((number) => `d${number}`);

export function documents(idCount) {
  const ofType = (schemaType, properties) =>
    fc.record(
      {
        schemaType: fc.constant(schemaType),
        namespace: oneOf('home work'),
        id: id(idCount),
        properties: someOf(properties),
      },
      { noNullPrototype: true },
    );
  return fc.oneof(ofType('Page', page), ofType('Memo', memo));
}

export const history = listOf(
  weighted(
    [6, fc.record({ put: listOf(documents(8), 1, 5) })],
    [2, fc.record({ remove: fc.record({ namespace: oneOf('home work'), ids: listOf(id(8), 1, 3) }) })],
    [1, fc.constantFrom({ reopen: true }, { compact: true })],
  ),
  1,
  8,
);

const EDITS = [
  (letters, at) => letters.slice(0, at + 1),
  (letters, at) => letters.with(at, 'x'),
  (letters, at) => letters.toSpliced(at, 0, 'n'),
  (letters, at) => (letters.length > 1 ? letters.toSpliced(at, 1) : letters),
  (letters, at) => letters.toSpliced(at, 2, ...letters.slice(at, at + 2).reverse()),
];

function edited(whole, edits) {
  const start = whole.match(/.\p{M}*/gu);
  return edits.reduce((letters, [kind, at]) => EDITS[kind](letters, at % letters.length), start).join('');
}

const editedBy = (kind, most) =>
  fc.tuple(word, listOf(fc.tuple(kind, fc.nat(11)), 1, most)).map(([whole, edits]) => edited(whole, edits));

const item = weighted(
  [12, word],
  [3, editedBy(fc.constant(0), 1)],
  [3, editedBy(fc.nat(EDITS.length - 1), 2)],
  [2, fc.tuple(spaced(word, 2), oneOf('"" “”')).map(([words, [open, close]]) => open + words + close)],
  [1, fc.constantFrom('light train', 'light "train paint"', 'runn', 'runni', 'connecti', 'paint_r', '"', '!', '')],
);

const SYNONYMS = {
  paint: ['print', 'Trains'],
  Run: ['light train', 'connect'],
  'light-train': ['run', 'the paint'],
  light: ['图书馆', 'cafés'],
};

const byType = (arbitrary) => someOf({ Page: arbitrary, Memo: arbitrary });

const spec = fc.record(
  {
    match: fc.constantFrom(undefined, 'any', 'all', 'any'),
    prefix: fc.constantFrom(undefined, 'last', 'all', 'none'),
    typos: fc.constantFrom(undefined, 0, 1, 2, 'auto'),
    synonyms: fc.constantFrom(undefined, SYNONYMS),
    propertyWeights: rarely(
      byType(someOf(Object.fromEntries(PATHS.map((path) => [path, fc.constantFrom(3, 0.25, 1.5)])))),
    ),
    filter: rarely(fc.constantFrom(...Object.keys(FILTERS))),
    filterProperties: rarely(byType(fc.subarray(PATHS))),
    filterSchemas: rarely(fc.subarray(['Page', 'Memo'])),
    filterNamespaces: rarely(fc.subarray(['home', 'work'])),
    snippetCountPerProperty: rarely(fc.integer({ min: 1, max: 3 })),
  },
  { noNullPrototype: true },
);

export const search = fc.record({
  text: weighted([1, item], [2, spaced(item, 4)]),
  spec,
  pageSize: fc.constantFrom(1, 3, 10),
});
