// A document as text search sees it: its indexed strings in order, each with its tokens.
import { sum } from '../model.js';
import { stemsOf } from './english.js';
import { remembered } from './remembered.js';
import { partsOf, spellingsOf } from './spellings.js';
import { unitsOf, verbatimUnits } from './tokens.js';

/** The indexed properties of all types, nested ones included, each with its type and its path there. */
export function indexedProperties(schemas) {
  const under = (type, prefix) =>
    Object.entries(schemas.find(({ schemaType }) => schemaType === type).properties).flatMap(([name, config]) => {
      if (config.indexNestedProperties) return under(config.schemaType, `${prefix}${name}.`);
      return config.indexing ? [{ ...config, path: prefix + name }] : [];
    });
  return schemas.flatMap(({ schemaType }) => under(schemaType, '').map((property) => ({ ...property, schemaType })));
}

/** `place` is a path with an index at each level that has several values. */
function stringsOf({ properties }, path = '', place = '') {
  return Object.entries(properties).flatMap(([name, given]) =>
    [given].flat().flatMap((item, index, items) => {
      const [inner, innerPlace] = [path + name, place + name + (items.length > 1 ? `[${index}]` : '')];
      if (item.properties) return stringsOf(item, `${inner}.`, `${innerPlace}.`);
      return typeof item === 'string' ? [{ path: inner, place: innerPlace, text: item }] : [];
    }),
  );
}

const NOTHING_DERIVED = { stems: [], spellings: [], parts: [] };
const derivedFrom = remembered((written) => ({
  stems: stemsOf(written),
  spellings: spellingsOf(written),
  parts: partsOf(written),
}));

function indexed(token, { language, indexing }) {
  const { kind, written, term, start, end, position } = token;
  const { stems, spellings, parts } = kind === 'word' ? derivedFrom(written) : NOTHING_DERIVED;
  const hasPrefixes = indexing === 'prefixes';
  return { kind, written, term, start, end, position, stems: language ? stems : [], spellings, parts, hasPrefixes };
}

/** Those that have words. A value takes up `length` positions, and `at` has the tokens of each. */
export function valuesOf(document, properties) {
  return stringsOf(document).flatMap(({ path, place, text }) => {
    const property = properties.find((each) => each.schemaType === document.schemaType && each.path === path);
    const units = !property ? [] : property.tokenizer === 'verbatim' ? verbatimUnits(text) : unitsOf(text);
    const tokens = units.flatMap((unit) => unit.tokens).map((token) => indexed(token, property));
    const length = sum(units.map(({ width }) => width));
    const at = Array.from({ length }, (_, position) => tokens.filter((token) => token.position === position));
    return length > 0 ? [{ property, place, text, tokens, length, at }] : [];
  });
}
