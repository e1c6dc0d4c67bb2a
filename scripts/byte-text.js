// The core as ASCII, for a browser's script, spelt so that gzip makes less of it than of the bytes themselves. Base64
// would spell the same bytes in three ways, which hides repeats.
import { sectionsOf } from './wasm-sections.js';

/** Up to here, each further symbol saves more than it costs. */
const PAIR_COUNT = 40;

/**
 * The same instructions recur with other locals, so the byte after `local.get`, `local.set` and `local.tee` goes into a
 * stream of its own. A byte that only looks like one of them does no harm, since `decode` takes it for one too.
 */
function splitOffLocals(bytes) {
  const [rest, locals] = [[], []];
  for (let at = 0; at < bytes.length; at++) {
    rest.push(bytes[at]);
    if (bytes[at] >= 0x20 && bytes[at] <= 0x22 && ++at < bytes.length) locals.push(bytes[at]);
  }
  return [rest, locals];
}

/** Gives the commonest pairs of neighbours the symbols from 256 on. Their definitions are put in front. */
function joinPairs(symbols, pairCount) {
  const pairs = [];
  for (let symbol = 256; symbol < 256 + pairCount; symbol++) {
    const counts = new Int32Array(symbol * symbol);
    for (let at = 1; at < symbols.length; at++) counts[symbols[at - 1] * symbol + symbols[at]]++;
    const best = counts.indexOf(counts.reduce((most, count) => Math.max(most, count)));
    const [first, second] = [Math.floor(best / symbol), best % symbol];
    const joined = [];
    for (let at = 0; at < symbols.length; at++) {
      const isPair = symbols[at] === first && symbols[at + 1] === second;
      joined.push(isPair ? symbol : symbols[at]);
      if (isPair) at++;
    }
    pairs.push(first, second);
    symbols = joined;
  }
  return [...pairs, ...symbols];
}

/**
 * Symbols are ranked by how often they occur. A rank is one of the 52 characters from "(" to "[", after a letter from
 * "a" on if it is 52 or more. The text starts with all symbols in that order, each spelt as if it were a rank.
 */
function spellStream(bytes, pairCount) {
  const spell = (rank) => (rank < 52 ? '' : 'abcde'[Math.floor(rank / 52) - 1]) + String.fromCharCode(40 + (rank % 52));
  const symbols = joinPairs(bytes, pairCount);
  const counts = new Array(256 + pairCount).fill(0);
  for (const symbol of symbols) counts[symbol]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const spellings = counts.map((_, symbol) => spell(byRank.indexOf(symbol)));
  return [byRank.map(spell).join('') + symbols.map((symbol) => spellings[symbol]).join(''), pairCount];
}

export function moduleOf(bytes) {
  // The last section is the static data, which has nothing in common with the instructions.
  const dataStart = sectionsOf(bytes).at(-1).start;
  const [instructions, locals] = splitOffLocals(bytes.subarray(0, dataStart));
  const streams = [
    spellStream(instructions, PAIR_COUNT),
    spellStream(locals, 0),
    spellStream(bytes.subarray(dataStart), 0),
  ];
  return `export default (${decode})(${JSON.stringify(streams)}, ${dataStart}, ${bytes.length});`;
}

function decode(streams, dataStart, length) {
  const [instructions, locals, data] = streams.map(([text, pairCount]) => {
    const bytes = new Uint8Array(length);
    let i = 0;
    let at = 0;
    const next = () => {
      const code = text.charCodeAt(i++);
      return code < 97 ? code - 40 : (code - 96) * 52 + text.charCodeAt(i++) - 40;
    };
    const byRank = Array.from({ length: 256 + pairCount }, next);
    const pairs = Array.from({ length: 2 * pairCount }, () => byRank[next()]);
    const write = (symbol) => {
      for (; symbol > 255; symbol = pairs[2 * symbol - 511]) write(pairs[2 * symbol - 512]);
      bytes[at++] = symbol;
    };
    while (i < text.length) write(byRank[next()]);
    return bytes;
  });
  const bytes = new Uint8Array(length);
  for (let at = 0, i = 0, j = 0; at < dataStart; ) {
    const byte = instructions[i++];
    bytes[at++] = byte;
    if (byte >= 0x20 && byte <= 0x22) bytes[at++] = locals[j++];
  }
  bytes.set(data.subarray(0, length - dataStart), dataStart);
  return bytes;
}
