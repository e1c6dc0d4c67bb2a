import { stemmer } from '@orama/stemmers/irish';
import { byRules, type Definition } from '../definition.js';

export default {
  stem: stemmer,
  respell: byRules([/iocht(a?)$/, 'íocht$1'], [/oiri$/, 'óirí'], [/oir$/, 'óir'], [/a(il|in)$/, 'á$1']),
  functionWords: 'an na agus no ach ar ag as le do de i sa go is ta ni nach me tu se si muid sibh siad cad conas',
} satisfies Definition;
