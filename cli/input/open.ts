// Chooses the reader for a file. Each loads only when it is needed, with its libraries.
import { headOf } from './bytes.js';
import { openText } from './encoding.js';
import { pageReader } from './page/reader.js';
import type { Reader, ReadOptions } from './record.js';
import type { Source } from './sources.js';
import { sampleOf, type Text } from './text.js';

/** Corrects the source's format where its content shows another. */
export async function openReader(source: Source, options: ReadOptions): Promise<Reader> {
  const isTable = source.format === 'csv' || source.format === 'tsv';
  if (source.format === 'xlsx' || (isTable && headOf(source.bytes).toString('hex', 0, 4) === '504b0304')) {
    return (await import('./table/workbook.js')).workbookReader(source, options);
  }
  const text = await openText(source, options);
  if (source.format === 'text' && options.format !== 'text' && hasColumns(text)) {
    // Excel saves "Unicode Text" in this way. A folder is expected to hold pages.
    if (text.encoding.startsWith('utf-16') && !source.nameInFolder) {
      source.format = 'tsv';
      options.note(`${source.file}: read as a table, since it has columns (--format text makes it one document)`);
    } else options.note(`${source.file}: read as one document, though it has columns (--format tsv reads its rows)`);
  }
  switch (source.format) {
    case 'csv':
    case 'tsv':
      return (await import('./table/reader.js')).csvReader(source, text, options);
    case 'json':
    case 'jsonl':
      return (await import('./json/reader.js')).jsonReader(source, text, options);
    case 'html':
      return pageReader(source, text, (await import('./page/html.js')).fromHtml, options);
    case 'markdown':
      return pageReader(source, text, (await import('./page/markdown.js')).fromMarkdown, options);
    default:
      return pageReader(source, text, (written) => ({ text: written }), options);
  }
}

/** Whether most of the first lines have the same number of tabs, other than indentation. */
function hasColumns(text: Text): boolean {
  const lines = sampleOf(text, Boolean).sample.split('\n', 50).filter(Boolean);
  const widths = lines.filter((line) => /\S\t/.test(line)).map((line) => line.split('\t').length);
  const usual = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  return widths.filter((width) => width === usual).length > Math.max(1, lines.length / 2);
}
