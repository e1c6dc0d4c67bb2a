import { TextKernels } from '../../worker/core/text.ts';
import { Wasm } from '../../worker/core/wasm.ts';
import { Analyzer } from '../../worker/text/analyzer.ts';
import { Kernels } from '../kernels/harness.js';

const { exports } = new Kernels();
export const core = new Wasm(exports);
export const kernels = new TextKernels(core);
export const analyzer = new Analyzer(kernels);

/** How many UTF-16 units of a word a prefix of its folded form covers. */
export function coveredLength(original, foldedPrefix) {
  const bytes = Buffer.from(original);
  const covered = exports.coveredBytes(place(bytes), bytes.length, Buffer.byteLength(foldedPrefix));
  return bytes.toString('utf8', 0, covered).length;
}

export const terms = (text, tokenizer) => analyzer.tokens(text, tokenizer).map(({ term }) => term);

/** Puts bytes in the core, followed by others that no kernel may take for part of them. */
export function place(bytes, following = '') {
  const all = Buffer.concat([bytes, Buffer.from(following, 'latin1')]);
  const address = exports.reserveText(all.length);
  core.bytes.set(all, address);
  return address;
}

const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The token buffers as they stand, with offsets in bytes. */
export function readStream() {
  const { words, bytes } = core;
  const [count, wordCount, positionCount] = words.subarray(exports.tokenStreamAddress() / 4);
  const tokens = Array.from({ length: count }, (_, index) => {
    const [offset, length, start, end, position, kind] = words.subarray(exports.tokensAddress() / 4 + index * 6);
    const address = exports.termsAddress() + offset;
    const term = strictDecoder.decode(bytes.subarray(address, address + length));
    return { term, start, end, position, kind, isCompound: exports.isCompound(address, length) !== 0 };
  });
  return { tokens, wordCount, positionCount };
}
