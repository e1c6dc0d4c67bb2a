import { stemmer } from '@orama/stemmers/indonesian';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  functionWords: `yang dan atau tetapi di ke dari pada untuk dengan dalam ini itu adalah akan tidak saya kamu dia
    kami kita mereka apa siapa bagaimana mengapa`,
} satisfies Definition;
