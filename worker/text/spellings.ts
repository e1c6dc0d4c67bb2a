// The spellings of a word besides its folded term, which `searchText` matches and `search` does not. Documents and typed
// text get them alike. They are stored, so a change here needs a new INDEX_VERSION.

/** In UTF-16 units. Its spellings fit a term. */
const LONGEST_WORD = 40;
const ASCII = /^[ -~]*$/;
const LETTER = /\p{L}/u;
const UMLAUT = /([aou])\u0308/g;
const DEVANAGARI = /[\u0900-\u097f]/;
const NUKTA = /\u093c/g;
/** A chandrabindu, or a nasal consonant that is joined to the next. Either may be written as an anusvara. */
const NASAL = /\u0901|[ङञणनम]\u094d(?=[क-घच-झट-ढत-धप-भ])/g;
const LEADING_ZEROS = /^0+(?=\d+$)/;
const GROUPED_NUMBER = /^\d{1,3}(,\d{3})+(\.\d+)?$/;

/** The word in small letters but with its accents, if folding takes any away. */
export function accentedSpelling(written: string, term: string): string | undefined {
  if (ASCII.test(written) || !LETTER.test(term)) return undefined;
  const accented = written.toLowerCase().normalize('NFC');
  return accented !== term && accented.length <= LONGEST_WORD ? accented : undefined;
}

/** How people also type it: "елка" for "ёлка", "mueller" for "Müller", "815" for "0815". At most one, and folded. */
export function looseSpellings(written: string, term: string, fold: (word: string) => string): string[] {
  if (term.length > LONGEST_WORD) return [];
  const loose = ASCII.test(written) || /^\d/.test(term) ? plainNumber(term) : respell(written, fold);
  return loose !== term && loose !== '' && loose.length <= LONGEST_WORD ? [loose] : [];
}

function plainNumber(term: string): string {
  return GROUPED_NUMBER.test(term) ? term.replaceAll(',', '') : term.replace(LEADING_ZEROS, '');
}

function respell(written: string, fold: (word: string) => string): string {
  const letters = written.toLowerCase().normalize('NFD');
  if (DEVANAGARI.test(letters)) return fold(letters.replace(NUKTA, '').replace(NASAL, '\u0902'));
  return fold(letters.replace(UMLAUT, '$1e')).replaceAll('ё', 'е');
}
