// Which documents `searchText` should find. Typed text is a list of items: a word, or a quoted list of words.
import { allowsPath } from './model.js';

export const printItems = (items) =>
  items.map((item) => (Array.isArray(item) ? `"${item.join(' ')}"` : item)).join(' ');

/** The optimal string alignment distances from `typed` to each start of `term`, the whole of it last. */
function distances(typed, term) {
  const [a, b] = [[...term], [...typed]];
  const table = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    table.push([i]);
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        isSwap ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table.map((row) => row[b.length]);
}

function allowedEdits(word, typos = 0) {
  const { length } = [...word];
  if (typos === 'auto') return length < 5 ? 0 : length < 9 ? 1 : 2;
  return Math.min(typos, length - 1);
}

/** A test of whether an indexed term is within `edits` of `word`, or starts with something that is. */
function near(word, edits, isPrefix) {
  if (edits === 0) return (term, { hasPrefixes }) => (isPrefix && hasPrefixes ? term.startsWith(word) : term === word);
  const known = new Map();
  return (term, { hasPrefixes }) => {
    if (!known.has(term)) known.set(term, distances(word, term));
    // Only a compound is completed to a compound. A word reaches it through its first part.
    const completes = isPrefix && hasPrefixes && (word.includes('_') || !term.includes('_'));
    return (completes ? Math.min(...known.get(term)) : known.get(term).at(-1)) <= edits;
  };
}

/** A test of whether one value has terms that pass `tests`, one after the other. */
function inSequence(tests) {
  return (field) =>
    field.positions.some((_, start) =>
      tests.every((test, i) => field.positions[start + i]?.some((term) => test(term, field))),
    );
}

function testOf(item, isPrefix, typos) {
  const phrase = (words, endsInPrefix) =>
    inSequence(words.map((word, i) => near(word, 0, endsInPrefix && i === words.length - 1)));
  if (Array.isArray(item)) return phrase(item, false);
  const whole = inSequence([near(item, allowedEdits(item, typos), isPrefix)]);
  const parts = phrase(item.split('_'), isPrefix);
  return item.includes('_') ? (field) => whole(field) || parts(field) : whole;
}

export function textMatches(model, items, spec) {
  const { match = 'all', prefix = 'last', typos } = spec;
  const isPrefix = (index) => prefix === 'all' || (prefix === 'last' && index === items.length - 1);
  const tests = items.map((item, index) => testOf(item, isPrefix(index), typos));
  const wholeText = inSequence([near(printItems(items), 0, prefix !== 'none')]);
  return model.candidates(spec).filter((document) => {
    const fields = document.fields.filter(({ path }) => allowsPath(spec, document, path));
    if (fields.some((field) => field.isVerbatim && wholeText(field))) return true;
    return tests[match === 'all' ? 'every' : 'some']((test) => fields.some(test));
  });
}
