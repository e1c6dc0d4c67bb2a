import lunr from 'lunr';
import type { Corpus } from '../corpora/texts.js';
import type { Built } from './types.js';

/** Lunr's published types leave out `presence`. */
type Clause = Partial<lunr.Query.Clause> & { presence?: lunr.Query.presence };

const { presence, wildcard } = lunr.Query;

/** Unless the corpus has a language, Lunr drops no stop words and stems nothing, like the other engines. */
export function build({ fields, documents, language }: Corpus): Built<'question'> {
  const index = lunr((builder) => {
    if (!language) {
      builder.pipeline.remove(lunr.stopWordFilter);
      builder.pipeline.remove(lunr.stemmer);
      builder.searchPipeline.remove(lunr.stemmer);
    }
    for (const field of fields) builder.field(field);
    for (const document of documents) builder.add(document);
  });
  const search = (clause: Clause) => (words: string[]) =>
    index
      .query((query) => query.term(words, clause))
      .slice(0, 10)
      .map(({ ref }) => ref);
  return {
    searches: {
      word: search({}),
      and: search({ presence: presence.REQUIRED }),
      or: search({}),
      prefix: search({ wildcard: wildcard.TRAILING }),
      typo: search({ editDistance: 1 }),
      question: (text) =>
        search({})(lunr.tokenizer(text).map((token) => lunr.trimmer(token).toString().replaceAll('*', ''))),
    },
  };
}
