import { Encoder, Index } from 'flexsearch';
import type { Corpus } from '../corpora/texts.js';
import type { Built } from './types.js';

export function build({ fields, documents }: Corpus): Built {
  // One index over the joined fields, with numbers as ids, is its fastest form, and lets AND span fields.
  const create = (tokenize: 'strict' | 'forward') => {
    // By default it collapses double letters, so that "good" finds "god".
    const index = new Index({ tokenize, encoder: new Encoder({ dedupe: false }) });
    for (const [at, document] of documents.entries()) index.add(at, fields.map((field) => document[field]).join('\n'));
    return index;
  };
  const whole = create('strict');
  let forward: Index;
  const search = (index: Index, words: string[], suggest: boolean) =>
    index.search(words.join(' '), { limit: 10, suggest }).map((at) => documents[at as number].id);
  return {
    searches: {
      word: (words) => search(whole, words, false),
      and: (words) => search(whole, words, false),
      or: (words) => search(whole, words, true),
      prefix: (words) => search(forward, words, false),
    },
    indexPrefixes() {
      forward = create('forward');
    },
  };
}
