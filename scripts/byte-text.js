// Bytes as ASCII, for the core inside a browser's script. Base64 spells the same bytes in three ways, which hides
// repeats from gzip; here each byte has one spelling, and the download is 12 KB smaller.

/**
 * Bytes are ranked by how often they occur. A rank is one of the 52 characters from "(" to "[", after a letter from "a"
 * to "d" if it is 52 or more. The text starts with the 256 bytes in that order, each spelt as if it were a rank.
 */
export function moduleOf(bytes) {
  const spell = (rank) => (rank < 52 ? '' : 'abcd'[Math.floor(rank / 52) - 1]) + String.fromCharCode(40 + (rank % 52));
  const counts = new Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const spellings = counts.map((_, byte) => spell(byRank.indexOf(byte)));
  const text = byRank.map(spell).join('') + Array.from(bytes, (byte) => spellings[byte]).join('');
  return `export default (${decode})(${JSON.stringify(text)}, ${bytes.length});`;
}

function decode(text, length) {
  const bytes = new Uint8Array(256 + length);
  for (let at = 0, i = 0; at < bytes.length; at++) {
    const code = text.charCodeAt(i++);
    const rank = code < 97 ? code - 40 : (code - 96) * 52 + text.charCodeAt(i++) - 40;
    bytes[at] = at < 256 ? rank : bytes[rank];
  }
  return bytes.subarray(256);
}
