import { stemmer } from '@orama/stemmers/ukrainian';
import type { Definition } from '../definition.js';

export default {
  stem(word) {
    // The stemmer tests with a global regular expression, which remembers its place. A miss resets that.
    stemmer('аб');
    return stemmer(word);
  },
  endings: 'ами ями ах ях ам ям ів ові еві ом ем ою ею ого ому ими их ий ій ої ати ити яти али ать ять',
  functionWords: `я ти він вона воно ми ви вони мене мені його її йому нас вас їх цей ця це ці той в у на з із зі до
    від за по для при про без над під і й та а але або чи якщо щоб не ж би був була було були бути є
    що хто де коли як чому який`,
} satisfies Definition;
