// The ways for one typed word, or a few in a row, to match.
import {
  Grade,
  LEAST_CUT_NUMBER_BYTES,
  PatternKind,
  SPELLING,
  TermsKind,
  WORD_PART,
} from '../../core/abi.generated.js';
import type { Form, Pattern, Terms } from '../../core/plan.js';
import { type Analyzer, type Token, TokenKind } from '../../text/analyzer.js';
import { accentedSpelling, looseSpellings } from '../../text/spellings.js';
import { AS_TYPED, anyOf, form, pattern, type Unit } from '../condition.js';
import * as tiers from './tiers.js';
import { swapsOf, type TypedWord } from './typed-word.js';

const { Whole, Prefix, Infix } = PatternKind;

/** In UTF-16 units. A longer word has too many ways to be cut. */
const LONGEST_SPLIT_WORD = 40;
/** One letter is inside nearly every word. */
const SHORTEST_INFIX = 2;
/** A joined word's stem must reach this far into the second word, or "black e" would be "black". */
const LEAST_JOINED_STEM = 3;
const DIGIT = /\d/;
const HAS_PARTS = /[a-z][A-Z]|\d\p{L}|\p{L}\d/u;
/** An English possessive, or an elided French or Italian article or pronoun. */
const CLITIC = /^(?:(?:[cdjlmnst]|\w*qu|un|\w+ll)')?([^'._]{2,})(?:'s)?$/;

/** The pieces as written and in order. With `endsInPrefix` the last may be the start of a word. */
export function sequenceOf(pieces: Token[], endsInPrefix = false): Terms {
  const last = pieces[pieces.length - 1];
  const steps = pieces.map((piece) => ({
    patterns: [pattern(piece.term, endsInPrefix && piece === last ? Prefix : Whole)],
    offset: piece.position - pieces[0].position,
  }));
  const width = last.position - pieces[0].position + (last.kind === TokenKind.Pair ? 2 : 1);
  return steps.length > 1 ? { kind: TermsKind.Sequence, width, steps } : anyOf(steps[0].patterns, width);
}

/** Without its punctuation. */
export function joinedTerm({ pieces }: Unit): string {
  return pieces.length === 1 ? pieces[0].term : pieces.map(({ term }) => term).join('');
}

export class WordForms {
  private readonly analyzer: Analyzer;
  private readonly languages: number[];
  private readonly company: 'alone' | 'amongWords';

  constructor(analyzer: Analyzer, languages: number[], isAlone: boolean) {
    this.analyzer = analyzer;
    this.languages = languages;
    this.company = isAlone ? 'alone' : 'amongWords';
  }

  /** The word and its stems. */
  close(term: string, written: string): Form[] {
    const accented = accentedSpelling(written, term);
    const forms = [form(accented ? tiers.OTHER_ACCENTS[this.company] : AS_TYPED, anyOf([pattern(term)]))];
    if (accented) forms.unshift(form(AS_TYPED, anyOf([pattern(accented, Whole, SPELLING)])));
    for (const stem of this.stemsOf(written)) forms.push(form(tiers.STEM[this.company], anyOf([stem])));
    return forms;
  }

  ofWord(typed: TypedWord, isInfix: boolean): Form[] {
    const { term, written, isPrefix } = typed;
    const forms = this.close(term, written);
    const loose = this.loose(typed);
    forms.push(form(tiers.RESPELT, anyOf(respelt(term, loose, Whole))), ...splits(term, isPrefix));
    // Parts have no stems of their own, but a stem is often a word.
    const parts = new Set([term, ...loose, ...this.stemsOf(written).map(({ text }) => text)]);
    forms.push(form(tiers.PART, anyOf(Array.from(parts, (text) => pattern(text, Whole, WORD_PART))), 0));
    if (HAS_PARTS.test(written) && term.length <= LONGEST_SPLIT_WORD) {
      forms.push(form(tiers.PART, splitOf(pattern(term, Whole, WORD_PART)), 0));
    }
    if (isPrefix) forms.push(...this.completions(typed));
    forms.push(...misspellings(typed, 1));
    if (isInfix && [...term].length >= SHORTEST_INFIX) forms.push(form(tiers.INSIDE, anyOf([pattern(term, Infix)]), 0));
    return forms;
  }

  /** It has few forms, since it is common and adds little. */
  ofFunctionWord(typed: TypedWord, width: number): Form[] {
    const forms = [form(AS_TYPED, anyOf([pattern(typed.term)], width))];
    return typed.isPrefix ? [...forms, ...this.completions(typed), ...misspellings(typed, 1)] : forms;
  }

  /** The pieces find "retry_count" in "max_retry_count". `wordOf` reads one of them as a word by itself. */
  ofCompound(unit: Unit, typed: TypedWord, isInfix: boolean, wordOf: (piece: Token) => TypedWord): Form[] {
    const { term, pieces } = unit;
    const width = pieces.length;
    // In "C#" and "max_" the last piece is finished.
    const isOpen = typed.isPrefix && pieces[width - 1].end === unit.end;
    const forms = [form(AS_TYPED, anyOf([pattern(term)], width)), form(tiers.PIECES, sequenceOf(pieces))];
    if (typed.isPrefix) forms.push(form(tiers.COMPLETED, anyOf([pattern(term, Prefix)], width)));
    if (isOpen) forms.push(form(tiers.COMPLETED_LOOSELY, sequenceOf(pieces, true)));
    if (width > 1 && canJoin(pieces.map((piece) => piece.term))) {
      const joined = joinedTerm(unit);
      forms.push(form(tiers.RESPELT, anyOf([pattern(joined)])), ...splits(joined, false));
      if (isOpen) forms.push(form(tiers.COMPLETED_LOOSELY, anyOf([pattern(joined, Prefix)])));
    }
    const mainTerm = this.languages.length > 0 ? CLITIC.exec(term)?.[1] : undefined;
    const main = pieces.find((piece) => piece.term === mainTerm);
    for (const { tier, terms, covers } of main ? this.ofWord(wordOf(main), isInfix) : []) {
      forms.push(form(tier.grade <= Grade.Related && tier.setsRarity ? tiers.PIECES : tier, terms, covers));
    }
    return [...forms, ...misspellings(typed, width)];
  }

  /** For words that were typed apart, where they are written as one. */
  ofJoined(words: TypedWord[]): Form[] {
    const terms = words.map(({ term }) => term);
    if (!canJoin(terms)) return [];
    const joined = terms.join('');
    const last = words[words.length - 1];
    const forms = last.isPrefix ? [form(tiers.COMPLETED_LOOSELY, anyOf([pattern(joined, Prefix)]))] : [];
    // "sea l" is more likely on its way to "sea lion" than to be "seal".
    if (last.isPrefix && last.term.length === 1 && words[0].term.length > 1 && !DIGIT.test(joined)) return forms;
    const stems = words.length === 2 ? this.stemsOf(words[0].written + last.written) : [];
    const longStems = stems.filter(({ text }) => text.length >= terms[0].length + LEAST_JOINED_STEM);
    return [form(tiers.RESPELT, anyOf([pattern(joined), ...longStems])), ...forms];
  }

  stemsOf(written: string): Pattern[] {
    const patterns: Pattern[] = [];
    for (const language of this.languages) {
      for (const stem of this.analyzer.stems(language, written)) patterns.push(pattern(stem, Whole, language));
    }
    return patterns;
  }

  private loose({ written, term }: TypedWord): string[] {
    return looseSpellings(written, term, (text) => this.analyzer.fold(text));
  }

  private completions(typed: TypedWord): Form[] {
    const { term, written } = typed;
    // "007" is not the start of "70".
    const loosely = respelt(term, term.startsWith('0') ? [] : this.loose(typed), Prefix);
    for (const language of this.languages) {
      const stems = this.analyzer.stems(language, written);
      for (const stem of this.analyzer.completionStems(language, written)) {
        if (!stems.includes(stem)) loosely.push(pattern(stem, Whole, language));
      }
    }
    const accented = accentedSpelling(written, term);
    return [
      // First, since only a term tells the highlighter how much of its word was typed.
      form(tiers.COMPLETED, anyOf([pattern(term, Prefix)])),
      ...(accented ? [form(tiers.COMPLETED_WITH_ACCENTS, anyOf([pattern(accented, Prefix, SPELLING)]))] : []),
      form(tiers.COMPLETED_LOOSELY, anyOf(loosely)),
      form(tiers.COMPLETED_PART, anyOf([pattern(term, Prefix, WORD_PART)]), 0),
    ];
  }
}

/** Either side may have the loose spelling. */
function respelt(term: string, loose: string[], kind: PatternKind): Pattern[] {
  const patterns: Pattern[] = [];
  for (const text of loose) patterns.push(pattern(text, kind), pattern(text, kind, SPELLING));
  // Last, since the highlighter goes by the first that fits, and any word fits a spelling.
  patterns.push(pattern(term, kind, SPELLING));
  return patterns;
}

/** As in assembly/match/split.ts, only a long number is the same in groups: "1 2" is not "12". */
function canJoin(terms: string[]): boolean {
  const joinsDigits = terms.some((term, i) => i > 0 && DIGIT.test(term[0]) && /\d$/.test(terms[i - 1]));
  return !joinsDigits || terms.join('').length >= LEAST_CUT_NUMBER_BYTES;
}

function splitOf(text: Pattern): Terms {
  return { kind: TermsKind.Split, width: 1, patterns: [text] };
}

function splits(term: string, isPrefix: boolean): Form[] {
  if (term.length < 2 || term.length > LONGEST_SPLIT_WORD) return [];
  const whole = form(tiers.RESPELT, splitOf(pattern(term)));
  return isPrefix && term.length > 2 ? [whole, form(tiers.COMPLETED_LOOSELY, splitOf(pattern(term, Prefix)))] : [whole];
}

function misspellings({ term, isPrefix, maxEdits, swapsOnly }: TypedWord, width: number): Form[] {
  const forms: Form[] = [];
  for (let edits = 1; edits <= maxEdits; edits++) {
    const within = (kind: PatternKind): Terms =>
      anyOf(swapsOnly ? swapsOf(term).map((text) => pattern(text, kind)) : [pattern(term, kind, 0, edits)], width);
    forms.push(form(tiers.TYPOS[edits - 1].whole, within(Whole)));
    if (isPrefix) forms.push(form(tiers.TYPOS[edits - 1].started, within(Prefix)));
  }
  return forms;
}
