import { type AppSearchSession, highlightHtml, type SearchResult, type TextSearchSpec } from '../../dist/node/index.js';
import { PAGE_SIZE } from '../corpora/queries.js';
import type { Corpus } from '../corpora/texts.js';
import { fill, open } from '../engines/fondant.js';
import type { BuildOptions } from '../engines/types.js';
import { type Hit, type SearchBox, TITLE_WEIGHT } from './types.js';

export async function build(corpus: Corpus, options: BuildOptions): Promise<SearchBox> {
  const session = await open(options);
  await fill(session, { ...corpus, language: 'en' });
  return boxOf(session, corpus.fields);
}

export async function restore(snapshot: Uint8Array, fields: string[], options: BuildOptions): Promise<SearchBox> {
  return boxOf(await open({ ...options, snapshot }), fields);
}

function boxOf(session: AppSearchSession, [title, body]: string[]): SearchBox {
  const spec: TextSearchSpec = {
    typos: 'auto',
    propertyWeights: { Text: { [title]: TITLE_WEIGHT } },
    snippetCount: PAGE_SIZE,
    snippetCountPerProperty: 5,
    maxSnippetSize: 120,
  };
  const hitOf = (result: SearchResult): Hit => {
    const { id, properties } = result.document;
    return {
      id,
      length: String(properties[title]).length + String(properties[body]).length,
      marked: [highlightHtml(result, title), highlightHtml(result, body, { snippet: true })],
    };
  };
  return {
    async search(typed) {
      const results = session.searchText(typed, spec);
      const [page, total] = await Promise.all([results.getNextPage(), results.getCount()]);
      return { hits: page.map(hitOf), total };
    },
    save: () => session.exportSnapshot(),
  };
}
