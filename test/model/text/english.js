// What `language: 'en'` knows.
import { stem } from 'porter2';
import { remembered } from './remembered.js';
import { fold } from './tokens.js';

export const FUNCTION_WORDS = new Set(
  `a an the this that these those some any each every all both such other no not i me my we us our you your he him his
  she her it its they them their there anyone anything of in on at to for from by with without about as into onto over
  under between through during before after upon within and or but nor so if than then because while whether also very
  am is are was were be been being do does did has have had having can could may might must shall should will would
  what which who whom whose when where why how`.split(/\s+/),
);

const ENDINGS = `es ed ing ies ied ly ness ment ful able ible ation ition ion ity ive ize ous ance ence ical ism ional
  ility ibility ator ative alize`.split(/\s+/);

/** The stem of the word as written, and that of the word without its accents. */
export const stemsOf = remembered((written) => [
  ...new Set([written.toLowerCase().normalize('NFC'), fold(written)].map((word) => fold(stem(word)))),
]);

/** The stems that the start of a word is on its way to, and that it does not find as a prefix: "run" for "runni". */
export function stemsAhead(typed) {
  const words = [];
  for (let rootLength = 2; rootLength < typed.length; rootLength++) {
    const [root, begun] = [typed.slice(0, rootLength), typed.slice(rootLength)];
    for (const ending of ENDINGS) if (ending.startsWith(begun) && ending !== begun) words.push(root + ending);
  }
  if (typed.length > 2 && typed.at(-1) === typed.at(-2)) words.push(`${typed}ing`);
  const stems = words.flatMap(stemsOf).filter((found) => found === typed || !found.startsWith(typed));
  return [...new Set(stems)].slice(0, 8);
}
