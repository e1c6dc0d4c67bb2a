import { stemmer } from '@orama/stemmers/romanian';
import { byRules, type Definition } from '../definition.js';

export default {
  // The stemmer knows ș and ț only in their older spelling, with a cedilla.
  stem: (word) => stemmer(word.replaceAll('ș', 'ş').replaceAll('ț', 'ţ')),
  endings: `ul ului ele elor ile ilor ii uri urile urilor ea ei are ere ire eaza este esc ind and at it ut ata
    ate itate itati ator`,
  respell: byRules(
    [/(eaz|atur|ser)a$/, '$1ă'],
    [/tiun(e|ea|i|ii|ile|ilor)$/, 'ţiun$1'],
    [/itati(i|le|lor)?$/, 'ităţi$1'],
    [/([aei])sca$/, '$1scă'],
    [/est([ei])$/, 'eşt$1'],
    [/and(u?)$/, 'ând$1'],
    [/([aei])ti(a|e|ei|i|ile|ilor)?$/, '$1ţi$2'],
  ),
  functionWords: `un o unei unui niste acest aceasta acesta eu tu el ea noi voi ei ele se isi lui lor al a ai ale de
    la in pe cu din pentru prin despre si sau dar ca sa daca nu este sunt era fost am au ce cine care
    cand unde cum`,
} satisfies Definition;
