// What the module of every engine provides.
import type { SessionOptions } from '../../dist/node/index.js';
import type { Shape } from '../corpora/queries.js';
import type { Corpus } from '../corpora/texts.js';
import type { Awaitable } from '../harness/timing.js';

/** From words to the ten best ids. */
export type Search = (words: string[]) => Awaitable<string[]>;

/** A search for each shape of query. `question` takes a text, of which any word may match. */
export type AllSearches = Record<Shape, Search> & { question: (text: string) => Awaitable<string[]> };

/** Every engine finds a word, and this one also has the searches in `Has`. One that it lacks is left out. */
export type Searches<Has extends keyof AllSearches = never> = Pick<AllSearches, 'word' | Has> & Partial<AllSearches>;

/** An engine that has indexed a corpus. */
export interface Built<Has extends keyof AllSearches = never> {
  searches: Searches<Has>;
  /** Builds an index for the prefix search alone, outside the indexing time and memory. */
  indexPrefixes?(): void;
  /** Memory that JavaScript's counters cannot see. */
  nativeBytes?(): number;
}

export interface Updatable {
  /** Puts the documents at these positions of the corpus again. */
  replace(positions: number[]): Awaitable<void>;
}

export type BuildOptions = Omit<SessionOptions, 'database'>;

export type Builder<Result> = (corpus: Corpus, options: BuildOptions) => Awaitable<Result>;
