import { writeUtf8 } from '../../wire/parcel/utf8.js';
import { type Address, type Tokenizer, type TokenKind, TokenLayout } from './abi.generated.js';
import type { Wasm } from './wasm.js';

export interface Token {
  term: string;
  /** In UTF-16 units of the original text. */
  start: number;
  end: number;
  position: number;
  kind: TokenKind;
}

interface Stemmer {
  /** At most three, of at most `MAX_TERM_BYTES` each. */
  stemsToIndex(language: number, word: string): string[];
}

/** And the question mark, which stands in for the rest. */
const OUTSIDE_ASCII = /[^ ->@-~]/g;

/** The core's tokenizers, its folding and its stemmer, for strings. */
export class TextKernels {
  private readonly wasm: Wasm;

  constructor(wasm: Wasm) {
    this.wasm = wasm;
  }

  tokenize(text: string, tokenizer: Tokenizer): Token[] {
    const { wasm } = this;
    wasm.putKey(text);
    const count = wasm.exports.tokenizeText(tokenizer, wasm.textLength);
    const terms = wasm.exports.termsAddress();
    const offsets = wasm.textLength === text.length ? undefined : utf16Offsets(text, wasm.textLength);
    const { words } = wasm;
    const tokens: Token[] = [];
    for (let at = wasm.exports.tokensAddress(); tokens.length < count; at += TokenLayout.SIZE) {
      const start = words[(at + TokenLayout.start) >>> 2];
      const end = words[(at + TokenLayout.end) >>> 2];
      tokens.push({
        term: wasm.readText(
          terms + words[(at + TokenLayout.termOffset) >>> 2],
          words[(at + TokenLayout.termLength) >>> 2],
        ),
        start: offsets ? offsets[start] : start,
        end: offsets ? offsets[end] : end,
        position: words[(at + TokenLayout.position) >>> 2],
        kind: words[(at + TokenLayout.kind) >>> 2],
      });
    }
    return tokens;
  }

  fold(word: string): string {
    const { wasm } = this;
    wasm.putKey(word);
    const byteLength = wasm.exports.foldWord(wasm.textLength);
    return wasm.readText(wasm.exports.foldedAddress(), byteLength);
  }

  /** The word is in small letters. */
  stemEnglish(word: string): string {
    const { wasm } = this;
    // To the stemmer all that is not ASCII is a consonant, which it never removes.
    const others = word.match(OUTSIDE_ASCII);
    const address = wasm.putKey(others ? word.replace(OUTSIDE_ASCII, '?') : word);
    const stem = wasm.readText(address, wasm.exports.stemEnglishWord(word.length));
    return others ? stem.replace(/\?/g, () => others.shift() as string) : stem;
  }

  /** Implements `stemWord` of assembly/abi/imports.ts. */
  stemWord(stemmer: Stemmer, language: number, word: Address, byteLength: number, out: Address): number {
    const stems = stemmer.stemsToIndex(language, this.wasm.readText(word, byteLength));
    const { bytes } = this.wasm;
    let at = out >>> 0;
    for (const stem of stems) {
      bytes[at] = writeUtf8(stem, bytes, at + 1);
      at += 1 + bytes[at];
    }
    return stems.length;
  }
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
