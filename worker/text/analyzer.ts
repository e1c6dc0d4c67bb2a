import { MAX_TERM_BYTES, SPELLING, Tokenizer, TokenKind } from '../core/abi.generated.js';
import type { TextKernels, Token } from '../core/text.js';
import { accentedSpelling, looseSpellings } from './spellings.js';
import { Stemming } from './stemming.js';

export { type Token, Tokenizer, TokenKind };

const SIMPLE_WORDS = /^[A-Za-z0-9 ]*$/;
const PRINTABLE_ASCII = /^[ -~]*$/;

/** Tokenizes, folds and stems strings exactly as the index does. */
export class Analyzer {
  private readonly kernels: TextKernels;
  private readonly stemming = new Stemming(
    (word) => this.fold(word),
    (word) => this.kernels.stemEnglish(word),
  );

  constructor(kernels: TextKernels) {
    this.kernels = kernels;
  }

  tokens(text: string, tokenizer: Tokenizer = Tokenizer.Plain): Token[] {
    if (tokenizer === Tokenizer.Verbatim) {
      return text ? [{ term: text, start: 0, end: text.length, position: 0, kind: TokenKind.Word }] : [];
    }
    if (tokenizer === Tokenizer.Plain && SIMPLE_WORDS.test(text)) return splitAtSpaces(text);
    return this.kernels.tokenize(text, tokenizer);
  }

  /** Folds without splitting or cutting: punctuation stays. */
  fold(word: string): string {
    return PRINTABLE_ASCII.test(word) ? word.toLowerCase() : this.kernels.fold(word);
  }

  /** One or two folded stems, or none if nothing is left of the word after folding. The array is shared. */
  stems(language: number, wordAsWritten: string): string[] {
    return this.stemming.stems(language, wordAsWritten);
  }

  /** The same for the indexer, which keeps track of the words that it has met. For `SPELLING`, the word's other spellings. */
  stemsToIndex(language: number, wordAsWritten: string): string[] {
    if (language !== SPELLING) return this.stemming.uncachedStems(language, wordAsWritten);
    const term = this.fold(wordAsWritten);
    const accented = accentedSpelling(wordAsWritten, term);
    const loose = looseSpellings(wordAsWritten, term, (word) => this.fold(word));
    return accented ? [accented, ...loose] : loose;
  }

  /** The stems of words that `typedPrefix` may be on its way to: "run" for "runni". */
  completionStems(language: number, typedPrefix: string): string[] {
    return this.stemming.completionStems(language, typedPrefix);
  }
}

function splitAtSpaces(text: string): Token[] {
  const lowered = text.toLowerCase();
  const tokens: Token[] = [];
  for (let start = 0; start < text.length; ) {
    const space = lowered.indexOf(' ', start);
    const end = space < 0 ? text.length : space;
    if (end > start) {
      const term = lowered.slice(start, Math.min(end, start + MAX_TERM_BYTES));
      tokens.push({ term, start, end, position: tokens.length, kind: TokenKind.Word });
    }
    start = end + 1;
  }
  return tokens;
}
