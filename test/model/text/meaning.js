// What typed text asks for: a tree of `all`, `any` and `phrase` nodes, whose leaves are words. A word has `forms`, best
// first: the ways to match it, each in a tier. It is expected `near` an earlier word, as far from it as it was typed.
import { FUNCTION_WORDS, stemsAhead, stemsOf } from './english.js';
import { exactly, misspelling, startingWith, withStem } from './patterns.js';
import { unitsOf } from './tokens.js';

const FUNCTION_WORD_WEIGHT = 0.1;
const SIGN = /^[\p{Sm}\p{Sc}\p{Sk}]$/u;
/** "painter's" and "l'avion" are mostly "painter" and "avion". */
const WITH_CLITIC = /^(?:(?:[cdjlmnst]|\w*qu|un|\w+ll)')?([^'._]{2,})(?:'s)?$/;

const node = (kind, parts) => ({ kind, parts });
const EVERYTHING = node('all', []);
const form = (tier, ...patterns) => ({ tier, patterns });
const word = (forms, position, weight = 1) => ({ kind: 'word', forms, position, weight });
const phrase = (words) => (words.length === 1 ? words[0] : node('phrase', words));
const keyOf = (units) => units.map(({ term }) => term).join(' ');

export function meaningOf(text, spec, { isEnglish, verbatimPaths }) {
  const { match = 'all', prefix = 'last', typos = 0, synonyms = {} } = spec;
  const units = unitsOf(text);
  const related = units.length === 1 ? 'relatedAlone' : 'related';
  const stemForms = (written) => (isEnglish ? stemsOf(written).map((stem) => form(related, withStem(stem))) : []);
  let last;
  let lastContent;

  /** A word with meaning looks past function words for its neighbour. */
  function follow(next) {
    const isContent = next.weight === 1;
    next.near = (isContent && lastContent) || last;
    last = next;
    if (isContent) lastContent = next;
    return next;
  }

  function asWritten(pieces, isOpen = false) {
    const patternOf = (piece) => (isOpen && piece === pieces.at(-1) ? startingWith : exactly)(piece.term);
    const words = pieces.map((piece) => word([form('exact', patternOf(piece))], piece.position));
    // A prefix is as rare as the very word that was typed.
    for (const [i, { term }] of pieces.entries()) words[i].forms[0].counted = exactly(term);
    follow(words[0]);
    last = lastContent = words.at(-1);
    return phrase(words);
  }

  function inAnyForm({ term, written, position }, isPrefix) {
    const forms = [form('exact', exactly(term)), ...stemForms(written)];
    const ahead = isEnglish ? stemsAhead(term).filter((stem) => !stemsOf(written).includes(stem)) : [];
    if (isPrefix) forms.push(form('longer', startingWith(term), ...ahead.map(withStem)));
    const misspelt = misspelling(term);
    for (let edits = 1; edits <= allowedEdits(term, typos); edits++) {
      forms.push(form(`typo${edits}`, misspelt.whole(edits)));
      if (isPrefix) forms.push(form(`typo${edits}Longer`, misspelt.start(edits)));
    }
    return word(forms, position, isEnglish && FUNCTION_WORDS.has(term) ? FUNCTION_WORD_WEIGHT : 1);
  }

  function unquoted(unit) {
    const { kind, term, pieces } = unit;
    const isPrefix = prefix === 'all' || (prefix === 'last' && unit === units.at(-1));
    const isOptional = match === 'all' && SIGN.test(term) && !units.every((other) => SIGN.test(other.term));
    if (isOptional) return node('any', [asWritten(pieces), EVERYTHING]);
    if (kind === 'word') return follow(inAnyForm(unit, isPrefix));
    if (kind === 'run') return match === 'all' ? asWritten(pieces) : joined(pieces.map((piece) => asWritten([piece])));
    const main = isEnglish && pieces.find((piece) => piece.term === WITH_CLITIC.exec(term)?.[1]);
    const isOpen = isPrefix && pieces.at(-1).end === unit.end;
    return node('any', [
      main ? follow(inAnyForm(main, isPrefix)) : asWritten(pieces, isOpen),
      inAnyForm(unit, isPrefix),
    ]);
  }

  function joined(parts) {
    return parts.length === 1 ? parts[0] : node(match, parts);
  }

  /** One word for another is a form of it. Anything longer is a phrase whose words share the weight of one. */
  function withSynonyms(typed, others) {
    const alternatives = [typed];
    for (const other of others) {
      const pieces = unitsOf(other).flatMap((unit) => unit.pieces);
      const forms = pieces.map(({ term }) => form(related, exactly(term)));
      if (pieces.length === 1 && typed.kind === 'word') typed.forms.splice(1, 0, ...forms, ...stemForms(other));
      else alternatives.push(phrase(pieces.map(({ position }, i) => word([forms[i]], position, 1 / pieces.length))));
    }
    return node('any', alternatives);
  }

  /** The longest key of `synonyms` goes first. */
  function unquotedParts(rest) {
    if (rest.length === 0) return [];
    const synonymsOf = (count) =>
      Object.entries(synonyms).flatMap(([key, others]) =>
        keyOf(unitsOf(key)) === keyOf(rest.slice(0, count)) ? others : [],
      );
    let count = rest.length;
    while (count > 1 && synonymsOf(count).length === 0) count--;
    const first = withSynonyms(joined(rest.slice(0, count).map(unquoted)), synonymsOf(count));
    return [first, ...unquotedParts(rest.slice(count))];
  }

  /** The whole text may also be a verbatim value. A single word that needs no folding finds those anyway. */
  function asVerbatim(whole) {
    if (units.length === 1 && units[0].term === whole) return [];
    const forms = [form('exact', exactly(whole))];
    if (prefix !== 'none' && units.length > 0) forms.push(form('longer', startingWith(whole)));
    return [{ ...word(forms, 0), paths: verbatimPaths }];
  }

  if (text.trim() === '') return EVERYTHING;
  const parts = [...text.matchAll(/(?<quote>["“”][^"“”]*["“”])|.[^"“”]*/gs)].flatMap(({ 0: span, index, groups }) => {
    const inside = units.filter(({ start }) => start >= index && start < index + span.length);
    return groups.quote && inside.length > 0
      ? [asWritten(inside.flatMap(({ pieces }) => pieces))]
      : unquotedParts(inside);
  });
  return node('any', [...(parts.length > 0 ? [joined(parts)] : []), ...asVerbatim(text.trim())]);
}

function allowedEdits(term, typos) {
  const { length } = [...term];
  if (typos !== 'auto') return Math.min(typos, length - 1);
  return length < 5 || !/\p{L}/u.test(term) ? 0 : length < 9 ? 1 : 2;
}
