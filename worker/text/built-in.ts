// The languages that every engine has.
import { stemmer as dutch } from '@orama/stemmers/dutch';
import { stemmer as french } from '@orama/stemmers/french';
import { stemmer as german } from '@orama/stemmers/german';
import { stemmer as italian } from '@orama/stemmers/italian';
import { stemmer as portuguese } from '@orama/stemmers/portuguese';
import { stemmer as russian } from '@orama/stemmers/russian';
import { stemmer as spanish } from '@orama/stemmers/spanish';
import { stemmer as swedish } from '@orama/stemmers/swedish';
import { byRules, type Definition } from './definition.js';

export const BUILT_IN: Record<string, Definition> = {
  en: {
    endings: `es ed ing ies ied ly ness ment ful able ible ation ition ion ity ive ize ous ance ence ical ism ional
      ility ibility ator ative alize`,
    afterDoubledLetter: 'ing',
  },
  es: {
    stem: spanish,
    endings: `es os as ando iendo ado ido aba aron ieron amos emos imos mente acion aciones idad idades miento aste
      iste asteis isteis aria eria iria iamos iais aremos eremos iremos areis ereis ireis abamos abais aramos
      ieramos iera iese asemos iesemos anza ancia encia ador adora ante able ible ista ismo ico oso ivo
      amiento imiento`,
    respell: byRules(
      [/([au])cion$/, '$1ción'],
      [/ia(s|n|mos|is)?$/, 'ía$1'],
      [/a(bamos|ramos|semos)$/, 'á$1'],
      [/([aei]r)a(s|n)$/, '$1á$2'],
      [/io$/, 'ió'],
    ),
  },
  fr: {
    stem: french,
    endings: `es ees er ez ons ent ant ait aient aux ement ation ite euse eux ique issant issons issent ance ence
      able isme iste ateur atrice atif ative ment amment emment ions iez erai erais erons eront erez erions
      erent irai irais irons iront irez irent issait issais issez issions asse assent ames ates`,
    afterDoubledLetter: 'e',
    respell: byRules([/ee(s?)$/, 'ée$1'], [/iere(s?)$/, 'ière$1'], [/ite(s?)$/, 'ité$1'], [/erent$/, 'èrent']),
  },
  de: {
    stem: german,
    endings: 'en er es em ern est sten ung ungen lich isch heit keit end ig igkeit lichkeit erin erinnen',
    afterDoubledLetter: 'en',
  },
  it: {
    stem: italian,
    endings: `are ere ire ando endo ato ito uto ano ono iamo ava avano mente azione amento iate avamo avate evo evano
      evamo evate ivo ivano ivamo ivate erebbe irebbe erebbero irebbero eranno iranno eremo iremo erete irete
      eresti iresti arono erono irono isco isce iscono assi asse assero assimo anza enza atore atrice abile
      ibile ista ismo ico oso ita imento`,
    respell: byRules([/ita$/, 'ità'], [/([ei]r)o$/, '$1ò']),
  },
  pt: {
    stem: portuguese,
    endings: `es os as ando endo indo ado ido ava aram amos emos mente acao acoes oes idade amento aria eria iria
      iamos avamos aramos aremos eremos iremos arao erao irao eram iram armos ermos irmos asse esse isse
      assemos essemos issemos aste este iste ador adora ante ancia encia avel ivel ista ismo ico oso ivo eza
      imento`,
    respell: byRules(
      // The stemmer leaves canção and canções apart, so the plural is read as the singular.
      [/c(ao|oes)$/, 'ção'],
      [/(ao|oes)$/, 'ão'],
      [/encia(s?)$/, 'ência$1'],
      [/avel$/, 'ável'],
      [/ivel$/, 'ível'],
    ),
  },
  nl: {
    stem: dutch,
    endings: 'en ende ing ingen heid heden lijk baar ig end',
    afterDoubledLetter: 'en',
  },
  sv: {
    stem: swedish,
    endings: `en ar er or arna erna orna ande ade are ast het heten heter ens lig ligt lighet ig igt ighet andet aste
      ades arens`,
  },
  ru: {
    stem: russian,
    endings: `ами ями ах ях ов ев ом ем ого его ому ему ыми ими ых их ая ую ть ться ет ит ют ешь ла ли ость ется ится
      ются ятся ался илась лись ющий ющая ующий ащий ящий вший нный ейший ировать ете ите ишь ией иям иях ием
      ию ью`,
  },
};
