// Finds a query's words in one string, by the rules that the index follows.
import type { SearchSpec } from '../../wire/specs.js';
import type { Condition, Pattern, Word } from '../query/condition.js';
import type { Field } from '../schema/schema.js';
import { type Analyzer, type Token, TokenKind } from '../text/analyzer.js';
import { allowsPath } from './planner.js';

/** UTF-16 offsets. */
export interface Match {
  start: number;
  end: number;
  submatchEnd: number;
}

const ASCII_PUNCTUATION = /[^\w\u0080-\uffff]|_/;

export class Matcher {
  private readonly analyzer: Analyzer;
  private readonly spec: SearchSpec;
  /** A word by itself is a phrase of one. */
  private readonly phrases: Word[][] = [];
  /** Icing shows a compound whole when a prefix matches it; a search box shows the part that was typed. */
  private readonly prefersParts: boolean;

  constructor(analyzer: Analyzer, leaves: Condition[], spec: SearchSpec, prefersParts: boolean) {
    this.analyzer = analyzer;
    this.spec = spec;
    this.prefersParts = prefersParts;
    for (const leaf of leaves) {
      const words = leaf.kind === 'word' ? [leaf] : leaf.kind === 'phrase' ? leaf.parts : [];
      if (words[0]?.weight > 0) this.phrases.push(words);
    }
  }

  canMatch(field: Field): boolean {
    return this.phrasesFor(field).length > 0;
  }

  /** In order, and with overlapping ones joined. */
  matches(text: string, tokens: Token[], field: Field): Match[] {
    const found: Match[] = [];
    for (const words of this.phrasesFor(field)) {
      for (let first = 0; first < tokens.length; first++) {
        const match = this.match(words[0], tokens[first], text, field);
        const rest = match && this.matchRest(words, tokens, first, text, field);
        if (rest) found.push(match, ...rest);
      }
    }
    const joined: Match[] = [];
    for (const match of found.sort((a, b) => a.start - b.start || b.end - a.end)) {
      const last = joined.at(-1);
      if (!last || match.start >= last.end) joined.push(match);
      else {
        last.end = Math.max(last.end, match.end);
        last.submatchEnd = Math.max(last.submatchEnd, match.submatchEnd);
      }
    }
    return joined;
  }

  private phrasesFor({ type, path }: Field): Word[][] {
    return this.phrases.filter(([{ paths }]) => allowsPath(type, path, paths, this.spec));
  }

  private matchRest(words: Word[], tokens: Token[], first: number, text: string, field: Field): Match[] | undefined {
    const matches: Match[] = [];
    for (let i = 1, at = first; i < words.length; i++) {
      const position = tokens[first].position + words[i].position - words[0].position;
      let match: Match | undefined;
      for (; !match && at < tokens.length && tokens[at].position <= position; at++) {
        if (tokens[at].position === position) match = this.match(words[i], tokens[at], text, field);
      }
      if (!match) return undefined;
      matches.push(match);
    }
    return matches;
  }

  private match({ forms }: Word, token: Token, text: string, field: Field): Match | undefined {
    for (const { patterns } of forms) {
      const pattern = patterns.find((candidate) => this.accepts(candidate, token, text, field));
      if (!pattern) continue;
      const { start, end, term } = token;
      if (pattern.language || pattern.maxEdits || term === pattern.text) return { start, end, submatchEnd: end };
      const written = text.slice(start, end);
      const covered = written === term ? pattern.text.length : this.analyzer.coveredLength(written, pattern.text);
      return { start, end, submatchEnd: start + covered };
    }
    return undefined;
  }

  private accepts(
    { text: wanted, isPrefix, maxEdits, language }: Pattern,
    token: Token,
    text: string,
    field: Field,
  ): boolean {
    const { term, kind } = token;
    if (language) {
      const isStemmed = field.language === language && (kind === TokenKind.Word || kind === TokenKind.Part);
      return isStemmed && this.analyzer.stems(language, text.slice(token.start, token.end)).includes(wanted);
    }
    if (term === wanted) return true;
    const isPartOnly =
      kind === TokenKind.Compound && !ASCII_PUNCTUATION.test(wanted) && (this.prefersParts || /[ @]/.test(term));
    if (isPrefix && (!field.allowsPrefixes || isPartOnly)) return false;
    return maxEdits ? isWithinEdits([...wanted], [...term], maxEdits, isPrefix) : isPrefix && term.startsWith(wanted);
  }
}

/** A swap of two neighbours is one edit. With `isPrefix`, any start of `term` will do. */
function isWithinEdits(wanted: string[], term: string[], maxEdits: number, isPrefix: boolean): boolean {
  if (term.length < wanted.length - maxEdits || (!isPrefix && term.length > wanted.length + maxEdits)) return false;
  let earlier: number[] = [];
  let above = Array.from({ length: wanted.length + 1 }, (_, i) => i);
  for (let depth = 1; depth <= term.length; depth++) {
    const row = [depth];
    for (let i = 1; i <= wanted.length; i++) {
      const isSwap = i > 1 && wanted[i - 1] === term[depth - 2] && wanted[i - 2] === term[depth - 1];
      const replaced = above[i - 1] + Number(wanted[i - 1] !== term[depth - 1]);
      row[i] = Math.min(above[i] + 1, row[i - 1] + 1, replaced, isSwap ? earlier[i - 2] + 1 : Infinity);
    }
    if (isPrefix && row[wanted.length] <= maxEdits) return true;
    if (Math.min(...row) > maxEdits) return false;
    [earlier, above] = [above, row];
  }
  return above[wanted.length] <= maxEdits;
}
