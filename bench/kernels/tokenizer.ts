// Finding the words of ASCII text: their folded bytes, and a record of six numbers for each.
import type { Kernels } from '../../test/kernels/harness.js';
import type { Corpus } from '../corpora/texts.js';
import type { Race } from './race.js';

const RECORD_WORDS = 6;
const GLOSSES_PER_TEXT = 50;
const PLAIN_TOKENIZER = 0;

/** The lower-case form of each letter and digit, and 0 for other bytes. */
const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return /[a-zA-Z0-9]/.test(character) ? character.toLowerCase().charCodeAt(0) : 0;
});

function tokenize(text: Uint8Array, terms: Uint8Array, records: Uint32Array): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    let folded = FOLDED[text[at]];
    if (folded === 0) continue;
    const start = at;
    do {
      terms[at++] = folded;
      folded = at < text.length ? FOLDED[text[at]] : 0;
    } while (folded !== 0);
    const record = count * RECORD_WORDS;
    records[record] = start;
    records[record + 1] = at - start;
    records[record + 2] = start;
    records[record + 3] = at;
    records[record + 4] = count++;
    records[record + 5] = 0;
  }
  return count;
}

export function tokenizerRace(kernels: Kernels, { documents }: Corpus): Race {
  // Symbols, and the marks that join words, are blanked: only Fondant's tokenizer has rules for them.
  const glosses = documents.map(({ gloss }) => gloss.replace(/[^a-zA-Z0-9"()-]/g, ' '));
  const texts = Array.from({ length: Math.ceil(glosses.length / GLOSSES_PER_TEXT) }, (_, i) =>
    new TextEncoder().encode(glosses.slice(i * GLOSSES_PER_TEXT, (i + 1) * GLOSSES_PER_TEXT).join(' ')),
  );
  const addresses = texts.map((text) => kernels.place(text));
  const longest = Math.max(...texts.map(({ length }) => length));
  const [terms, records] = [new Uint8Array(longest), new Uint32Array(longest * RECORD_WORDS)];
  const { exports } = kernels;
  const wasmCount = (address: number, i: number) => {
    exports.tokenize(PLAIN_TOKENIZER, address, texts[i].length);
    return kernels.view(Uint32Array, exports.tokenStreamAddress(), 1)[0];
  };
  return {
    label: "Tokenizer: WordNet's glosses",
    wasm: () => addresses.map(wasmCount),
    javascript: () => texts.map((text) => tokenize(text, terms, records)),
  };
}
