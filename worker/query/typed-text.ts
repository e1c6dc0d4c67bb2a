// Turns what a person typed into a condition. Nothing here can fail. docs/text.md describes the behaviour.
import { MAX_QUERY_TERMS, MAX_TEXT_LENGTH, MAX_TEXT_WORDS } from '../../wire/limits.js';
import type { TextSearchSpec } from '../../wire/specs.js';
import type { Form, Pattern, Tier } from '../core/plan.js';
import type { SearchIndex } from '../index/search-index.js';
import { type Analyzer, type Token, Tokenizer, TokenKind } from '../text/analyzer.js';
import { isFunctionWord } from '../text/languages.js';
import {
  type Condition,
  combine,
  EVERYTHING,
  NOTHING,
  pattern,
  phrase,
  type Unit,
  unitsOf,
  type Word,
  word,
} from './condition.js';
import { type Thesaurus, thesaurusOf } from './thesaurus.js';

/** A damped tier scores between `low` and `high`, however strong the match, so it never overtakes a better tier. */
function band(low: number, high: number, setsRarity = false): Tier {
  return { floor: low, gain: high - low, damping: 1, setsRarity };
}

const EXACT: Tier = { floor: 0.4, gain: 1, damping: 0, setsRarity: true };
/** Among several words, a strong match of another form may beat a weak one of the word as typed. */
const RELATED: Tier = { floor: 0.38, gain: 0.96, damping: 0, setsRarity: true };
const RELATED_ALONE = band(0.33, 0.4, true);
const LONGER = band(0.22, 0.33);
/** By the number of edits: a whole word, then the start of one. */
const TYPOS = [
  [band(0.16, 0.22), band(0.11, 0.16)],
  [band(0.07, 0.11), band(0.04, 0.07)],
];

const FUNCTION_WORD_WEIGHT = 0.1;
/** Signs such as + | ~ < $, which people also type as operators or decoration. */
const SIGN = /^[\p{Sm}\p{Sc}\p{Sk}]$/u;
const LETTER = /\p{L}/u;
const QUOTED = /["“”„«»＂]([^"“”„«»＂]*)["“”„«»＂]/g;
/** An English possessive, or an elided French or Italian article or pronoun. */
const CLITIC = /^(?<before>(?:[cdjlmnst]|\w*qu|un|\w+ll)')?(?<word>[^'._]{2,})(?<after>'s)?$/;

export function interpretText(typed: string, spec: TextSearchSpec, index: SearchIndex): Condition {
  const text = typed.slice(0, MAX_TEXT_LENGTH);
  if (text.trim() === '') return EVERYTHING;
  return new TextInterpreter(text, spec, index).condition();
}

class TextInterpreter {
  private readonly text: string;
  private readonly spec: TextSearchSpec;
  private readonly index: SearchIndex;
  private readonly analyzer: Analyzer;
  private readonly languages: number[];
  private readonly units: Unit[];
  private readonly thesaurus: Thesaurus | undefined;
  private synonymWordCount = 0;
  /** The last word that carries meaning, and the last word of all. */
  private lastContent: Word | undefined;
  private last: Word | undefined;

  constructor(text: string, spec: TextSearchSpec, index: SearchIndex) {
    this.text = text;
    this.spec = spec;
    this.index = index;
    this.analyzer = index.core.analyzer;
    this.languages = index.schema.languages;
    this.units = this.unitsIn(text);
    this.thesaurus = spec.synonyms && thesaurusOf(spec.synonyms, this.analyzer, this.languages);
  }

  condition(): Condition {
    const quotes = [...this.text.matchAll(QUOTED)].map(({ index, 0: { length } }) => ({
      start: index,
      end: index + length,
    }));
    const parts: Condition[] = [];
    for (let i = 0; i < this.units.length; ) {
      const unit = this.units[i];
      const quote = quotes.find(({ start, end }) => start < unit.start && unit.end <= end);
      const quoted = quote && this.units.filter(({ start }) => start > quote.start && start < quote.end);
      // The words of a synonym stand on one side of a quotation mark.
      const end = quotes.find(({ start }) => start >= unit.end)?.start ?? Infinity;
      const entry = quoted
        ? undefined
        : this.thesaurus?.matchesAt(
            this.units
              .slice(i)
              .filter(({ start }) => start < end)
              .map((each) => ({
                term: each.term,
                written: this.text.slice(each.start, each.end),
                isPrefix: this.isPrefix(each),
                maxEdits: this.maxEdits(each.term),
                swapsOnly: false,
              })),
          )[0];
      const taken = quoted ?? this.units.slice(i, i + (entry?.wordCount ?? 1));
      i += taken.length || 1;
      if (quoted) parts.push(this.exactPhrase(quoted.flatMap(({ pieces }) => pieces)));
      else {
        const typed =
          combine(
            this.spec.match === 'any' ? 'or' : 'and',
            taken.map((each) => this.unit(each)),
          ) ?? NOTHING;
        parts.push(entry ? this.withSynonyms(typed, entry.synonyms) : typed);
      }
    }
    const words = combine(this.spec.match === 'any' ? 'or' : 'and', parts);
    return combine('or', [words, this.verbatim()]) ?? NOTHING;
  }

  private unitsIn(text: string): Unit[] {
    return unitsOf(
      this.analyzer.tokens(text.slice(0, MAX_TEXT_LENGTH)).filter(({ position }) => position < MAX_TEXT_WORDS),
    );
  }

  /** Among words, a sign adds to the score but is not required: "C++" puts C++ first, and "+milk" finds milk. */
  private isOptional({ term }: Unit): boolean {
    return this.spec.match !== 'any' && SIGN.test(term) && this.units.some((unit) => !SIGN.test(unit.term));
  }

  private isPrefix(unit: Unit): boolean {
    const { prefix = 'last' } = this.spec;
    return prefix === 'all' || (prefix === 'last' && unit === this.units.at(-1));
  }

  private unit(unit: Unit): Condition {
    const { kind, pieces } = unit;
    const isPrefix = this.isPrefix(unit);
    if (this.isOptional(unit)) return { kind: 'or', parts: [this.exactPhrase(pieces), EVERYTHING] };
    if (kind === TokenKind.Word) return this.link(this.flexibleWord(pieces[0], isPrefix));
    if (kind === TokenKind.Character) {
      // A run has no word boundaries to go by, so where any word will do, any pair of characters will.
      if (this.spec.match !== 'any') return this.exactPhrase(pieces);
      return (
        combine(
          'or',
          pieces.map((piece) => this.exactPhrase([piece])),
        ) ?? NOTHING
      );
    }
    // The parts find "retry_count" in "max_retry_count"; the whole adds to the score, and can have typos.
    const whole = this.flexibleWord({ ...unit, position: pieces[0].position }, isPrefix);
    const main = this.languages.length > 0 ? CLITIC.exec(unit.term)?.groups?.word : undefined;
    const mainPiece = pieces.find(({ term }) => term === main);
    // In "C#" and "max_" the last part is finished.
    const isOpen = isPrefix && pieces.at(-1)?.end === unit.end;
    const parts = mainPiece ? this.link(this.flexibleWord(mainPiece, isPrefix)) : this.exactPhrase(pieces, isOpen);
    return { kind: 'or', parts: [parts, whole] };
  }

  private exactPhrase(pieces: Token[], endsInPrefix = false): Condition {
    const words = pieces.map(({ term, position }, i) => {
      const patterns = [pattern(term, endsInPrefix && i === pieces.length - 1)];
      return word([{ tier: EXACT, patterns }], 1, position);
    });
    // Inside a phrase the distances are fixed, so only its ends can be near other words.
    this.link(words[0]);
    this.last = this.lastContent = words.at(-1);
    return phrase(words);
  }

  private flexibleWord({ term, start, end, position }: Token, isPrefix: boolean): Word {
    const written = this.text.slice(start, end);
    const forms: Form[] = [{ tier: EXACT, patterns: [pattern(term)] }];
    const longer: Pattern[] = [pattern(term, true)];
    for (const language of this.languages) {
      const stems = this.analyzer.stems(language, written);
      for (const stem of stems) forms.push(this.related(pattern(stem, false, 0, language)));
      for (const stem of isPrefix ? this.analyzer.completionStems(language, written) : []) {
        if (!stems.includes(stem)) longer.push(pattern(stem, false, 0, language));
      }
    }
    if (isPrefix) forms.push({ tier: LONGER, patterns: longer });
    for (let edits = 1, most = this.maxEdits(term); edits <= most; edits++) {
      const [whole, started] = TYPOS[edits - 1];
      forms.push({ tier: whole, patterns: [pattern(term, false, edits)] });
      if (isPrefix) forms.push({ tier: started, patterns: [pattern(term, true, edits)] });
    }
    const isMinor = this.languages.some((language) => isFunctionWord(language, term));
    return word(forms, isMinor ? FUNCTION_WORD_WEIGHT : 1, position);
  }

  private related(form: Pattern): Form {
    return { tier: this.units.length === 1 ? RELATED_ALONE : RELATED, patterns: [form] };
  }

  private maxEdits(term: string): number {
    const { typos = 0 } = this.spec;
    if (typos === 0) return 0;
    const { length } = [...term];
    // At least one letter has to be right, or every word would match.
    if (typos !== 'auto') return Math.min(typos, length - 1);
    return length < 5 || !LETTER.test(term) ? 0 : length < 9 ? 1 : 2;
  }

  /** Expects the word near the one before it, looking past function words. */
  private link(next: Word): Word {
    const isContent = next.weight === 1;
    next.neighbour = (isContent && this.lastContent) || this.last;
    this.last = next;
    if (isContent) this.lastContent = next;
    return next;
  }

  private withSynonyms(condition: Condition, synonyms: readonly string[]): Condition {
    const alternatives = [condition];
    for (const synonym of synonyms) {
      if (this.synonymWordCount >= MAX_QUERY_TERMS) break;
      const pieces = this.unitsIn(synonym).flatMap((part) => part.pieces);
      this.synonymWordCount += Math.max(1, pieces.length);
      if (pieces.length === 1 && condition.kind === 'word') {
        const stems = this.languages.flatMap((language) =>
          this.analyzer.stems(language, synonym.trim()).map((stem) => pattern(stem, false, 0, language)),
        );
        condition.forms.splice(1, 0, ...[pattern(pieces[0].term), ...stems].map((form) => this.related(form)));
      } else if (pieces.length > 0) {
        const share = 1 / pieces.length;
        alternatives.push(
          phrase(pieces.map(({ term, position }) => word([this.related(pattern(term))], share, position))),
        );
      }
    }
    return combine('or', alternatives) ?? condition;
  }

  /** A verbatim value is neither split nor folded, so only the whole text as typed can find one. */
  private verbatim(): Condition | undefined {
    const text = this.text.trim();
    if (!this.index.schema.hasVerbatimFields || (this.units.length === 1 && this.units[0].term === text))
      return undefined;
    const isPrefix = this.spec.prefix !== 'none' && this.units.length > 0;
    if (!this.index.core.isIndexed(text, isPrefix)) return undefined;
    const paths = this.index.schema.fields
      .filter(({ tokenizer }) => tokenizer === Tokenizer.Verbatim)
      .map(({ path }) => path);
    const forms = [{ tier: EXACT, patterns: [pattern(text)] }];
    if (isPrefix) forms.push({ tier: LONGER, patterns: [pattern(text, true)] });
    return word(forms, 1, 0, paths);
  }
}
