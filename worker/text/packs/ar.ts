import { stemmer } from '@orama/stemmers/arabic';
import { byRules, type Definition } from '../definition.js';

export default {
  stem: stemmer,
  endings: 'ات ون ين ان ها هم هما كم نا وا',
  // Folding turns the feminine ending into the letter for "his", and the stemmer leaves part of its plural.
  respell: byRules([/ه$/, 'ة'], [/(...)ات$/, '$1ة']),
  functionWords: `في من الي عن مع و او ثم ان لا ما ماذا هل كيف متي اين لماذا هذا هذه ذلك تلك الذي التي الذين هو هي
    هم انا نحن انت كان كانت قد لم لن`,
} satisfies Definition;
