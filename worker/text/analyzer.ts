import { Stemming } from './stemming.js';
import { MAX_TERM_BYTES, type Token, Tokenizer, TokenKind } from './tokens.js';

export { type Token, Tokenizer, TokenKind } from './tokens.js';

/** See assembly/text/exports.ts. */
export interface TextExports {
  reserveText(byteLength: number): number;
  tokenizeText(tokenizer: Tokenizer, byteLength: number): number;
  tokensAddress(): number;
  termsAddress(): number;
  foldWord(byteLength: number): number;
  foldedAddress(): number;
  coveredBytes(byteLength: number, foldedLength: number): number;
}

/** The views cover the whole memory, and are renewed when it grows. */
export interface TextCore {
  readonly exports: TextExports;
  readonly bytes: Uint8Array;
  readonly words: Uint32Array;
}

/** The 32-bit fields of a `Token` in assembly/text/tokens.ts. */
enum Field {
  TermOffset,
  TermLength,
  Start,
  End,
  Position,
  Kind,
  Count,
}

const SIMPLE_WORDS = /^[A-Za-z0-9 ]*$/;
const PRINTABLE_ASCII = /^[ -~]*$/;
/** Up to this length, a loop over ASCII beats the fixed cost of a call to `TextDecoder`. */
const SHORT_TERM_BYTES = 12;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Tokenizes, folds and stems strings exactly as the index does. */
export class Analyzer {
  private readonly stemming = new Stemming((word) => this.fold(word));

  constructor(private readonly core: TextCore) {}

  tokens(text: string, tokenizer: Tokenizer = Tokenizer.Plain): Token[] {
    if (tokenizer === Tokenizer.Verbatim) {
      return text ? [{ term: text, start: 0, end: text.length, position: 0, kind: TokenKind.Word }] : [];
    }
    if (tokenizer === Tokenizer.Plain && SIMPLE_WORDS.test(text)) return splitAtSpaces(text);

    const { exports } = this.core;
    const byteLength = this.write(text);
    const count = exports.tokenizeText(tokenizer, byteLength);
    const terms = exports.termsAddress() >>> 0;
    const offsets = byteLength === text.length ? undefined : utf16Offsets(text, byteLength);
    const { words } = this.core;
    const tokens: Token[] = [];
    for (let at = exports.tokensAddress() >>> 2; tokens.length < count; at += Field.Count) {
      const start = words[at + Field.Start];
      const end = words[at + Field.End];
      tokens.push({
        term: this.read(terms + words[at + Field.TermOffset], words[at + Field.TermLength]),
        start: offsets ? offsets[start] : start,
        end: offsets ? offsets[end] : end,
        position: words[at + Field.Position],
        kind: words[at + Field.Kind],
      });
    }
    return tokens;
  }

  /** Folds without splitting or cutting: punctuation stays. */
  fold(word: string): string {
    if (PRINTABLE_ASCII.test(word)) return word.toLowerCase();
    const { exports } = this.core;
    const byteLength = exports.foldWord(this.write(word));
    return this.read(exports.foldedAddress() >>> 0, byteLength);
  }

  /** How many UTF-16 units of a word a prefix of its folded form covers. Half a character, like one s of ß, is all of it. */
  coveredLength(original: string, foldedPrefix: string): number {
    if (PRINTABLE_ASCII.test(original)) return Math.min(original.length, foldedPrefix.length);
    const foldedLength = this.write(foldedPrefix);
    const byteLength = this.write(original);
    return utf16Offsets(original, byteLength)[this.core.exports.coveredBytes(byteLength, foldedLength)];
  }

  /** One or two folded stems, or none if nothing is left of the word after folding. The array is shared. */
  stems(language: number, wordAsWritten: string): string[] {
    return this.stemming.stems(language, wordAsWritten);
  }

  /** The stems of words that `typedPrefix` may be on its way to: "run" for "runni". */
  completionStems(language: number, typedPrefix: string): string[] {
    return this.stemming.completionStems(language, typedPrefix);
  }

  /** Implements `stemWord` of assembly/host.ts. */
  stemWord(language: number, word: number, byteLength: number, out: number): number {
    const stems = this.stemming.uncachedStems(language, this.read(word >>> 0, byteLength));
    const { bytes } = this.core;
    let at = out >>> 0;
    for (const stem of stems) {
      bytes[at] = encoder.encodeInto(stem, bytes.subarray(at + 1, at + 1 + MAX_TERM_BYTES)).written;
      at += 1 + bytes[at];
    }
    return stems.length;
  }

  /** Puts the text in the core's input buffer and returns its byte length. */
  private write(text: string): number {
    const capacity = text.length * 3;
    const address = this.core.exports.reserveText(capacity) >>> 0;
    return encoder.encodeInto(text, this.core.bytes.subarray(address, address + capacity)).written;
  }

  private read(address: number, byteLength: number): string {
    const { bytes } = this.core;
    const end = address + byteLength;
    if (byteLength <= SHORT_TERM_BYTES) {
      let text = '';
      for (let at = address; at < end && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
      if (text.length === byteLength) return text;
    }
    return decoder.decode(bytes.subarray(address, end));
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

/** Maps each UTF-8 offset at which a code point starts, and the end, to its UTF-16 offset. */
function utf16Offsets(text: string, byteLength: number): number[] {
  const offsets = new Array<number>(byteLength + 1);
  for (let index = 0, byteOffset = 0; index < text.length; ) {
    const code = text.codePointAt(index) as number;
    offsets[byteOffset] = index;
    byteOffset += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    index += code < 0x10000 ? 1 : 2;
  }
  offsets[byteLength] = text.length;
  return offsets;
}
