// What a word is also found by, besides its term and its stems.
import { fold } from './tokens.js';

const withoutZeros = (text) => text.replace(/^0+(?=\d+$)/, '');

/** In small letters, if it has accents to lose. */
export function accentedOf(written) {
  const small = written.toLowerCase().normalize('NFC');
  return small === fold(written) ? [] : [small];
}

/** How people also type it, if that is not its term. */
export function looseOf(written) {
  const letters = written.toLowerCase().normalize('NFC');
  const respelt = letters.replace(/[äöüё]/g, (letter) => ({ ä: 'ae', ö: 'oe', ü: 'ue', ё: 'е' })[letter]);
  const loose = /^\d{1,3}(,\d{3})+$/.test(written) ? written.replaceAll(',', '') : withoutZeros(fold(respelt));
  return loose === fold(written) ? [] : [loose];
}

export const spellingsOf = (written) => [...accentedOf(written), ...looseOf(written)];

/** Before a capital that follows a small letter, or that starts a small word, as in "XMLParser". */
const HUMP = /(?<=[a-z][^\0-\x7f]*)(?=[A-Z])|(?=[A-Z][a-z]{2})/;

/** Its numbers, its runs of letters and their humps, but no single letter. */
export function partsOf(written) {
  const runs = written.match(/\d[\d,]*|\D+/g);
  const pieces = runs.flatMap((run) => run.split(HUMP));
  const isEncodedData = pieces.length > 6 && Buffer.byteLength(written) < 3 * pieces.length;
  if (pieces.length < 2 || isEncodedData) return [];
  const parts = [...pieces, ...runs].filter((part) => part !== written && !/^[a-z]$/i.test(part)).map(fold);
  return [...new Set([...parts, ...parts.map(withoutZeros)])];
}

const HAN_VARIANTS = ['图圖', '书書', '馆館', '学學'];

/** The character itself among them. */
export const variantsOf = (character) => [...(HAN_VARIANTS.find((group) => group.includes(character)) ?? character)];
