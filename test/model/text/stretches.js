// Typed text, cut at its quotations and around the words that carry an operator.
import { unitsOf } from './tokens.js';

const QUOTATION = '["“”][^"“”]*["“”]';
const IS_QUOTATION = new RegExp(`^${QUOTATION}$`);

function patternOfCuts(paths) {
  if (!paths) return new RegExp(QUOTATION, 'g');
  const names = paths.map((path) => path.replaceAll('.', '\\.')).join('|');
  const operators = String.raw`(?<=^|\s)(?<minus>-(?!-))?(?:(?<path>${names}):)?(?<star>\*)?(?<=[-:*])`;
  return new RegExp(String.raw`${operators}(?<operand>${QUOTATION}|\S+)|${QUOTATION}`, 'g');
}

/** Those that have words. `paths` are given if operators are read. */
export function stretchesOf(text, paths) {
  const stretches = [];
  let withoutOperators = '';
  const add = (inner, traits) => {
    const start = withoutOperators.length;
    withoutOperators += `${inner} `;
    stretches.push({ text: inner, start, end: start + inner.length, ...traits });
  };
  let plainStart = 0;
  for (const { 0: cut, index, groups = {} } of text.matchAll(patternOfCuts(paths))) {
    const { minus, path, star, operand = cut } = groups;
    const isQuoted = IS_QUOTATION.test(operand);
    add(text.slice(plainStart, index));
    add(isQuoted ? operand.slice(1, -1) : operand, { isQuoted, isExcluded: !!minus, isInfix: !!star, path });
    plainStart = index + cut.length;
  }
  add(text.slice(plainStart));
  const units = unitsOf(withoutOperators);
  return stretches
    .map((stretch) => ({
      ...stretch,
      units: units.filter(({ start }) => start >= stretch.start && start < stretch.end),
    }))
    .filter((stretch) => stretch.units.length > 0);
}
