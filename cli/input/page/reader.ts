// Markdown, HTML and text: one document a file, with a title and a text.
import { basename, extname } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { withoutGzip } from '../formats.js';
import { MAX_RECORD_LENGTH, type Reader, type ReadOptions } from '../record.js';
import type { Source } from '../sources.js';
import type { Text } from '../text.js';

export interface Page {
  title?: string;
  text: string;
}

export type PageParser = (written: string, file: string, options: ReadOptions) => Page;

/** Parsing is most of what a page costs, so the second pass is spared it while there is memory. */
let bytesLeftToKeep = getHeapStatistics().heap_size_limit / 32;

export function pageReader({ file, bytes }: Source, text: Text, parse: PageParser, options: ReadOptions): Reader {
  let kept: Page | undefined;
  return function* (advance) {
    if (bytes.size > MAX_RECORD_LENGTH) {
      yield [{ file, line: 1, problem: 'the file is too large for one document' }];
      return;
    }
    const page = kept ?? parse([...text.pieces()].join(''), file, options);
    advance(bytes.size);
    if (!kept && bytes.size <= bytesLeftToKeep) {
      kept = page;
      bytesLeftToKeep -= bytes.size;
    }
    const name = withoutGzip(file);
    const title = page.title?.replace(/\s+/g, ' ').trim() || basename(name, extname(name));
    yield [{ file, line: 1, fields: { title, text: tidy(page.text) } }];
  };
}

function tidy(text: string): string {
  const lines = text.split('\n').map((line) => line.trimEnd());
  return lines.join('\n').trim();
}
