import { stemmer } from '@orama/stemmers/armenian';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  functionWords: 'եւ ու կամ բայց որ է են էր այս այդ այն ես դու նա մենք դուք նրանք ինչ ինչպես համար հետ',
} satisfies Definition;
