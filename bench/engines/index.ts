import type { Corpus } from '../corpora/texts.js';
import type { Awaitable } from '../harness/timing.js';
import type { BuiltFondant } from './fondant.js';
import type { BuiltFts5 } from './fts5.js';
import type { BuiltOrama } from './orama.js';
import type { Builder, BuildOptions, Built } from './types.js';

export interface BuiltBy {
  inline: BuiltFondant;
  worker: BuiltFondant;
  fts5: BuiltFts5;
  minisearch: Built<'question'>;
  flexsearch: Built;
  orama: BuiltOrama;
  lunr: Built<'question'>;
}

export type Engine = keyof BuiltBy;
export type Thread = 'inline' | 'worker';

/** An engine that was left out of the run has no entry. */
export type ByEngine<Result> = Partial<Record<Engine, Result>>;

interface Entry<Result> {
  label: string;
  load(): Promise<{ build: Builder<Result> }>;
  options?: BuildOptions;
  wordsMatchAsPrefixes?: boolean;
}

export const ENGINES: { [Name in Engine]: Entry<BuiltBy[Name]> } = {
  inline: { label: 'Fondant inline', load: () => import('./fondant.js'), options: { thread: 'inline' } },
  worker: { label: 'Fondant worker', load: () => import('./fondant.js'), options: { thread: 'worker' } },
  fts5: { label: 'SQLite FTS5', load: () => import('./fts5.js') },
  minisearch: { label: 'MiniSearch', load: () => import('./minisearch.js') },
  flexsearch: { label: 'FlexSearch', load: () => import('./flexsearch.js') },
  orama: { label: 'Orama', load: () => import('./orama.js'), wordsMatchAsPrefixes: true },
  lunr: { label: 'Lunr', load: () => import('./lunr.js') },
};

export const ALL_ENGINES = Object.keys(ENGINES) as Engine[];
export const THREADS: Thread[] = ['inline', 'worker'];

export function labelOf(engine: Engine): string {
  return ENGINES[engine].label;
}

/** In the order in which the engines ran. */
export function entriesOf<Result>(results: ByEngine<Result>): [Engine, Result][] {
  return Object.entries(results) as [Engine, Result][];
}

export async function loadBuilder<Name extends Engine>(
  engine: Name,
): Promise<(corpus: Corpus, more?: BuildOptions) => Awaitable<BuiltBy[Name]>> {
  const { load, options } = ENGINES[engine];
  const { build } = await load();
  return (corpus, more) => build(corpus, { ...options, ...more });
}
