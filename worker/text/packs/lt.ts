import { stemmer } from '@orama/stemmers/lithuanian';
import { byRules, type Definition } from '../definition.js';

export default {
  stem: stemmer,
  respell: byRules([/c(i[aou]\w{0,3})$/, 'č$1'], [/e(je|mis|ms|se|jo|ti)$/, 'ė$1'], [/isk(\w{1,4})$/, 'išk$1']),
  functionWords: `ir ar bet kad jei su be i is ant apie per nuo iki prie yra buvo ne as tu jis ji mes jus jie tai
    kas kur kada kaip kodel`,
} satisfies Definition;
