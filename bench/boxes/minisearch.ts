import MiniSearch, { type Options } from 'minisearch';
import { PAGE_SIZE } from '../corpora/queries.js';
import type { Corpus, Row } from '../corpora/texts.js';
import { type SearchBox, TITLE_WEIGHT } from './types.js';

function optionsFor(fields: string[]): Options<Row> {
  return {
    fields,
    storeFields: fields,
    searchOptions: {
      combineWith: 'AND',
      boost: { [fields[0]]: TITLE_WEIGHT },
      prefix: (_, at, words) => at === words.length - 1,
      // As many typos as Fondant's 'auto'. The usual 0.2 would allow one in a word of three letters, and be slower.
      fuzzy: ({ length }) => (length >= 9 ? 2 : length >= 5 && 1),
    },
  };
}

export function build({ fields, documents }: Corpus): SearchBox {
  const index = new MiniSearch(optionsFor(fields));
  index.addAll(documents);
  return boxOf(index, fields);
}

export function restore(saved: Uint8Array, fields: string[]): SearchBox {
  return boxOf(MiniSearch.loadJSON(new TextDecoder().decode(saved), optionsFor(fields)), fields);
}

function boxOf(index: MiniSearch<Row>, [title, body]: string[]): SearchBox {
  return {
    search(typed) {
      const all = index.search(typed);
      const hits = all.slice(0, PAGE_SIZE).map((hit) => ({ id: hit.id, length: hit[title].length + hit[body].length }));
      return { hits, total: all.length };
    },
    save: () => new TextEncoder().encode(JSON.stringify(index)),
  };
}
