// The ways for typed words to match. A word here is a unit with `isPrefix`, `edits` and `swapsOnly`. The `context` says
// whether the database `isEnglish`, whether the text `isAlone` word, and whether a live document `hasTermStarting` so.
import { stemsAhead, stemsOf } from './english.js';
import { anyOf, begunApart, inARow, keepsNumbers, madeOfParts, phraseOf, writtenApart } from './finders.js';
import { containing, exactly, having, havingStart, misspelling, startingWith, swapsOf } from './patterns.js';
import { accentedOf, looseOf, variantsOf } from './spellings.js';
import { form, RELATED, TIERS } from './tiers.js';

/** "painter's" and "l'avion" are mostly "painter" and "avion". */
const WITH_CLITIC = /^(?:(?:[cdjlmnst]|\w*qu|un|\w+ll)')?([^'._]{2,})(?:'s)?$/;
const LONGEST_CUT_WORD = 40;

const when = (condition, ...items) => (condition ? items : []);
const one = (pattern, width) => anyOf([pattern], width);
const withStem = (stem) => having('stems', stem);
export const stemsIn = ({ isEnglish }, written) => (isEnglish ? stemsOf(written) : []);

export function typedWord(unit, isPrefix, typos = 0) {
  const { length } = [...unit.term];
  if (typos !== 'auto') return { ...unit, isPrefix, edits: Math.min(typos, length - 1), swapsOnly: false };
  const edits = /\d/.test(unit.term) || length < 4 ? 0 : length < 9 ? 1 : 2;
  return { ...unit, isPrefix, edits, swapsOnly: length === 4 };
}

/** The word and its stems. */
export function closeForms({ term, written }, context) {
  const company = context.isAlone ? 'Alone' : '';
  const accented = accentedOf(written).map((text) => form('typed', one(having('spellings', text))));
  return [
    ...accented,
    form(accented.length > 0 ? `otherAccents${company}` : 'typed', one(exactly(term))),
    ...stemsIn(context, written).map((stem) => form(`stem${company}`, one(withStem(stem)))),
  ];
}

function cutForms(term, isPrefix, context) {
  if (term.length > LONGEST_CUT_WORD) return [];
  const isBegun = isPrefix && !context.hasTermStarting(term);
  return [form('respelt', writtenApart(term)), ...when(isBegun, form('completedLoosely', begunApart(term)))];
}

function completedForms({ term, written, isPrefix }, context) {
  if (!isPrefix) return [];
  const loose = term.startsWith('0') ? [] : looseOf(written);
  const ahead = context.isEnglish ? stemsAhead(term).filter((stem) => !stemsOf(written).includes(stem)) : [];
  const loosely = [
    ...loose.map(startingWith),
    ...[term, ...loose].map((text) => havingStart('spellings', text)),
    ...ahead.map(withStem),
  ];
  return [
    form('completed', one(startingWith(term))),
    ...accentedOf(written).map((text) => form('completedWithAccents', one(havingStart('spellings', text)))),
    form('completedLoosely', anyOf(loosely)),
    form('completedPart', one(havingStart('parts', term)), 0),
  ];
}

function misspeltForms({ term, isPrefix, edits, swapsOnly }, width = 1) {
  const { whole, start } = misspelling(term);
  return [1, 2]
    .filter((count) => count <= edits)
    .flatMap((count) => [
      form(`typo${count}`, anyOf(swapsOnly ? swapsOf(term).map(exactly) : [whole(count)], width)),
      ...when(
        isPrefix,
        form(`typo${count}Begun`, anyOf(swapsOnly ? swapsOf(term).map(startingWith) : [start(count)], width)),
      ),
    ]);
}

export function wordForms(word, isInfix, context) {
  const { term, written, isPrefix } = word;
  const loose = looseOf(written);
  const respelt = [...loose.map(exactly), ...[term, ...loose].map((text) => having('spellings', text))];
  const parts = [term, ...loose, ...stemsIn(context, written)].map((text) => having('parts', text));
  const hasParts = /[a-z][A-Z]|\d\p{L}|\p{L}\d/u.test(written) && term.length <= LONGEST_CUT_WORD;
  return [
    ...closeForms(word, context),
    form('respelt', anyOf(respelt)),
    ...cutForms(term, isPrefix, context),
    form('part', anyOf(parts), 0),
    ...when(hasParts, form('part', madeOfParts(term), 0)),
    ...completedForms(word, context),
    ...misspeltForms(word),
    ...when(isInfix && [...term].length > 1, form('inside', one(containing(term)), 0)),
  ];
}

/** Those of a function word or a sign, which has others only while it is being typed. */
export function minorForms(word, context) {
  const begun = when(word.isPrefix, ...completedForms(word, context), ...misspeltForms(word));
  return [form('typed', one(exactly(word.term), word.width)), ...begun];
}

/** `wordOf` reads one of its pieces as a word by itself. */
export function compoundForms(word, isInfix, context, wordOf) {
  const { term, pieces, width, isPrefix } = word;
  const isOpen = isPrefix && pieces.at(-1).end === word.end;
  const joined = termsOf(word).join('');
  const main = context.isEnglish && pieces.find((piece) => piece.term === WITH_CLITIC.exec(term)?.[1]);
  const asPiece = (each) => (each.grade <= RELATED && each.setsRarity ? { ...each, ...TIERS.pieces } : each);
  return [
    form('typed', one(exactly(term), width)),
    form('pieces', phraseOf(pieces)),
    ...when(isPrefix, form('completed', one(startingWith(term), width))),
    ...when(isOpen, form('completedLoosely', phraseOf(pieces, true))),
    ...when(
      width > 1 && keepsNumbers(termsOf(word)),
      form('respelt', one(exactly(joined))),
      ...cutForms(joined, false, context),
      ...when(isOpen, form('completedLoosely', one(startingWith(joined)))),
    ),
    ...(main ? wordForms(wordOf(main), isInfix, context).map(asPiece) : []),
    ...misspeltForms(word, width),
  ];
}

const termsOf = ({ pieces }) => pieces.map(({ term }) => term);

/** For several words in a row, where a document writes them as one. */
export function joinedForms(words, context) {
  const terms = words.map((word) => termsOf(word).join(''));
  const mostWords = terms.every((term) => /^(.|\d+)$/u.test(term)) ? 6 : 3;
  if (words.length > mostWords || !keepsNumbers(terms)) return [];
  const [joined, last] = [terms.join(''), words.at(-1)];
  const stems = words.length === 2 ? stemsIn(context, words[0].written + last.written) : [];
  const longStems = stems.filter(({ length }) => length >= terms[0].length + 3);
  const isJustBegun = last.isPrefix && terms.at(-1).length === 1 && terms[0].length > 1 && !/\d/.test(joined);
  return [
    ...when(!isJustBegun, form('respelt', anyOf([exactly(joined), ...longStems.map(withStem)]))),
    ...when(last.isPrefix, form('completedLoosely', one(startingWith(joined)))),
  ];
}

/** For each two neighbours, the pairs that can stand for them. `choices` has the characters for each place. */
const pairsOf = (choices) =>
  choices.slice(1).map((seconds, i) => choices[i].flatMap((a) => seconds.map((b) => exactly(a + b))));

/** For all characters of a run in a row. */
export function runForms(characters) {
  const finderOf = (choices) => {
    const steps = choices.length > 1 ? pairsOf(choices) : [choices[0].map(exactly)];
    return inARow(
      steps.map((patterns, offset) => ({ patterns, offset })),
      choices.length,
    );
  };
  const variants = characters.map(variantsOf);
  const hasVariants = variants.some(({ length }) => length > 1);
  return [
    form('typed', finderOf(characters.map((character) => [character]))),
    ...when(hasVariants, form('variant', finderOf(variants))),
  ];
}

/** For one character of a run, next to either of its neighbours. */
export function pairForm(characters, index) {
  const around = characters.filter((_, i) => Math.abs(i - index) <= 1);
  return form('pair', anyOf(pairsOf(around.map(variantsOf)).flat(), 2), 0);
}

/** The text as it was typed, which a verbatim value needs. */
export function verbatimForms(text, isPrefix, { hasVerbatim }) {
  const begun = when(isPrefix, form('completed', one(startingWith(text))));
  return when(hasVerbatim, form('verbatim', one(exactly(text))), ...begun);
}
