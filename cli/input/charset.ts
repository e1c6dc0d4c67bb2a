// Guesses the encoding of a file that is not UTF-8.
import { isUtf8 } from 'node:buffer';
import { detectAll } from 'jschardet';
import { at, FileError, quote } from '../errors.js';
import type { ReadOptions } from './record.js';
import type { Source } from './sources.js';
import { countLineEnds, utf8Chunks } from './text.js';

const WESTERN = 'windows-1252';
const LATIN = [WESTERN, 'windows-1250', 'windows-1254', 'windows-1257', 'iso-8859-2', 'macintosh'];
const OTHERS = ['windows-1251', 'windows-1253', 'windows-1255', 'windows-1256', 'koi8-r', 'ibm866', 'iso-8859-5'];
const ASIAN = ['cp932', 'euc-jp', 'gb18030', 'big5', 'cp949', 'cp874'];
/** Where the detector's name is not that of `TextDecoder`. */
const LABELS: Record<string, string> = {
  macroman: 'macintosh',
  cp932: 'shift_jis',
  cp949: 'euc-kr',
  cp874: 'windows-874',
};

const SAMPLE_BYTES = 64 << 10;
/** Fewer accents say nothing about the language. */
const LEAST_BYTES_TO_JUDGE = 4;
/** One short word does not show which script it is in. */
const LEAST_BYTES_FOR_ANOTHER_SCRIPT = 8;
/** What Western text hardly has. The last are what it makes of Czech, Hungarian, Polish and Turkish letters. */
const NOT_WESTERN = new RegExp(
  [
    /[\x80-\x9f]|[^\0-\x7f\xa0]{4}/,
    /[£¥³¹¼¾±¶]\p{Ll}{2}|\p{Ll}[£¥¼¾¿¡À-ÖØ-ÞŠŒŽŸ]/u,
    /[ðþýÐÞÝ]|õ[a-df-z]|[ìò][a-z]|øí|(?<!\p{L})[èø][a-z]*[áíýùì]/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'u',
);

interface Findings {
  firstInvalidLine: number;
  /** The stretches of text around what is not UTF-8. */
  sample: Buffer;
  invalidRuns: number;
  validRuns: number;
}

export function guessCharset(source: Source, { note }: ReadOptions): string {
  const { firstInvalidLine, sample, invalidRuns, validRuns } = examine(source);
  const place = { file: source.file, line: firstInvalidLine };
  const highBytes = sample.filter((byte) => byte >= 0x80).length;
  const [best, ...others] = rank(sample, highBytes);
  // Other encodings form a character of UTF-8 now and then, by chance.
  if (validRuns >= (best === WESTERN ? 1 : invalidRuns)) {
    const advice = 'Correct the line, or name the encoding of the whole file with --encoding';
    throw new FileError(place, `this is not UTF-8, though other parts of the file are. ${advice}`);
  }
  if (!best) throw new FileError(place, 'this is not UTF-8, and may not be text. If it is, give its --encoding');
  const words = wordsIn(sample, best);
  if (!LATIN.includes(best) && highBytes < LEAST_BYTES_FOR_ANOTHER_SCRIPT) {
    const advice = `If ${quote(words)} is right, give --encoding ${best}`;
    throw new FileError(place, `this is not UTF-8, and too short to tell its encoding. ${advice}`);
  }
  const rival = others.find(
    (other) => LATIN.includes(best) && LATIN.includes(other) && wordsIn(sample, other) !== words,
  );
  const advice = rival ? `--encoding ${rival} gives ${quote(wordsIn(sample, rival))}` : '--encoding names another';
  const name = best.replace('windows', 'Windows');
  note(at(place, `this is not UTF-8, so the file was read as ${name}, which gives ${quote(words)} (${advice})`));
  return best;
}

/** The likeliest first. */
function rank(sample: Buffer, highBytes: number): string[] {
  const western = decode(sample, WESTERN);
  const looksWestern = !NOT_WESTERN.test(western);
  // In other scripts, most letters are beyond ASCII and stand next to one another.
  const inRuns = western.match(/[^\0-\x7f]{2,}/g)?.join('').length ?? 0;
  const detectEncodings = looksWestern && inRuns <= highBytes / 2 ? LATIN : [...LATIN, ...OTHERS, ...ASIAN];
  const found = detectAll(sample, { minimumThreshold: 0, detectEncodings });
  // It is by far the most common, so it has a head start, which shrinks as the evidence grows.
  const headStart = looksWestern ? 1 + 8 / highBytes : 1;
  const ranked = found
    .flatMap(({ encoding, confidence, mimeType }) => {
      if (!encoding || !mimeType?.startsWith('text/')) return [];
      const label = LABELS[encoding.toLowerCase()] ?? encoding.toLowerCase();
      return { label, score: label === WESTERN ? confidence * headStart : confidence };
    })
    .sort((a, b) => b.score - a.score)
    .map(({ label }) => label);
  const isTooShort = looksWestern && highBytes < LEAST_BYTES_TO_JUDGE;
  return isTooShort || (ranked[0] && decode(sample, ranked[0]) === western) ? [WESTERN, ...ranked] : ranked;
}

/** Some versions of Node take Windows-1252 for Latin-1, unless they are streaming. */
function decode(bytes: Buffer, encoding: string): string {
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

function wordsIn(sample: Buffer, encoding: string): string {
  const words = decode(sample, encoding).match(/[a-z]*(?:[^\0-\x7f][a-z]*)+/gi);
  return [...new Set(words)].slice(0, 5).join(' ');
}

function examine(source: Source): Findings {
  const counts = { firstInvalidLine: 0, invalidRuns: 0, validRuns: 0 };
  let sample = '';
  let line = 1;
  for (const chunk of utf8Chunks(source)) {
    const text = chunk.toString('latin1');
    // Once the sample is full, only whole chunks of UTF-8 are still of interest.
    if (sample.length < SAMPLE_BYTES || isUtf8(chunk)) {
      let sampled = 0;
      for (const { 0: run, index } of text.matchAll(/[\x80-\xff]+/g)) {
        if (isUtf8(Buffer.from(run, 'latin1'))) counts.validRuns++;
        else {
          counts.invalidRuns++;
          counts.firstInvalidLine ||= line + countLineEnds(text.slice(0, index));
          if (index < sampled) continue;
          const stretch = stretchAround(text, index);
          sample += `${text.slice(Math.max(stretch.start, sampled), stretch.end)}\n`;
          sampled = stretch.end;
        }
      }
    }
    line += countLineEnds(text);
  }
  return { ...counts, sample: Buffer.from(sample, 'latin1') };
}

/** A cell, a string or a line. None of these separators is ever the second byte of a character. */
function stretchAround(text: string, index: number): { start: number; end: number } {
  const isSeparator = (position: number): boolean => '\n\r\t,;"<>'.includes(text[position] ?? '\n');
  let [start, end] = [index, index];
  while (!isSeparator(start - 1)) start--;
  while (!isSeparator(end)) end++;
  return { start, end };
}
