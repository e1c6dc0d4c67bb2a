// What a Korean syllable may still become while an input method composes it.

const FIRST_SYLLABLE = 0xac00;
const FIRST_LEAD = 0x1100;
const LEADS = 19;
const VOWELS = 21;
/** Having no final consonant is the first of them. */
const TAILS = 28;

/** The vowels and tails that a further key can extend, and the last one that each can become: ㅗ to ㅚ, ㄹ to ㅀ. */
const LAST_VOWEL_FROM: Record<number, number> = { 8: 11, 13: 16, 18: 19 };
const LAST_TAIL_FROM: Record<number, number> = { 1: 3, 4: 6, 8: 15, 17: 18 };
/** By tail: the lead that a vowel would make of its last consonant, and the tail that would stay behind. */
const LEAD_OF_TAIL = [0, 0, 1, 9, 2, 12, 18, 3, 5, 0, 6, 7, 9, 16, 17, 18, 6, 7, 9, 9, 10, 11, 12, 14, 15, 16, 17, 18];
const REST_OF_TAIL = [0, 0, 0, 1, 0, 4, 4, 0, 0, 8, 8, 8, 8, 8, 8, 8, 0, 0, 17];

/** The syllable `finished`, if any, and then one from `first` to `last`. */
export interface Composition {
  finished: string;
  first: string;
  last: string;
}

function syllable(lead: number, vowel: number, tail: number): string {
  return String.fromCharCode(FIRST_SYLLABLE + (lead * VOWELS + vowel) * TAILS + tail);
}

function startingWith(lead: number, finished: string): Composition {
  return { finished, first: syllable(lead, 0, 0), last: syllable(lead, VOWELS - 1, TAILS - 1) };
}

/** For a folded character. 행 may stay, or be 해 and the start of 운. None if it is not Korean. */
export function compositionsOf(character: string): Composition[] {
  const code = character.charCodeAt(0);
  if (code >= FIRST_LEAD && code < FIRST_LEAD + LEADS) return [startingWith(code - FIRST_LEAD, '')];
  const index = code - FIRST_SYLLABLE;
  if (index < 0 || index >= LEADS * VOWELS * TAILS) return [];
  const lead = Math.floor(index / (VOWELS * TAILS));
  const vowel = Math.floor(index / TAILS) % VOWELS;
  const tail = index % TAILS;
  if (tail === 0)
    return [{ finished: '', first: character, last: syllable(lead, LAST_VOWEL_FROM[vowel] ?? vowel, TAILS - 1) }];
  return [
    { finished: '', first: character, last: syllable(lead, vowel, LAST_TAIL_FROM[tail] ?? tail) },
    startingWith(LEAD_OF_TAIL[tail], syllable(lead, vowel, REST_OF_TAIL[tail] ?? 0)),
  ];
}
