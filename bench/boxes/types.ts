// A search box: all that an application asks of its engine at a keystroke.
import type { Corpus } from '../corpora/texts.js';
import type { Thread } from '../engines/index.js';
import type { BuildOptions } from '../engines/types.js';
import type { Awaitable } from '../harness/timing.js';

export type BoxEngine = Thread | 'fts5' | 'minisearch';

/** How much more a match in the first field counts. */
export const TITLE_WEIGHT = 2;

export interface Hit {
  /** For FTS5, the document's position in the corpus. */
  id: string | number;
  /** The length of both fields together, which shows that they were read. */
  length: number;
  /** The first field and a snippet of the second, with each match in `<mark>`. */
  marked?: [title: string, snippet: string];
}

/** The first ten hits, and the number of all. */
export interface Screen {
  hits: Hit[];
  total: number;
}

export interface SearchBox {
  search(typed: string): Awaitable<Screen>;
  save(): Awaitable<Uint8Array>;
}

/** What each module of this folder exports. */
export interface BoxMaker {
  build(corpus: Corpus, options: BuildOptions): Awaitable<SearchBox>;
  restore(saved: Uint8Array, fields: string[], options: BuildOptions): Awaitable<SearchBox>;
}
