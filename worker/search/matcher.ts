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

  /** The first `limit`, in order and with overlapping ones joined. */
  matches(text: string, tokens: Token[], field: Field, limit: number): Match[] {
    const phrasesFrom = this.phraseFinder(text, field);
    // By token. A phrase only marks tokens from its first on, so a token is settled once it has been passed.
    const marks: (Match | undefined)[] = new Array(tokens.length);
    const joined: Match[] = [];
    for (let first = 0; first < tokens.length && joined.length <= limit; first++) {
      for (const words of phrasesFrom(tokens[first])) {
        for (const [at, match] of this.matchPhrase(words, tokens, first, text, field)) {
          marks[at] = extend(match, marks[at]);
        }
      }
      const [match, last] = [marks[first], joined.at(-1)];
      if (match && last && match.start < last.end) extend(last, match);
      else if (match) joined.push(match);
    }
    return joined.slice(0, limit);
  }

  /** Gives the phrases that can start at a token. A long text repeats its words, so each is tried once. */
  private phraseFinder(text: string, field: Field): (token: Token) => Word[][] {
    const phrases = this.phrasesFor(field);
    const known = new Map<string, Word[][]>();
    return (token) => {
      const { kind, term, start, end } = token;
      const key = kind === TokenKind.Word && !field.language ? term : `${kind} ${term} ${text.slice(start, end)}`;
      let starting = known.get(key);
      if (!starting) {
        starting = phrases.filter(([word]) => this.match(word, token, text, field));
        known.set(key, starting);
      }
      return starting;
    };
  }

  private phrasesFor({ type, path }: Field): Word[][] {
    return this.phrases.filter(([{ paths }]) => allowsPath(type, path, paths, this.spec));
  }

  /** A match for each word, with the index of its token; or none at all. */
  private matchPhrase(words: Word[], tokens: Token[], first: number, text: string, field: Field): [number, Match][] {
    const matches: [number, Match][] = [];
    let at = first;
    for (const word of words) {
      const position = tokens[first].position + word.position - words[0].position;
      let match: Match | undefined;
      for (; !match && at < tokens.length && tokens[at].position <= position; at++) {
        if (tokens[at].position === position) match = this.match(word, tokens[at], text, field);
      }
      if (!match) return [];
      matches.push([at - 1, match]);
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
      kind === TokenKind.Compound && !ASCII_PUNCTUATION.test(wanted) && (this.prefersParts || /[ @#]/.test(term));
    if (isPrefix && (!field.allowsPrefixes || isPartOnly)) return false;
    return maxEdits ? isWithinEdits([...wanted], [...term], maxEdits, isPrefix) : isPrefix && term.startsWith(wanted);
  }
}

function extend(match: Match, other: Match | undefined): Match {
  match.end = Math.max(match.end, other?.end ?? 0);
  match.submatchEnd = Math.max(match.submatchEnd, other?.submatchEnd ?? 0);
  return match;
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
