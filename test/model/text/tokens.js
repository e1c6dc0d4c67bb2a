// The plain tokenizer of docs/text.md, for the letters, signs and punctuation that the model tests use.
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]`;
const ALPHANUMERIC = String.raw`[[\p{L}\p{M}\p{N}]--${UNSPACED}]`;
const JOINER = String.raw`_|(?<=[\p{L}\p{M}])['.](?=[\p{L}--${UNSPACED}])|(?<=\d),(?=\d)`;
const UNIT = new RegExp(String.raw`(?<run>${UNSPACED}+)|(?:${ALPHANUMERIC}|${JOINER})+|\p{S}`, 'gv');

/** Only ё keeps its mark. */
export const fold = (text) =>
  text
    .toLowerCase()
    .normalize('NFD')
    .replaceAll('е\u0308', 'ё')
    .replace(/\p{M}/gu, '')
    .replaceAll('ß', 'ss')
    .replaceAll('の', 'ノ');

/**
 * The words, compounds and runs of characters of a text. Each has the `tokens` that are indexed for it, and the
 * `pieces` that find it as a phrase. It takes up `width` positions.
 */
export function unitsOf(text) {
  const units = [];
  let position = 0;
  for (const { 0: written, index: start, groups } of text.matchAll(UNIT)) {
    const token = (kind, piece, offset, place) => ({
      kind,
      written: piece,
      term: fold(piece),
      start: start + offset,
      end: start + offset + piece.length,
      position: position + place,
    });
    const unit = groups.run ? run(written, token) : wordOrCompound(written, token);
    if (unit.width > 0) units.push(unit);
    position += unit.width;
  }
  return units;
}

function run(written, token) {
  const characters = [...written].map((character, i) => token('character', character, i, i));
  const pairs = characters.slice(1).map((_, i) => token('pair', written.slice(i, i + 2), i, i));
  const [pieces, width] = [pairs.length > 0 ? pairs : characters, characters.length];
  return Object.assign(token('run', written, 0, 0), { tokens: [...characters, ...pairs], pieces, width });
}

function wordOrCompound(written, token) {
  const parts = [...written.matchAll(/[^_'.]+/g)].map((part, i) => token('word', part[0], part.index, i));
  const whole = token(/[_'.]/.test(written) ? 'compound' : 'word', written, 0, 0);
  const tokens = whole.kind === 'word' ? parts : [whole, ...parts];
  return Object.assign(whole, { tokens, pieces: parts, width: parts.length });
}

/** A value that the verbatim tokenizer leaves whole. */
export function verbatimUnits(text) {
  const token = { kind: 'verbatim', written: text, term: text, start: 0, end: text.length, position: 0 };
  return text ? [{ tokens: [token], width: 1 }] : [];
}

/** A compound or a pair shares its first position with a token that has just that one. */
export const hasOnePosition = ({ kind }) => kind !== 'compound' && kind !== 'pair';
