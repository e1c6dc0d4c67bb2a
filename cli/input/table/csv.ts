// Cuts text into rows of cells.
import Papa from 'papaparse';
import { FileError } from '../../errors.js';
import type { Raw, ReadOptions } from '../record.js';
import { countLineEnds, parseInStretches } from '../text.js';

/** A row as it is written, without spaces around its cells. */
export interface Cells {
  line: number;
  cells: string[];
  hasSeveralLines?: boolean;
  /** A workbook knows the type of each cell. */
  values?: Raw[];
}

/** Data that was copied from a README or a chat comes between two of these lines. */
const CODE_FENCE = /^```\w*$/;

export function csvRows(
  file: string,
  pieces: Iterable<string>,
  delimiter: string,
  { quotes, note }: Pick<ReadOptions, 'quotes' | 'note'>,
): Iterable<Cells[]> {
  const parser = new Papa.Parser({ delimiter, newline: '\n', fastMode: quotes === false });
  const split = (text: string): Papa.ParseResult<string[]> => parser.parse(text, 0, true);
  const onBackslash = (): void => note(`${file}: took a backslash before a quote to mean that the quote is text`);
  let line = 1;
  const unclosed = (): Error => {
    const advice = 'Close it, or give --no-quotes if quotes mean nothing in this file';
    return new FileError({ file, line }, `a quote opens in this row and is not closed. ${advice}`);
  };

  function parse(stretch: string, isLast: boolean, rows: Cells[]): string {
    const end = isLast ? stretch.length : stretch.lastIndexOf('\n') + 1;
    let text = isLast ? `${stretch}\n` : stretch.slice(0, end);
    let result = split(text);
    if (quotes !== false && hasIrregularQuotes(text, result)) {
      text = withRegularQuotes(text, delimiter, onBackslash);
      result = split(text);
    }
    const { data, errors, meta } = result;
    const isOneLineEach = countLineEnds(text) === data.length;
    for (const cells of data.slice(0, errors[0]?.row)) {
      let lineCount = 1;
      for (let column = 0; column < cells.length; column++) {
        const cell = cells[column];
        if (!isOneLineEach) lineCount += countLineEnds(cell);
        if (cell && !(isVisible(cell, 0) && isVisible(cell, cell.length - 1))) cells[column] = cell.trim();
      }
      const isFence = cells.length === 1 && CODE_FENCE.test(cells[0]);
      rows.push({ line, cells: isFence ? [] : cells, hasSeveralLines: lineCount > 1 });
      line += lineCount;
    }
    if (errors.length > 0 || (isLast && meta.cursor < text.length)) throw unclosed();
    return text.slice(meta.cursor) + stretch.slice(end);
  }
  return parseInStretches(pieces, parse, unclosed);
}

/** A check that spares most cells the slower `trim`. */
function isVisible(cell: string, index: number): boolean {
  const code = cell.charCodeAt(index);
  return code > 0x20 && code < 0x7f;
}

/** The parser sees no fault in a quote after a backslash, or after spaces at the start of a cell. */
function hasIrregularQuotes(text: string, { data, errors }: Papa.ParseResult<string[]>): boolean {
  if (errors.length > 0 || text.includes('\\"')) return true;
  const isIndented = (cell: string): boolean => cell.charCodeAt(0) <= 0x20 && cell.trimStart()[0] === '"';
  return text.includes('"') && data.some((cells) => cells.some(isIndented));
}

/** Rewrites the quoted cells that programs and people write against the rules, so that the parser reads them as meant. */
function withRegularQuotes(text: string, delimiter: string, onBackslash: () => void): string {
  const separator = delimiter.replace(/[^\w\s]/g, '\\$&');
  const spaces = `(?:(?!${separator})[ \\t])*`;
  const cellEnd = `${spaces}(?=${separator}|\\n)`;
  const body = '[^"]*(?:""[^"]*)*';
  const forms = [
    `"(?<regular>${body})"${cellEnd}`,
    `"(?<escaped>(?:[^"\\\\]|\\\\[^])*)"${cellEnd}`,
    // The quotes belong to the text, as in: "Weird" Al
    `(?<literal>"(?:[^"\\n]|"")*"(?!").*?)(?=${separator}|\\n)`,
    // Not closed, at least in this stretch.
    '"[^]*',
  ];
  const quotedCell = new RegExp(`(?<=^|${separator}|\\n)${spaces}(?:${forms.join('|')})`, 'g');
  return text.replace(quotedCell, (whole, regular?: string, escaped?: string, literal?: string) => {
    if (regular !== undefined) return `"${regular}"`;
    if (escaped !== undefined) onBackslash();
    const cell = escaped?.replace(/\\(["\\])/g, '$1') ?? literal;
    return cell === undefined ? whole.trimStart() : `"${cell.replaceAll('"', '""')}"`;
  });
}
