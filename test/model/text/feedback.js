// The words that join a long text because its best documents share them.
import { sum } from '../model.js';
import { FUNCTION_WORDS } from './english.js';
import { anyOf } from './finders.js';
import { exactly, having } from './patterns.js';
import { form } from './tiers.js';

const BEST_DOCUMENTS = 10;
const MOST_HINTS = 20;
const SHARE_OF_TEXT = 0.75;

/** For each word of a document its key, or undefined if it can be no hint. A property may have up to 4096 bytes. */
function keysIn(values, matching) {
  return values
    .filter(({ property }) => matching.allows(property))
    .flatMap(({ property: { language }, tokens }) =>
      tokens
        .filter(({ kind }) => kind === 'word')
        .map(({ term, stems }) => {
          if (!/^\p{L}{3,}$/u.test(term) || (language && FUNCTION_WORDS.has(term))) return undefined;
          return language ? `${stems[0]} stem` : `${term} as written`;
        }),
    );
}

function hintOf(key, weight) {
  const [text, kind] = key.split(' ');
  const pattern = kind === 'stem' ? having('stems', text) : exactly(text);
  return { key, forms: [form('typed', anyOf([pattern]))], role: 'hint', weight };
}

/** `ranked` are the matches of `words`, the best first, each as the list of its values. */
export function hintsFor(words, ranked, matching) {
  const best = ranked.slice(0, BEST_DOCUMENTS).map((values) => keysIn(values, matching));
  const shared = [...new Set(best.flat())].filter((key) => key && best.filter((keys) => keys.includes(key)).length > 1);
  const shareOf = (key, keys) => (keys.length > 0 ? keys.filter((each) => each === key).length / keys.length : 0);
  const weightOf = (key) => sum(best.map((keys, place) => shareOf(key, keys) / (place + 1)));
  // In single precision, so that equal worths tie.
  const worthOf = (hint) => Math.fround(hint.weight * matching.rarityOf(hint));
  const hints = shared
    .map((key) => hintOf(key, weightOf(key)))
    .sort((a, b) => worthOf(b) - worthOf(a) || (a.key < b.key ? -1 : 1))
    .slice(0, MOST_HINTS);
  const total = SHARE_OF_TEXT * words.filter(({ role }) => role === 'main').length;
  return hints.map((hint) => ({ ...hint, weight: (total * hint.weight) / sum(hints.map(({ weight }) => weight)) }));
}
