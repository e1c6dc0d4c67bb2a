import { stemmer as dutch } from '@orama/stemmers/dutch';
import { stemmer as french } from '@orama/stemmers/french';
import { stemmer as german } from '@orama/stemmers/german';
import { stemmer as italian } from '@orama/stemmers/italian';
import { stemmer as portuguese } from '@orama/stemmers/portuguese';
import { stemmer as russian } from '@orama/stemmers/russian';
import { stemmer as spanish } from '@orama/stemmers/spanish';
import { stemmer as swedish } from '@orama/stemmers/swedish';
import { stem as english } from 'porter2';
import { FUNCTION_WORDS } from './function-words.js';

interface Definition {
  code: keyof typeof FUNCTION_WORDS;
  stem(word: string): string;
  /** Common endings that the stemmer removes, folded. */
  endings: string;
  /** An ending before which a final consonant doubles: "runn" is on its way to "running". */
  afterDoubledLetter?: string;
  /** Turn the ending of a folded word into one that the stemmer knows. The first that matches applies. */
  respellings?: [RegExp, string][];
}

export interface Language {
  stem(word: string): string;
  /** From each start of an ending to the ways of finishing it. */
  endings: Map<string, string[]>;
  afterDoubledLetter?: string;
  respellings: [RegExp, string][];
  functionWords: Set<string>;
}

/** A language's id is its place here, counted from 1. Ids are stored, so only ever append. */
const DEFINITIONS: Definition[] = [
  {
    code: 'en',
    stem: english,
    endings: `es ed ing ies ied ly ness ment ful able ible ation ition ion ity ive ize ous ance ence ical ism ional
      ility ibility ator ative alize`,
    afterDoubledLetter: 'ing',
  },
  {
    code: 'es',
    stem: spanish,
    endings: `es os as ando iendo ado ido aba aron ieron amos emos imos mente acion aciones idad idades miento aste
      iste asteis isteis aria eria iria iamos iais aremos eremos iremos areis ereis ireis abamos abais aramos
      ieramos iera iese asemos iesemos anza ancia encia ador adora ante able ible ista ismo ico oso ivo
      amiento imiento`,
    respellings: [
      [/([au])cion$/, '$1ción'],
      [/ia(s|n|mos|is)?$/, 'ía$1'],
      [/a(bamos|ramos|semos)$/, 'á$1'],
      [/([aei]r)a(s|n)$/, '$1á$2'],
      [/io$/, 'ió'],
    ],
  },
  {
    code: 'fr',
    stem: french,
    endings: `es ees er ez ons ent ant ait aient aux ement ation ite euse eux ique issant issons issent ance ence
      able isme iste ateur atrice atif ative ment amment emment ions iez erai erais erons eront erez erions
      erent irai irais irons iront irez irent issait issais issez issions asse assent ames ates`,
    afterDoubledLetter: 'e',
    respellings: [
      [/ee(s?)$/, 'ée$1'],
      [/iere(s?)$/, 'ière$1'],
      [/ite(s?)$/, 'ité$1'],
      [/erent$/, 'èrent'],
    ],
  },
  {
    code: 'de',
    stem: german,
    endings: 'en er es em ern est sten ung ungen lich isch heit keit end ig igkeit lichkeit erin erinnen',
    afterDoubledLetter: 'en',
  },
  {
    code: 'it',
    stem: italian,
    endings: `are ere ire ando endo ato ito uto ano ono iamo ava avano mente azione amento iate avamo avate evo evano
      evamo evate ivo ivano ivamo ivate erebbe irebbe erebbero irebbero eranno iranno eremo iremo erete irete
      eresti iresti arono erono irono isco isce iscono assi asse assero assimo anza enza atore atrice abile
      ibile ista ismo ico oso ita imento`,
    respellings: [
      [/ita$/, 'ità'],
      [/([ei]r)o$/, '$1ò'],
    ],
  },
  {
    code: 'pt',
    stem: portuguese,
    endings: `es os as ando endo indo ado ido ava aram amos emos mente acao acoes oes idade amento aria eria iria
      iamos avamos aramos aremos eremos iremos arao erao irao eram iram armos ermos irmos asse esse isse
      assemos essemos issemos aste este iste ador adora ante ancia encia avel ivel ista ismo ico oso ivo eza
      imento`,
    respellings: [
      // The stemmer leaves canção and canções apart, so the plural is read as the singular.
      [/c(ao|oes)$/, 'ção'],
      [/(ao|oes)$/, 'ão'],
      [/encia(s?)$/, 'ência$1'],
      [/avel$/, 'ável'],
      [/ivel$/, 'ível'],
    ],
  },
  { code: 'nl', stem: dutch, endings: 'en ende ing ingen heid heden lijk baar ig end', afterDoubledLetter: 'en' },
  {
    code: 'sv',
    stem: swedish,
    endings: `en ar er or arna erna orna ande ade are ast het heten heter ens lig ligt lighet ig igt ighet andet aste
      ades arens`,
  },
  {
    code: 'ru',
    stem: russian,
    endings: `ами ями ах ях ов ев ом ем ого его ому ему ыми ими ых их ая ую ть ться ет ит ют ешь ла ли ость ется ится
      ются ятся ался илась лись ющий ющая ующий ащий ящий вший нный ейший ировать ете ите ишь ией иям иях ием
      ию ью`,
  },
];

export const KNOWN_LANGUAGES: string[] = DEFINITIONS.map(({ code }) => code);

/** Accepts a tag such as "en", "EN" or "pt-BR". */
export function languageId(code: string): number | undefined {
  return KNOWN_LANGUAGES.indexOf(code.toLowerCase().split(/[-_]/, 1)[0]) + 1 || undefined;
}

const prepared: Language[] = [];

export function languageOf(id: number): Language {
  prepared[id] ??= prepare(DEFINITIONS[id - 1]);
  return prepared[id];
}

/** Articles, pronouns, prepositions, conjunctions, auxiliaries and question words. */
export function isFunctionWord(language: number, foldedTerm: string): boolean {
  return languageOf(language).functionWords.has(foldedTerm);
}

function prepare({ code, stem, endings, afterDoubledLetter, respellings = [] }: Definition): Language {
  const rests = new Map<string, string[]>();
  for (const ending of endings.split(/\s+/)) {
    for (let length = 1; length < ending.length; length++) {
      const start = ending.slice(0, length);
      rests.set(start, [...(rests.get(start) ?? []), ending.slice(length)]);
    }
  }
  const functionWords = new Set(FUNCTION_WORDS[code].split(/\s+/));
  return { stem, endings: rests, afterDoubledLetter, respellings, functionWords };
}
