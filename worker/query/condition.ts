// What a query means, whichever language it came in, before it is planned.
import { Grade, type Metric, PatternKind, Role, TermsKind } from '../core/abi.generated.js';
import type { Form, Pattern, Terms, Tier } from '../core/plan.js';
import { type Token, TokenKind } from '../text/analyzer.js';
import type { Instruction } from './expression.js';
import type { Comparator } from './syntax.js';

/** The properties that a leaf may match in. Undefined for all. */
export type Restrict = string[] | undefined;

export interface Word {
  kind: 'word';
  /** In the order of their grades. */
  forms: Form[];
  paths: Restrict;
  /** Scales its score. Zero matches without scoring, and without snippets. */
  weight: number;
  /** Within a phrase, or within the typed text. */
  position: number;
  role: Role;
}

/** Typed text. At least one of its words is a main one, and `match` says how many of those a document needs. */
export interface Text {
  kind: 'text';
  words: Word[];
  match: 'all' | 'any' | 'most';
  /** Whether it is long, and need not match in full. */
  isProse: boolean;
}

export type Condition =
  | Word
  | Text
  | { kind: 'phrase'; parts: Word[] }
  | { kind: 'and' | 'or'; parts: Condition[] }
  | { kind: 'not'; inner: Condition }
  | { kind: 'compare'; path: string; comparator: Comparator; literal: string; paths: Restrict }
  | { kind: 'defined' | 'present'; path: string }
  | { kind: 'semantic'; parameter: number; metric: Metric; low: number; high: number; paths: Restrict }
  | { kind: 'scoreRange'; program: Instruction[]; low: number; high: number };

export const EVERYTHING: Condition = { kind: 'and', parts: [] };
export const NOTHING: Condition = { kind: 'or', parts: [] };

export const AS_TYPED: Tier = { grade: Grade.Typed, quality: 1, setsRarity: true };

export function pattern(text: string, kind = PatternKind.Whole, derivation = 0, maxEdits = 0): Pattern {
  return { text, kind, maxEdits, derivation };
}

export function anyOf(patterns: Pattern[], width = 1): Terms {
  return { kind: TermsKind.Union, width, patterns };
}

export function form(tier: Tier, terms: Terms, covers = 1): Form {
  return { terms, tier, covers };
}

export function word(forms: Form[], weight: number, position: number, paths: Restrict, role = Role.Main): Word {
  return { kind: 'word', forms, paths, weight, position, role };
}

/** Leaves out parts that say nothing. Undefined if none is left. */
export function combine(kind: 'and' | 'or', parts: (Condition | undefined)[]): Condition | undefined {
  if (parts.length === 1) return parts[0];
  const kept = parts.filter((part) => part !== undefined);
  return kept.length > 1 ? { kind, parts: kept } : kept[0];
}

export function phrase(words: Word[]): Condition {
  return words.length === 1 ? words[0] : { kind: 'phrase', parts: words };
}

/** A word, a compound with its parts, or a run of characters that are written without spaces. */
export interface Unit {
  kind: TokenKind.Word | TokenKind.Compound | TokenKind.Character;
  /** Folded. */
  term: string;
  start: number;
  end: number;
  /** The terms that find it as a phrase: the word, the compound's parts, or the run's pairs. */
  pieces: Token[];
}

export function unitsOf(tokens: Token[]): Unit[] {
  const units: Unit[] = [];
  let previous: Token | undefined;
  for (const token of tokens) {
    const { kind, term, start, end } = token;
    const unit = units[units.length - 1];
    if (kind === TokenKind.Part) unit.pieces.push(token);
    else if (kind === TokenKind.Pair) {
      if (unit.pieces[0].kind === TokenKind.Character) unit.pieces.length = 0;
      unit.pieces.push(token);
    } else if (kind === TokenKind.Character && previous?.kind === TokenKind.Pair) {
      unit.term += term;
      unit.end = end;
    } else units.push({ kind, term, start, end, pieces: kind === TokenKind.Compound ? [] : [token] });
    previous = token;
  }
  return units;
}
