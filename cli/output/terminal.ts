// Everything that the command prints passes through here, so that no document or file name can steer a terminal.

/** Control characters, line separators, and the marks that reverse the direction of what follows. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text on one line, with a visible stand-in for each control character. */
export function printable(text: string): string {
  return text.replace(/\s+/g, ' ').replace(UNSAFE, '\ufffd');
}

/** Text that keeps its lines and tabs. */
export function printableLines(text: string): string {
  return text.replace(UNSAFE, (character) => ('\n\t'.includes(character) ? character : '\ufffd'));
}

/** JSON with the same meaning. `JSON.stringify` itself escapes only the first 32 control characters. */
export function printableJson(json: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return json.replace(UNSAFE, (character) => (character === '\n' ? character : escaped(character)));
}

export const hasColour = Boolean(process.stdout.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';

function style(code: string): (text: string) => string {
  return (text) => (hasColour && text ? `\x1b[${code}m${text}\x1b[0m` : text);
}

export const bold = style('1');
export const dim = style('2');
export const marked = style('1;33');

/** Writes a line of results, which is already printable. If the reader has left, as `head` does, work goes on. */
export function print(line = ''): void {
  process.stdout.write(`${line}\n`);
}

/** Writes a line that is not a result. */
export function tell(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

/** `toLocaleString` would do, but its first call takes 30 ms. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${withCommas(count)} ${count === 1 ? noun : plural}`;
}

export function byteSize(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
