import { stemmer } from '@orama/stemmers/indian';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  functionWords: 'का की के को से पर ने और या है था थी थे यह वह एक भी क्या कैसे',
} satisfies Definition;
