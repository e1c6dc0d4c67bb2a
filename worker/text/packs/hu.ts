import { stemmer } from '@orama/stemmers/hungarian';
import { byRules, type Definition } from '../definition.js';

export default {
  stem: stemmer,
  endings: `ok ek ak at et ot ban ben ba be bol rol tol nak nek val vel hoz hez nal nel ra re on en ert ig
    kent okat eket akat okban ekben akban oknak eknek okkal ekkel unk juk ja je ai ei`,
  respell: byRules([/([brt])ol$/, '$1ól'], [/nal$/, 'nál'], [/nel$/, 'nél'], [/kent$/, 'ként'], [/ert$/, 'ért']),
  functionWords: `a az egy es vagy de hogy ha mint is nem van vannak volt lesz en te mi ti ez ezt azt ami aki amely
    mit ki hol mikor miert hogyan melyik meg csak`,
} satisfies Definition;
