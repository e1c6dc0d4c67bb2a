// Which keys of `synonyms` typed words meet, and the forms that they bring. No two keys may fold alike.
import { anyOf, phraseOf } from './finders.js';
import { stemsIn } from './forms.js';
import { exactly, having, misspelling, swapsOf } from './patterns.js';
import { remembered } from './remembered.js';
import { form } from './tiers.js';
import { unitsOf } from './tokens.js';

/** By how roughly a key was met: as typed, by a stem, by its start, or through typos. */
const TIER_NAMES = ['synonym', 'synonym', 'completedLoosely', 'misspeltKey'];
const BY_STEM = 1;

const unitsOfKey = remembered(unitsOf);

function roughnessOf(word, key, context) {
  if (!word) return Infinity;
  const { term, written, isPrefix, edits, swapsOnly } = word;
  const ways = [
    term === key.term,
    stemsIn(context, written).some((stem) => stemsIn(context, key.written).includes(stem)),
    isPrefix && [...term].length >= 3 && key.term.startsWith(term),
    edits > 0 && (swapsOnly ? swapsOf(term).includes(key.term) : misspelling(term).whole(edits).accepts(key)),
  ];
  return ways.includes(true) ? ways.indexOf(true) : Infinity;
}

/** Single words also match by their stems, and make one form. Anything longer is a phrase. */
function formsOf(synonyms, tierName, context) {
  const isWord = (units) => units.length === 1 && units[0].kind === 'word';
  const all = synonyms.map(unitsOf);
  const patterns = all
    .filter(isWord)
    .flatMap(([{ term, written }]) => [exactly(term), ...stemsIn(context, written).map((s) => having('stems', s))]);
  const phrases = all.filter((units) => !isWord(units)).map((units) => phraseOf(units.flatMap(({ pieces }) => pieces)));
  return [anyOf(patterns), ...phrases].map((finder) => form(tierName, finder));
}

/** Each `{ first, count, forms }`. A key that was typed in full hides shorter ones, and those that start inside it. */
export function synonymsIn(words, synonyms, context, first = 0) {
  if (first >= words.length) return [];
  const met = Object.keys(synonyms).flatMap((key) => {
    const units = unitsOfKey(key);
    const roughness = Math.max(...units.map((unit, i) => roughnessOf(words[first + i], unit, context)));
    const text = units.map(({ term }) => term).join(' ');
    return roughness < Infinity ? [{ key, text, roughness, count: units.length }] : [];
  });
  const taken = Math.max(1, ...met.filter(({ roughness }) => roughness <= BY_STEM).map(({ count }) => count));
  const applied = met
    .filter(({ count }) => count >= taken)
    .sort((a, b) => a.roughness - b.roughness || a.text.length - b.text.length || (a.text < b.text ? -1 : 1))
    .map(({ key, roughness, count }) => ({
      first,
      count,
      forms: formsOf(synonyms[key], TIER_NAMES[roughness], context),
    }));
  return [...applied, ...synonymsIn(words, synonyms, context, first + taken)];
}
