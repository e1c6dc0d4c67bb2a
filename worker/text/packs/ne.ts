import { stemmer } from '@orama/stemmers/nepali';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  functionWords: 'र वा तर को का की ले लाई मा बाट छ छन् हो थियो यो त्यो म हामी के कसरी पनि',
} satisfies Definition;
