// Bytes as ASCII, for the core inside a browser's script. Base64 spells the same bytes in three ways, which hides
// repeats from gzip; here each byte has one spelling, and the download is 11 KB smaller.

/** A byte is one of the 52 characters from "(" to "[", after a letter from "a" to "d" if it is 52 or more. */
export function moduleOf(bytes) {
  const spell = (byte) => (byte < 52 ? '' : 'abcd'[Math.floor(byte / 52) - 1]) + String.fromCharCode(40 + (byte % 52));
  return `export default (${decode})(${JSON.stringify(Array.from(bytes, spell).join(''))}, ${bytes.length});`;
}

function decode(text, length) {
  const bytes = new Uint8Array(length);
  for (let at = 0, i = 0; at < length; at++) {
    const code = text.charCodeAt(i++);
    bytes[at] = code < 97 ? code - 40 : (code - 96) * 52 + text.charCodeAt(i++) - 40;
  }
  return bytes;
}
