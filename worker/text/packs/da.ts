import { stemmer } from '@orama/stemmers/danish';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  endings: 'en et er ene erne ens ets ernes ede ende ere est hed heden heder lig lige ligt',
  functionWords: `en et den det de denne dette disse jeg du han hun vi mig dig sig ham hende os dem min din sin i pa
    af til fra med for om ved under over og eller men at som ikke er var har havde bliver kan skal vil
    hvad hvem hvor hvordan hvorfor hvornar hvilken`,
} satisfies Definition;
