// What typed text asks for: `words` to find and `excluded` ones. A word has `forms`, the closest grade first, and a
// `role`. A document needs 'main' words. A 'trailing' one is optional, but a value fits the text only with it.
import { sum } from '../model.js';
import { FUNCTION_WORDS } from './english.js';
import { phraseOf } from './finders.js';
import {
  closeForms,
  compoundForms,
  joinedForms,
  minorForms,
  pairForm,
  runForms,
  typedWord,
  verbatimForms,
  wordForms,
} from './forms.js';
import { stretchesOf } from './stretches.js';
import { synonymsIn } from './synonyms.js';
import { form } from './tiers.js';

const MINOR_WEIGHT = 0.1;
const MOST_KEYWORDS = 3;
const SIGN = /^[\p{Sm}\p{Sc}\p{Sk}]$/u;
const CONTRACTION = /'(s|m|d|re|ll|ve)$/;
const PARTICLE = /[の的]/;
/** The main words of a text are those of the first kind that it has. */
const KINDS = ['content', 'function', 'sign'];

/** `keywords` is what it adds to the length of the text. */
const word = (forms, position, traits) => ({ forms, position, role: 'main', weight: 1, keywords: 1, ...traits });
const minor = (role, weight = MINOR_WEIGHT) => ({ role, weight, keywords: 0 });
const asWritten = (units) => form('typed', phraseOf(units.flatMap(({ pieces }) => pieces)));

/** A match of one of the forms stands for all the words. */
function share(forms, words) {
  for (const [i, each] of words.entries()) {
    each.forms.push(...forms.map((shared) => ({ ...shared, covers: i === 0 ? words.length : 0 })));
  }
}

function wordsOfRun({ term, written, position }) {
  const characters = [...term];
  if (characters.length <= 2) return [word(runForms(characters), position)];
  const words = characters.map((_, i) => {
    const isParticle = i > 0 && i < characters.length - 1 && PARTICLE.test(written[i]);
    return word([pairForm(characters, i)], position + i, { ...(isParticle && minor('optional')), keywords: 0.5 });
  });
  share(runForms(characters), words);
  return words;
}

/** `database` has `isEnglish`, `hasVerbatim`, `hasTermStarting` and the `paths` of its indexed strings. */
export function meaningOf(text, spec, database) {
  const { match = 'all', prefix = 'last', typos, synonyms = {}, operators, infix } = spec;
  const stretches = stretchesOf(text, operators ? database.paths : undefined);
  const wanted = stretches.filter(({ isExcluded }) => !isExcluded);
  const lastUnit = stretches.at(-1)?.units.at(-1);
  const context = { ...database, isAlone: wanted.flatMap(({ units }) => units).length === 1 };
  const isPrefix = (unit) => prefix === 'all' || (prefix === 'last' && unit === lastUnit);

  function kindOf({ term }, { isQuoted, path }) {
    if (isQuoted || path) return 'content';
    return SIGN.test(term)
      ? 'sign'
      : database.isEnglish && FUNCTION_WORDS.has(term.replace(CONTRACTION, ''))
        ? 'function'
        : 'content';
  }
  const kinds = wanted.flatMap((stretch) => stretch.units.map((unit) => kindOf(unit, stretch)));
  const mainKind = KINDS.find((kind) => kinds.includes(kind));

  /** The unit as it was `typed`, and the `words` that it becomes. */
  function read(unit, stretch) {
    const kind = kindOf(unit, stretch);
    if (kind !== mainKind) {
      const typed = typedWord(unit, kind === 'function' && unit === lastUnit && isPrefix(unit), typos);
      const traits = kind === 'sign' ? minor('optional', 1) : minor(typed.isPrefix ? 'trailing' : 'optional');
      return { typed, words: [word(minorForms(typed, context), unit.position, traits)] };
    }
    const typed = typedWord(unit, isPrefix(unit), typos);
    if (unit.kind === 'run') return { typed, words: wordsOfRun(unit) };
    const isInfix = infix || stretch.isInfix;
    const forms =
      unit.kind === 'word'
        ? wordForms(typed, isInfix, context)
        : compoundForms(typed, isInfix, context, (piece) => typedWord(piece, typed.isPrefix, typos));
    return { typed, words: [word(forms, unit.position)] };
  }

  function unquotedWords(stretch) {
    const items = stretch.units.map((unit) => read(unit, stretch));
    const typed = items.map((item) => item.typed);
    const wordsIn = (first, end) => items.slice(first, end).flatMap(({ words }) => words);
    for (let first = 0; first < items.length; first++) {
      for (let end = first + 2; end <= items.length; end++) {
        const joined = typed.slice(first, end);
        if (joined.some(({ kind, term }) => kind === 'run' || SIGN.test(term))) continue;
        share(joinedForms(joined, context), wordsIn(first, end));
      }
    }
    for (const { first, count, forms } of synonymsIn(typed, synonyms, context))
      share(forms, wordsIn(first, first + count));
    return wordsIn(0);
  }

  function wordsOf(stretch) {
    const { units, isQuoted, path } = stretch;
    const words = isQuoted ? [word([asWritten(units)], units[0].position)] : unquotedWords(stretch);
    if (path) share(verbatimForms(stretch.text, !isQuoted && isPrefix(units.at(-1)), context), words);
    return words.map((each) => ({ ...each, path }));
  }

  function exclusionOf({ text: written, units, isQuoted, path }) {
    const isWord = !isQuoted && units.length === 1 && units[0].kind === 'word';
    const forms = isWord ? closeForms(units[0], context) : [asWritten(units)];
    return { forms: [...forms, ...verbatimForms(written, false, context)], path };
  }

  const whole = text.trim();
  if (whole === '' || (whole === '*' && operators)) return { words: [], excluded: [], match };
  const words = stretches.length > 0 ? wanted.flatMap(wordsOf) : [word([], 0)];
  if (!stretches.some(({ isExcluded, path }) => isExcluded || path)) {
    share(verbatimForms(whole, prefix !== 'none' && stretches.length > 0, context), words);
  }
  for (const { forms } of words) forms.sort((a, b) => a.grade - b.grade);
  const isProse = match !== 'all' && sum(words.map(({ keywords }) => keywords)) > MOST_KEYWORDS;
  return { words, excluded: stretches.filter(({ isExcluded }) => isExcluded).map(exclusionOf), match, isProse };
}
