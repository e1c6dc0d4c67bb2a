import { stemmer } from '@orama/stemmers/turkish';
import type { Definition } from '../definition.js';

/** The stemmer removes only endings whose vowels are in harmony with the word, which folding hides. */
function harmonize(folded: string): string {
  // The a or e of a later syllable shows what a vowel was. An i with none after it follows the syllable before.
  const word = folded
    .replace(/[ou](?=[^aei]*e)/g, (vowel) => (vowel === 'o' ? 'ö' : 'ü'))
    .replace(/i(?=[^aeouöü]*a)|(?<=[aou][^aeouöü]*)i(?![^aouöü]*e)/g, 'ı');
  return word
    .replace(/([aeıiuü])g(?=[aeıiuü])/g, '$1ğ')
    .replace(/(m[ıiuü])s(?=$|t|l)/, '$1ş')
    .replace(/([dt]a)kı/, '$1ki');
}

export default {
  // İ in lower case is an i with a second dot.
  stem: (word) => stemmer(word.replaceAll('i\u0307', 'i')),
  endings: `lar ler lari leri larin lerin larda lerde lardan lerden lara lere da de ta te dan den tan ten in
    un nin nun ya ye yi yu si su im um imiz iniz inda inde indan inden la le yla yle dir tir`,
  respell: harmonize,
  functionWords: `bir bu su o ve veya ile ama ki de da mi mu icin gibi kadar ben sen biz siz onlar ne neden nasil
    nerede hangi kim degil`,
} satisfies Definition;
