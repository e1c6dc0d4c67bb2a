// What a query means, whichever language it came in, before it is planned.
import type { Metric } from '../core/abi.generated.js';
import type { Form, Pattern, Tier } from '../core/plan.js';
import { type Token, TokenKind } from '../text/analyzer.js';
import type { Instruction } from './expression.js';
import type { Comparator } from './syntax.js';

/** The properties that a leaf may match in. Undefined for all. */
export type Restrict = string[] | undefined;

export interface Word {
  kind: 'word';
  /** Best first. */
  forms: Form[];
  paths: Restrict;
  /** Scales its score. Zero matches without scoring, and without snippets. */
  weight: number;
  /** Within a phrase, or within the typed text. */
  position: number;
  /** The earlier word that it is expected near. */
  neighbour: Word | undefined;
}

export type Condition =
  | Word
  | { kind: 'phrase'; parts: Word[] }
  | { kind: 'and' | 'or'; parts: Condition[] }
  | { kind: 'not'; inner: Condition }
  | { kind: 'compare'; path: string; comparator: Comparator; literal: string; paths: Restrict }
  | { kind: 'defined' | 'present'; path: string }
  | { kind: 'semantic'; parameter: number; metric: Metric; low: number; high: number; paths: Restrict }
  | { kind: 'scoreRange'; program: Instruction[]; low: number; high: number };

export const EVERYTHING: Condition = { kind: 'and', parts: [] };
export const NOTHING: Condition = { kind: 'or', parts: [] };

/** For AppSearch's formula, which has no tiers. */
export const PLAIN_TIER: Tier = { floor: 0, gain: 1, damping: 0, setsRarity: true };

export function pattern(text: string, isPrefix = false, maxEdits = 0, language = 0): Pattern {
  return { text, isPrefix, maxEdits, language };
}

export function word(forms: Form[], weight: number, position: number, paths?: Restrict): Word {
  return { kind: 'word', forms, paths, weight, position, neighbour: undefined };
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
