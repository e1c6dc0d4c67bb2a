// A document as text search sees it: its indexed strings in order, each with its tokens.
import { stemsOf } from './english.js';
import { unitsOf, verbatimUnits } from './tokens.js';

/** The unused positions after each value. */
const VALUE_GAP = 16;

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

/**
 * Each token gets its position in the whole document, and its `stretch`: the values of one property that follow each
 * other, which BM25 takes as one text. A property has several only where repeated nested documents interleave theirs.
 */
export function analyze(document, properties) {
  const [values, stretches] = [[], []];
  let position = 0;
  for (const { path, place, text } of stringsOf(document)) {
    const property = properties.find(
      (candidate) => candidate.schemaType === document.schemaType && candidate.path === path,
    );
    const units = !property ? [] : property.tokenizer === 'verbatim' ? verbatimUnits(text) : unitsOf(text);
    if (units.length === 0) continue;
    if (stretches.at(-1)?.property !== property) stretches.push({ property, length: 0 });
    const stretch = stretches.at(-1);
    const hasPrefixes = property.indexing === 'prefixes';
    const tokens = units
      .flatMap((unit) => unit.tokens)
      .map(({ kind, written, term, start, end, position: offset }) => {
        const stems = property.language && kind === 'word' ? stemsOf(written) : [];
        return { kind, written, term, start, end, position: position + offset, stems, hasPrefixes, stretch };
      });
    values.push({ path, place, text, tokens });
    for (const { width, length } of units) {
      position += width;
      stretch.length += length;
    }
    position += VALUE_GAP;
  }
  return { values, stretches, tokens: values.flatMap(({ tokens }) => tokens) };
}
