import { stemmer } from '@orama/stemmers/norwegian';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  endings: 'en et er ar ene ane ens ets enes ede ende ande ast het heten heter lig elig',
  functionWords: `en ei et ein eit den det de dei denne dette disse jeg eg du han hun ho vi meg deg seg oss dem min
    din sin i pa av til fra med for om ved under over og eller men at som a ikke ikkje er var har
    hadde blir kan skal vil hva kva hvem hvor hvordan korleis hvorfor hvilken`,
} satisfies Definition;
