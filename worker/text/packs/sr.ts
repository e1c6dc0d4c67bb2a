import { stemmer } from '@orama/stemmers/serbian';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  functionWords: `i ili ali a da u na sa od do za iz po o je su se ne sto sta ko kako gde kada и или али а да у на
    са од до за из по о је су се не што шта ко како где када`,
} satisfies Definition;
