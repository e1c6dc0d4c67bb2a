import { stemmer } from '@orama/stemmers/tamil';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  functionWords: 'ஒரு மற்றும் அல்லது ஆனால் இந்த அந்த இது அது நான் நீ அவன் அவள் அவர் என்ன எப்படி ஏன்',
} satisfies Definition;
