// Cuts typed text at its quotation marks and, with `operators`, around the words that carry one.
import { MAX_TEXT_WORDS } from '../../../wire/limits.js';
import type { Analyzer } from '../../text/analyzer.js';
import { type Restrict, type Unit, unitsOf } from '../condition.js';

export interface Stretch {
  /** Without its operators and quotation marks. */
  text: string;
  /** Their offsets and positions count through the whole text. */
  units: Unit[];
  isQuoted: boolean;
  isExcluded: boolean;
  isInfix: boolean;
  paths: Restrict;
}

const QUOTE = /["“”„«»＂]/;
const QUOTATION = /["“”„«»＂][^"“”„«»＂]*["“”„«»＂]/y;
/** At the start of a word. The two dashes of `--force` are none. */
const OPERATORS = /(?<=^|\s)(?<minus>-(?!-))?(?:(?<path>[^\s:"*]+):)?(?<star>\*)?(?=\S)/y;
const WORD = /\S+/y;

interface Cut extends Omit<Stretch, 'text' | 'units'> {
  /** Its operators lie from `from` up to `start`, and its closing quotation mark from `end` up to `to`. */
  from: number;
  start: number;
  end: number;
  to: number;
}

/** Those that have words. `isPath` is given if operators are read, and says whether a name is that of a property. */
export function stretchesOf(text: string, analyzer: Analyzer, isPath?: (name: string) => boolean): Stretch[] {
  const cuts = isPath || QUOTE.test(text) ? findCuts(text, isPath) : [plain(0, text.length)];
  // A path is no word. Quotation marks stay, since one inside a Hebrew acronym is part of it.
  const words = cuts.reduce((rest, { from, start, paths }) => (paths ? blank(rest, from, start) : rest), text);
  const units = unitsIn(words, analyzer);
  return cuts
    .map(({ start, end, isQuoted, isExcluded, isInfix, paths }) => ({
      text: text.slice(start, end),
      units: cuts.length > 1 ? units.filter((unit) => unit.start >= start && unit.start < end) : units,
      isQuoted,
      isExcluded,
      isInfix,
      paths,
    }))
    .filter((stretch) => stretch.units.length > 0);
}

export function unitsIn(text: string, analyzer: Analyzer): Unit[] {
  return unitsOf(analyzer.tokens(text).filter(({ position }) => position < MAX_TEXT_WORDS));
}

function blank(text: string, from: number, to: number): string {
  return text.slice(0, from) + ' '.repeat(to - from) + text.slice(to);
}

function plain(start: number, end: number): Cut {
  return { from: start, start, end, to: end, isQuoted: false, isExcluded: false, isInfix: false, paths: undefined };
}

function findCuts(text: string, isPath: ((name: string) => boolean) | undefined): Cut[] {
  const cuts: Cut[] = [];
  let plainStart = 0;
  for (let at = 0; at < text.length; ) {
    const cut = (isPath && operandAt(text, at, isPath)) || quotationAt(text, at);
    if (cut) cuts.push(plain(plainStart, at), cut);
    at = cut ? cut.to : at + 1;
    if (cut) plainStart = at;
  }
  return [...cuts, plain(plainStart, text.length)];
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function quotationAt(text: string, at: number): Cut | undefined {
  const found = matchAt(QUOTATION, text, at);
  return found
    ? { ...plain(at + 1, at + found[0].length - 1), from: at, to: at + found[0].length, isQuoted: true }
    : undefined;
}

/** A name that is no property's is text, as in "12:30" and "https://example.org". */
function operandAt(text: string, at: number, isPath: (name: string) => boolean): Cut | undefined {
  const found = matchAt(OPERATORS, text, at);
  if (!found?.[0]) return undefined;
  const { minus = '', path, star } = found.groups as Record<string, string | undefined>;
  const isKnown = path === undefined || isPath(path);
  const start = at + (isKnown ? found[0].length : minus.length);
  if (start === at) return undefined;
  const operand = quotationAt(text, start) ?? plain(start, start + (matchAt(WORD, text, start) as string[])[0].length);
  const paths = isKnown && path !== undefined ? [path] : undefined;
  return { ...operand, from: at, isExcluded: minus !== '', isInfix: isKnown && star !== undefined, paths };
}
