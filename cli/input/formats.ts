// What kind of file a name or the first bytes stand for.
import { extname } from 'node:path';

const EXTENSIONS = {
  json: ['.json'],
  jsonl: ['.jsonl', '.ndjson'],
  csv: ['.csv'],
  tsv: ['.tsv', '.tab'],
  xlsx: ['.xlsx', '.xlsm'],
  markdown: ['.md', '.markdown', '.mdx'],
  html: ['.html', '.htm', '.xhtml'],
  text: ['.txt', '.text', '.rst'],
};

export type Format = keyof typeof EXTENSIONS;
export const FORMATS = Object.keys(EXTENSIONS) as Format[];

/** By their first bytes, read as Latin-1. */
const UNREADABLE: [RegExp, string][] = [
  [
    /^\xd0\xcf\cQ\xe0/,
    'an Excel 97 workbook, one with a password, or another old Office file. Save it as CSV or .xlsx',
  ],
  [/^PK\cC\cD/, 'a ZIP archive, as OpenDocument, Numbers and Word files are too. Unpack it, or save it as CSV or text'],
  [/^%PDF-\d/, 'a PDF file. Save it as text'],
  [/^SQLite format 3\0/, 'an SQLite database. Export its tables as CSV'],
  [/^(BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf)/, 'compressed, and not with gzip. Unpack it'],
  [/^.{257}ustar(\0| {2}\0)/s, 'a tar archive. Unpack it'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'a picture'],
];

/** Whether a file of this format is one document. */
export function isPage(format: Format | undefined): boolean {
  return format === 'markdown' || format === 'html' || format === 'text';
}

export function withoutGzip(file: string): string {
  return file.replace(/\.gz$/i, '');
}

export function formatOf(file: string): Format | undefined {
  const extension = extname(withoutGzip(file)).toLowerCase();
  return FORMATS.find((format) => EXTENSIONS[format].includes(extension));
}

export function isGzip(head: Buffer): boolean {
  return head.toString('hex', 0, 3) === '1f8b08';
}

/** Says what a file is that the command cannot read as text, and what to do with it. */
export function describeUnreadable(head: Buffer): string | undefined {
  const start = head.toString('latin1', 0, 512);
  const what = UNREADABLE.find(([signature]) => signature.test(start))?.[1];
  return what && `this is ${what}`;
}
