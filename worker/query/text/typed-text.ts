// Turns what a person typed into a list of words, each with its ways to match. Nothing here can fail. docs/text.md
// describes the behaviour.
import { MAX_QUERY_TERMS, MAX_TEXT_LENGTH } from '../../../wire/limits.js';
import type { TextSearchSpec } from '../../../wire/specs.js';
import { PatternKind, Role } from '../../core/abi.generated.js';
import type { Form, Pattern, Tier } from '../../core/plan.js';
import type { SearchIndex } from '../../index/search-index.js';
import { type Token, TokenKind } from '../../text/analyzer.js';
import { isFunctionWord } from '../../text/languages.js';
import { AS_TYPED, anyOf, type Condition, form, NOTHING, pattern, type Unit, type Word, word } from '../condition.js';
import { formOfPairs, formsOfRun, isParticle, matchesByPairs } from './run-forms.js';
import { type Stretch, stretchesOf, unitsIn } from './stretches.js';
import { type SynonymMatch, thesaurusOf } from './thesaurus.js';
import * as tiers from './tiers.js';
import { type TypedWord, typedWord } from './typed-word.js';
import { joinedTerm, sequenceOf, WordForms } from './word-forms.js';

const FUNCTION_WORD_WEIGHT = 0.1;
/** Up to this many main words, a text is a few keywords, of which more always beat fewer. */
const MAX_KEYWORDS = 3;
const MAX_JOINED_WORDS = 3;
/** Initials and the groups of a telephone number join further. */
const MAX_JOINED_SCRAPS = 6;
const SCRAP = /^(.|\d+)$/u;
/** Signs such as + | ~ < $, which people also type as operators or decoration. */
const SIGN = /^[\p{Sm}\p{Sc}\p{Sk}]$/u;

/** "what's" is as much a function word as "what". */
const CONTRACTION = /'(s|m|d|re|ll|ve)$/;

const TIER_OF_SYNONYM: Record<SynonymMatch['via'], Tier> = {
  typed: tiers.SYNONYM,
  stem: tiers.SYNONYM,
  prefix: tiers.COMPLETED_LOOSELY,
  typo: tiers.MISSPELT_SYNONYM,
};

/** All of the conditions must hold. */
export function interpretText(typed: string, spec: TextSearchSpec, index: SearchIndex): Condition[] {
  const text = typed.slice(0, MAX_TEXT_LENGTH);
  const trimmed = text.trim();
  if (trimmed === '' || (trimmed === '*' && spec.operators)) return [];
  return new TextInterpreter(text, spec, index).conditions();
}

/** A unit outside quotation marks. A run of characters may become a word for each. */
interface Item {
  unit: Unit;
  typed: TypedWord;
  words: Word[];
}

/** From the most meaning to the least. Those of the first kind that a text has are its main words. */
enum Kind {
  Content,
  FunctionWord,
  Sign,
}

class TextInterpreter {
  private readonly text: string;
  private readonly spec: TextSearchSpec;
  private readonly index: SearchIndex;
  private readonly stretches: Stretch[];
  private readonly lastUnit: Unit | undefined;
  private readonly mainKind: Kind = Kind.Sign;
  private readonly forms: WordForms;
  private readonly knownForms = new Map<string, Form[]>();
  private keywordCount = 0;
  private synonymTermCount = 0;

  constructor(text: string, spec: TextSearchSpec, index: SearchIndex) {
    const { core, schema } = index;
    const isPath = (name: string): boolean => schema.fields.some(({ path }) => path === name);
    this.text = text;
    this.spec = spec;
    this.index = index;
    this.stretches = stretchesOf(text, core.analyzer, spec.operators ? isPath : undefined);
    this.lastUnit = this.stretches.at(-1)?.units.at(-1);
    let unitCount = 0;
    for (const stretch of this.stretches) {
      if (stretch.isExcluded) continue;
      unitCount += stretch.units.length;
      for (const unit of stretch.units) this.mainKind = Math.min(this.mainKind, this.kindOf(unit, stretch));
    }
    this.forms = new WordForms(core.analyzer, schema.languages, unitCount === 1);
  }

  conditions(): Condition[] {
    const { match = 'all' } = this.spec;
    const words: Word[] = [];
    const exclusions: Condition[] = [];
    for (const stretch of this.stretches) {
      if (stretch.isExcluded) exclusions.push({ kind: 'not', inner: this.excluded(stretch) });
      else words.push(...this.wordsOf(stretch));
    }
    if (this.stretches.every(({ isExcluded, paths }) => !isExcluded && !paths)) {
      const verbatim = this.verbatim(this.text.trim(), this.spec.prefix !== 'none' && words.length > 0);
      if (words.length === 0) words.push(...(verbatim.length > 0 ? [word([], 1, 0, undefined)] : []));
      share(verbatim, words);
    }
    if (words.length === 0) return exclusions.length > 0 ? exclusions : [NOTHING];
    for (const { forms } of words) sortByGrade(forms);
    return [
      { kind: 'text', words, match, isProse: match !== 'all' && this.keywordCount > MAX_KEYWORDS },
      ...exclusions,
    ];
  }

  private kindOf({ term }: Unit, { isQuoted, paths }: Stretch): Kind {
    if (isQuoted || paths) return Kind.Content;
    if (SIGN.test(term)) return Kind.Sign;
    const bare = term.replace(CONTRACTION, '');
    return this.index.schema.languages.some((language) => isFunctionWord(language, bare))
      ? Kind.FunctionWord
      : Kind.Content;
  }

  private isPrefix(unit: Unit): boolean {
    const { prefix = 'last' } = this.spec;
    return prefix === 'all' || (prefix === 'last' && unit === this.lastUnit);
  }

  private typedWord({ term, start, end }: Unit | Token, isPrefix: boolean): TypedWord {
    return typedWord(term, this.text.slice(start, end), isPrefix, this.spec.typos);
  }

  private excluded({ text, units, isQuoted, paths }: Stretch): Word {
    const isWord = !isQuoted && units.length === 1 && units[0].kind === TokenKind.Word;
    const { term, written } = this.typedWord(units[0], false);
    const forms = isWord ? this.forms.close(term, written) : [exactPhrase(units)];
    return word(sortByGrade([...forms, ...this.verbatim(text, false)]), 0, 0, paths);
  }

  private wordsOf(stretch: Stretch): Word[] {
    const { text, units, isQuoted, paths } = stretch;
    const words = isQuoted ? [word([exactPhrase(units)], 1, positionOf(units[0]), paths)] : this.unquotedWords(stretch);
    if (isQuoted) this.keywordCount++;
    if (paths) share(this.verbatim(text, !isQuoted && this.isPrefix(units[units.length - 1])), words);
    return words;
  }

  private unquotedWords(stretch: Stretch): Word[] {
    const items = stretch.units.map((unit) => this.item(unit, stretch));
    for (let first = 0; first + 1 < items.length; first++) this.addJoins(items.slice(first, first + MAX_JOINED_SCRAPS));
    if (this.spec.synonyms) this.addSynonyms(items, this.spec.synonyms);
    return wordsIn(items);
  }

  private item(unit: Unit, stretch: Stretch): Item {
    const { paths } = stretch;
    const kind = this.kindOf(unit, stretch);
    const isMain = kind === this.mainKind;
    const isTrailing = kind === Kind.FunctionWord && unit === this.lastUnit && this.isPrefix(unit);
    const typed = this.typedWord(unit, isMain ? this.isPrefix(unit) : isTrailing);
    if (unit.kind === TokenKind.Character && isMain) return { unit, typed, words: this.wordsOfRun(unit, paths) };
    const position = positionOf(unit);
    if (isMain) {
      this.keywordCount++;
      const forms = this.mainForms(unit, typed, stretch.isInfix || this.spec.infix === true);
      return { unit, typed, words: [word([...forms], 1, position, paths)] };
    }
    const weight = kind === Kind.Sign ? 1 : FUNCTION_WORD_WEIGHT;
    const role = isTrailing ? Role.Trailing : Role.Optional;
    return {
      unit,
      typed,
      words: [word(this.forms.ofFunctionWord(typed, unit.pieces.length), weight, position, paths, role)],
    };
  }

  private mainForms(unit: Unit, typed: TypedWord, isInfix: boolean): Form[] {
    return this.once(`${Number(typed.isPrefix)}${Number(isInfix)}${typed.written}`, () =>
      unit.kind === TokenKind.Word
        ? this.forms.ofWord(typed, isInfix)
        : this.forms.ofCompound(unit, typed, isInfix, (piece) => this.typedWord(piece, typed.isPrefix)),
    );
  }

  /** What is typed again gets the same terms, which the core then reads once. */
  private once(key: string, make: () => Form[]): Form[] {
    const forms = this.knownForms.get(key) ?? make();
    this.knownForms.set(key, forms);
    return forms;
  }

  /** A run has no word boundaries to go by. Where it may match in part, each character needs one of its two pairs. */
  private wordsOfRun(unit: Unit, paths: Stretch['paths']): Word[] {
    const characters = [...unit.term];
    const position = positionOf(unit);
    const forms = formsOfRun(characters, this.isPrefix(unit));
    const matchesInPart = characters.length > 2 && (matchesByPairs(unit.term) || (this.spec.match ?? 'all') !== 'all');
    this.keywordCount += matchesInPart ? characters.length / 2 : 1;
    if (!matchesInPart) return [word(forms, 1, position, paths)];
    const words = characters.map((_, i) => {
      const isMinor = i > 0 && i < unit.pieces.length && isParticle(this.text[unit.pieces[i].start]);
      const role = isMinor ? Role.Optional : Role.Main;
      return word([formOfPairs(characters, i)], isMinor ? FUNCTION_WORD_WEIGHT : 1, position + i, paths, role);
    });
    share(forms, words);
    return words;
  }

  /** Those that start with the first item. */
  private addJoins(items: Item[]): void {
    const joined: TypedWord[] = [];
    let key = '';
    for (const [i, { unit, typed }] of items.entries()) {
      if (unit.kind === TokenKind.Character || SIGN.test(unit.term)) return;
      joined.push(unit.kind === TokenKind.Word ? typed : { ...typed, term: joinedTerm(unit) });
      if (i >= MAX_JOINED_WORDS && !joined.every(({ term }) => SCRAP.test(term))) return;
      key += ` ${Number(typed.isPrefix)}${typed.written}`;
      if (i === 0) continue;
      const forms = this.once(key, () => this.forms.ofJoined(joined));
      share(forms, wordsIn(items.slice(0, i + 1)));
    }
  }

  /** The words of a key that was typed in full start no further key. */
  private addSynonyms(items: Item[], synonyms: Record<string, string[]>): void {
    const thesaurus = thesaurusOf(synonyms, this.index.core.analyzer, this.index.schema.languages);
    for (let first = 0; first < items.length; ) {
      const matches = thesaurus.matchesAt(items.slice(first).map(({ typed }) => typed));
      for (const match of matches)
        share(this.synonymForms(match), wordsIn(items.slice(first, first + match.wordCount)));
      first += matches.find(({ via }) => TIER_OF_SYNONYM[via] === tiers.SYNONYM)?.wordCount ?? 1;
    }
  }

  /** One word also matches by its stem, and anything longer is a phrase. */
  private synonymForms({ synonyms, via }: SynonymMatch): Form[] {
    const tier = TIER_OF_SYNONYM[via];
    const words: Pattern[] = [];
    const forms: Form[] = [];
    for (const synonym of synonyms) {
      if (this.synonymTermCount >= MAX_QUERY_TERMS) break;
      const pieces = unitsIn(synonym.slice(0, MAX_TEXT_LENGTH), this.index.core.analyzer).flatMap(
        (unit) => unit.pieces,
      );
      this.synonymTermCount += Math.max(1, pieces.length);
      if (pieces.length === 1 && pieces[0].kind === TokenKind.Word) {
        words.push(pattern(pieces[0].term), ...this.forms.stemsOf(synonym.slice(pieces[0].start, pieces[0].end)));
      } else if (pieces.length > 0) forms.push(form(tier, sequenceOf(pieces)));
    }
    return words.length > 0 ? [form(tier, anyOf(words)), ...forms] : forms;
  }

  /** A verbatim value is neither split nor folded, so only text as it was typed can find one. */
  private verbatim(text: string, isPrefix: boolean): Form[] {
    const { schema, core } = this.index;
    if (!schema.hasVerbatimFields || !core.isIndexed(text, isPrefix)) return [];
    const whole = form(tiers.VERBATIM, anyOf([pattern(text)]));
    return isPrefix ? [whole, form(tiers.COMPLETED, anyOf([pattern(text, PatternKind.Prefix)]))] : [whole];
  }
}

function positionOf({ pieces }: Unit): number {
  return pieces[0].position;
}

function wordsIn(items: Item[]): Word[] {
  // `flatMap` takes ten times as long.
  const all: Word[] = [];
  for (const { words } of items) all.push(...words);
  return all;
}

function exactPhrase(units: Unit[]): Form {
  return form(AS_TYPED, sequenceOf(units.flatMap(({ pieces }) => pieces)));
}

/** A match of one of the forms stands for all the words. */
function share(forms: Form[], words: Word[]): void {
  for (const { tier, terms } of forms) {
    for (let i = 0; i < words.length; i++) words[i].forms.push(form(tier, terms, i === 0 ? words.length : 0));
  }
}

/** Stable, and cheaper than `sort` for a few that are nearly in order. */
function sortByGrade(forms: Form[]): Form[] {
  for (let i = 1; i < forms.length; i++) {
    const moved = forms[i];
    let to = i;
    for (; to > 0 && forms[to - 1].tier.grade > moved.tier.grade; to--) forms[to] = forms[to - 1];
    forms[to] = moved;
  }
  return forms;
}
