// Random documents and histories. The words are few and alike, so that most texts meet in several ways.
import fc from 'fast-check';
import { allowsPath } from '../model.js';
import { listOf, oneOf, someOf, weighted } from './choices.js';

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

export const PATHS = ['title', 'body', 'sections.heading', 'sections.text', 'tags', 'stars'];

const has = (text, document, values, spec) =>
  values.some(
    ({ property, tokens }) => allowsPath(spec, document, property.path) && tokens.some(({ term }) => term === text),
  );

export const FILTERS = {
  'stars > 1': (document, _, spec) => allowsPath(spec, document, 'stars') && document.properties.stars > 1,
  paint: (...subject) => has('paint', ...subject),
  '-the': (...subject) => !has('the', ...subject),
};

export const word = weighted(
  [12, oneOf('paint paints painting painter pain print light train trains run running connect connection')],
  [5, oneOf('the of a then in')],
  [2, oneOf("painter's then's paint_run run_paint_light print.run l'train the_ light_train")],
  [3, oneOf('lighttrain lighttrains paintrun light-train paint-run thepaint runpaintlight in-the-light con-nect')],
  [1, oneOf('u.s.a usa u-s-a-b-c-d usabcd a-run arun a-b-run abrun u s in-in-in-in-in-in inininininin ininininin')],
  [2, oneOf('lightTrain runPaintLight PaintRun XMLPrinter iPaint15 paint15 run007 15kg aB1cD2eF3 caféRun')],
  [2, oneOf('15 7 007 kg 1 5 12345 12346 12-345 1-2-3-45 012345 12,345')],
  [2, oneOf('Paint RUNS café cafe\u0301s cafe cafè caféine Straße strasse дома 𐐨𐐨n')],
  [1, oneOf('Müller mueller muller Mühle ёлка елка ёлками')],
  [1, oneOf('+ $ 🍕 paint+')],
  [2, oneOf('图 图书 图书馆 书馆 图书馆图 圖書館 圖书 大学 大学图书馆 大学的图书馆 大學の图书 图书大学')],
);

/** Each word comes with what follows it. */
export function spaced(item, most) {
  const gap = weighted([9, fc.constant(' ')], [1, fc.constantFrom('-', ', ', '  ')]);
  return listOf(fc.tuple(item, gap), 1, most).map((pairs) => pairs.flat().slice(0, -1).join(''));
}

const value = (most) => weighted([15, spaced(word, most)], [1, fc.constantFrom('', '!')]);
const section = someOf({ heading: value(2), text: value(5) }).map((properties) => ({
  schemaType: 'Section',
  properties,
}));
const memo = {
  title: value(3),
  body: listOf(weighted([3, value(2)], [4, value(6)], [1, value(30)]), 0, 3),
  stars: fc.nat(3),
};
const page = { ...memo, sections: listOf(section, 0, 3), tags: listOf(value(2), 0, 2) };

const id = (idCount) => fc.nat(idCount - 1).map((number) => `d${number}`);

export function documents(idCount) {
  const ofType = (schemaType, properties) =>
    fc.record(
      {
        schemaType: fc.constant(schemaType),
        namespace: oneOf('home work'),
        id: id(idCount),
        score: fc.constantFrom(0, 0, 1, 2, 300, 2 ** 31 - 1),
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
