import { LONGEST_STEMMED_WORD, MAX_TERM_BYTES } from '../core/abi.generated.js';
import { type Language, languageOf } from './languages.js';

/** The cache serves queries, which keep meeting the same words. It is emptied when it is full. */
const CACHED_WORDS = 4096;
const MAX_COMPLETIONS = 8;
/** A completion must leave this much of the typed text before the ending, or "be" would be on its way to "b-ed". */
const SHORTEST_ROOT = 2;

const encoder = new TextEncoder();
const termBuffer = new Uint8Array(MAX_TERM_BYTES);

function cutToTerm(text: string): string {
  return text.length * 3 <= MAX_TERM_BYTES ? text : text.slice(0, encoder.encodeInto(text, termBuffer).read);
}

/**
 * Stemmers need accents, which people often leave out. So a word has up to two stems: that of its spelling, and that
 * of its folded form with the accents of its ending guessed. Two spellings of one word always share the second.
 */
export class Stemming {
  private readonly cache = new Map<string, string[]>();

  constructor(
    private readonly fold: (word: string) => string,
    private readonly stemEnglish: (word: string) => string,
  ) {}

  stems(languageId: number, word: string): string[] {
    if (word.length > LONGEST_STEMMED_WORD) return this.uncachedStems(languageId, word);
    const key = `${languageId} ${word}`;
    let stems = this.cache.get(key);
    if (!stems) {
      if (this.cache.size === CACHED_WORDS) this.cache.clear();
      stems = this.uncachedStems(languageId, word);
      this.cache.set(key, stems);
    }
    return stems;
  }

  uncachedStems(languageId: number, word: string): string[] {
    const folded = this.fold(word);
    if (!folded) return [];
    if (folded.length > LONGEST_STEMMED_WORD) return [cutToTerm(folded)];
    const language = languageOf(languageId);
    const lowered = word.toLowerCase();
    const written = lowered === folded ? folded : lowered.normalize('NFC').replaceAll('’', "'");
    const guessed = language.respell?.(folded) ?? folded;
    const first = this.foldedStem(language, written);
    const second = guessed === written ? first : this.foldedStem(language, guessed);
    return first === second ? [first] : [first, second];
  }

  completionStems(languageId: number, typedPrefix: string): string[] {
    const typed = this.fold(typedPrefix);
    if (typed.length > LONGEST_STEMMED_WORD) return [];
    const found = new Set<string>();
    for (const word of completions(languageOf(languageId), typed)) {
      for (const stem of this.stems(languageId, word)) {
        // A stem that goes on from the typed text belongs to words that the prefix itself finds.
        if (stem === typed || !stem.startsWith(typed)) found.add(stem);
      }
    }
    return [...found].slice(0, MAX_COMPLETIONS);
  }

  private foldedStem(language: Language, word: string): string {
    return cutToTerm(this.fold((language.stem ?? this.stemEnglish)(word)) || this.fold(word));
  }
}

/** The typed text with each ending finished that it has begun. Those it has got furthest into come first. */
function completions({ endings, afterDoubledLetter }: Language, typed: string): Set<string> {
  const words = new Set<string>();
  for (let rootLength = SHORTEST_ROOT; rootLength < typed.length; rootLength++) {
    for (const rest of endings.get(typed.slice(rootLength)) ?? []) words.add(typed + rest);
  }
  if (afterDoubledLetter && typed.length > SHORTEST_ROOT && typed.at(-1) === typed.at(-2)) {
    words.add(typed + afterDoubledLetter);
  }
  return words;
}
