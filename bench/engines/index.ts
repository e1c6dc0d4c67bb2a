// Each engine's module exports `build(corpus, options)`, which indexes a corpus and gives:
//   searches          by query shape, a function from words to the ten best ids; a shape that it lacks is left out.
//                     `keystroke` takes the last word as a prefix; `question` takes a text, of which any word may match
//   documentSearches  the same, reading whole documents (Fondant only)
//   replace()         puts the documents at some positions of the corpus again (Fondant and FTS5)
//   indexPrefixes()   builds an index for the prefix search alone, outside the indexing time and memory (optional)
//   nativeBytes()     memory that JavaScript's counters cannot see (optional)

/** No target refers to an engine that `isCapped`, so its slowest passes may be cut short. */
export const ENGINES = {
  inline: { label: 'Fondant inline', module: './fondant.js', options: { thread: 'inline' } },
  worker: { label: 'Fondant worker', module: './fondant.js', options: { thread: 'worker' } },
  fts5: { label: 'SQLite FTS5', module: './fts5.js' },
  minisearch: { label: 'MiniSearch', module: './minisearch.js' },
  flexsearch: { label: 'FlexSearch', module: './flexsearch.js' },
  orama: { label: 'Orama', module: './orama.js', isCapped: true, wordsMatchAsPrefixes: true },
  lunr: { label: 'Lunr', module: './lunr.js', isCapped: true },
};

export const THREADS = ['inline', 'worker'];

export function labelOf(engine) {
  return ENGINES[engine].label;
}

export async function loadBuilder(engine) {
  const { module, options } = ENGINES[engine];
  const { build } = await import(module);
  return (corpus, more) => build(corpus, { ...options, ...more });
}
