// The core for a browser's script: compressed with LZMA, which leaves a fifth less of it than a server's gzip would.
import { readFileSync } from 'node:fs';
import { compress } from 'lzma1';
import { sectionsOf } from './wasm-sections.js';

const BEST_LEVEL = 9;
/** Those that assembly/compression/lzma.ts decodes. */
const PROPERTIES = 93;
const HEADER_BYTES = 13;

/**
 * The same instructions recur with other locals, so the byte after `local.get`, `local.set` and `local.tee` goes into a
 * stream of its own. A byte that only looks like one of them does no harm, since the unpacker takes it for one too.
 */
function splitOffLocals(bytes) {
  const [rest, locals] = [[], []];
  for (let at = 0; at < bytes.length; at++) {
    rest.push(bytes[at]);
    if (bytes[at] >= 0x20 && bytes[at] <= 0x22 && ++at < bytes.length) locals.push(bytes[at]);
  }
  return [rest, locals];
}

/** Its text goes into the script, so it refers to nothing outside itself. */
async function unpackCore(base64, unpackerLength, localsStart, dataStart, length) {
  const start = 1 << 16;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const { memory, unpack } = (await WebAssembly.instantiate(bytes.subarray(0, unpackerLength))).instance.exports;
  memory.grow((2 * length + start) >> 16);
  new Uint8Array(memory.buffer).set(bytes.subarray(unpackerLength), start);
  unpack(start, localsStart, dataStart, length);
  return new Uint8Array(memory.buffer, start, length);
}

/** A module whose default export is a function that gives `bytes`. */
export async function moduleOf(bytes) {
  // The last section is the static data, which has no instructions.
  const dataStart = sectionsOf(bytes).at(-1).start;
  const [instructions, locals] = splitOffLocals(bytes.subarray(0, dataStart));
  const packed = compress(new Uint8Array([...instructions, ...locals, ...bytes.subarray(dataStart)]), BEST_LEVEL);
  const unpacker = readFileSync('build/unpacker.wasm');
  const text = Buffer.concat([unpacker, packed.subarray(HEADER_BYTES)]).toString('base64');
  const parts = [text, unpacker.length, instructions.length, dataStart, bytes.length];
  if (packed[0] !== PROPERTIES || !bytes.equals(await unpackCore(...parts)))
    throw new Error('The packed core does not unpack to the core');
  return `export default () => (${unpackCore})(...${JSON.stringify(parts)});`;
}
