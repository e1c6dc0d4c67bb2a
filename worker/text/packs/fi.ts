import { stemmer } from '@orama/stemmers/finnish';
import type { Definition } from '../definition.js';

export default {
  stem: stemmer,
  endings: `ssa sta lla lta lle ksi na ta tta en in an ien jen den ja issa ista illa ilta ille iksi ina ita ni
    si nsa mme nne kin kaan`,
  functionWords: `ja tai mutta etta jos kun kuin seka ei on ovat oli olivat olla olen mina sina han me te he se ne
    tama tuo nama joka jotka mika mita kuka missa milloin miksi miten kuinka kanssa myos`,
} satisfies Definition;
