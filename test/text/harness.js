import { readFileSync } from 'node:fs';
import { Analyzer } from '../../worker/text/analyzer.ts';

const fail = () => {
  throw new Error('Unexpected call to the host');
};
const module = new WebAssembly.Module(readFileSync(new URL('../../build/kernels.wasm', import.meta.url)));
const { exports } = new WebAssembly.Instance(module, {
  host: { outOfMemory: fail, stemWord: fail },
  env: { abort: fail },
});

export const core = {
  exports,
  get bytes() {
    return new Uint8Array(exports.memory.buffer);
  },
  get words() {
    return new Uint32Array(exports.memory.buffer);
  },
};

export const analyzer = new Analyzer(core);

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
