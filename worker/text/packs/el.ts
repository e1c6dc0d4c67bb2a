import { stemmer } from '@orama/stemmers/greek';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  functionWords: `ο η το οι τα του τησ των τον την τουσ τισ ενασ μια ενα και σε στο στη στην στον στα με για απο να
    θα δεν ειναι που πωσ τι`,
} satisfies Definition;
