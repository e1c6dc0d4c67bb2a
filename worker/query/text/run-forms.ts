// The ways for a run of characters that are written without spaces to match. The index has its characters and pairs.
import { PatternKind, TermsKind } from '../../core/abi.generated.js';
import type { Form, Pattern, Terms } from '../../core/plan.js';
import { hanVariants } from '../../text/han.js';
import { type Composition, compositionsOf } from '../../text/hangul.js';
import { AS_TYPED, anyOf, form, pattern } from '../condition.js';
import * as tiers from './tiers.js';

/** Folding has made all kana katakana. */
const CHINESE_OR_JAPANESE = /^[\p{sc=Han}\p{sc=Katakana}ー]+$/u;
/** As written, since the same sounds in katakana are parts of words. */
const PARTICLE = /[のはがをにでとへもや的]/;

/** Whether its words are short enough for pairs of characters to stand for them. */
export function matchesByPairs(run: string): boolean {
  return CHINESE_OR_JAPANESE.test(run);
}

export function isParticle(written: string): boolean {
  return PARTICLE.test(written);
}

/** For all its characters in a row. */
export function formsOfRun(characters: string[], isPrefix: boolean): Form[] {
  const forms = [form(AS_TYPED, inARow(characters.map((character) => [character])))];
  const spellings = characters.map(spellingsOf);
  if (spellings.some(({ length }) => length > 1)) forms.push(form(tiers.VARIANT, inARow(spellings)));
  for (const composition of isPrefix ? compositionsOf(characters[characters.length - 1]) : []) {
    forms.push(form(tiers.COMPLETED, composed(characters.slice(0, -1), composition)));
  }
  return forms;
}

/** For one of its characters, with the one before it or the one after. */
export function formOfPairs(characters: string[], index: number): Form {
  const around = characters.slice(Math.max(0, index - 1), index + 2).map(spellingsOf);
  return form(tiers.PAIR, anyOf(pairsOf(around).flat(), 2), 0);
}

function spellingsOf(character: string): string[] {
  return [character, ...hanVariants(character)];
}

/** By place, each pair that can stand there. */
function pairsOf(spellings: string[][]): Pattern[][] {
  return spellings
    .slice(1)
    .map((seconds, i) => spellings[i].flatMap((first) => seconds.map((second) => pattern(first + second))));
}

function stepsOf(patterns: Pattern[][], width: number): Terms {
  if (patterns.length === 1) return anyOf(patterns[0], width);
  return { kind: TermsKind.Sequence, width, steps: patterns.map((step, offset) => ({ patterns: step, offset })) };
}

function inARow(spellings: string[][]): Terms {
  return stepsOf(
    spellings.length > 1 ? pairsOf(spellings) : [spellings[0].map((text) => pattern(text))],
    spellings.length,
  );
}

function composed(before: string[], { finished, first, last }: Composition): Terms {
  const known = finished ? [...before, finished] : before;
  const previous = known.at(-1) ?? '';
  const open = pattern(previous + first + previous + last, PatternKind.Between);
  return stepsOf([...pairsOf(known.map((character) => [character])), [open]], known.length + 1);
}
