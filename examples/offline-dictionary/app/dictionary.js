// Everything that the demo asks of Fondant.
import { highlight, openSession } from 'fondant-search';
import { DATABASE, EDITION, FACETS, SNAPSHOT_FILE, WEIGHTS } from './schema.js';

const RELATED_COUNT = 6;

/** `onProgress` hears of the download, which happens only on the first visit. */
export async function openDictionary(onProgress) {
  // Fondant reads a snapshot only into an empty database, and this stream fetches nothing until it is read.
  let downloadError;
  const pull = async (controller) => {
    try {
      controller.enqueue(await download(SNAPSHOT_FILE, onProgress));
      controller.close();
    } catch (error) {
      downloadError = new Error(`The download failed (${error.message}).`);
      controller.error(error);
    }
  };
  const snapshot = new Response(new ReadableStream({ pull }, { highWaterMark: 0 }));
  const session = await openSession({ database: DATABASE, path: EDITION, snapshot }).catch((error) => {
    throw downloadError ?? error;
  });
  return new Dictionary(session, (await session.getStorageInfo()).aliveDocumentsCount);
}

async function download(url, onProgress) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  const total = Number(response.headers.get('content-length'));
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, controller) {
      received += chunk.length;
      onProgress(received, total);
      controller.enqueue(chunk);
    },
  });
  const unpacked = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream('gzip'));
  return new Uint8Array(await new Response(unpacked).arrayBuffer());
}

class Dictionary {
  constructor(session, size) {
    this.session = session;
    this.size = size;
  }

  async search({ text, typos, filters, limit }) {
    const conditions = Object.entries(filters).map(([facet, value]) => `${facet} == ${value}`);
    const results = this.session.searchText(text, {
      typos: typos ? 'auto' : 0,
      filter: conditions.join(' AND ') || undefined,
      propertyWeights: { Entry: WEIGHTS },
      resultCountPerPage: limit,
      snippetCount: limit,
    });
    const [page, facets] = await Promise.all([results.getNextPage(), results.getFacets(Object.keys(FACETS))]);
    // Every entry has one part of speech.
    const count = facets.partOfSpeech.reduce((sum, facet) => sum + facet.count, 0);
    return { hits: page.map(toHit), count, facets };
  }

  /** By id, the words of the entries whose `parent` is that entry. */
  async relatedWords(ids) {
    if (ids.length === 0) return new Map();
    const results = this.session.search('', {
      filterDocumentIds: ids,
      resultCountPerPage: ids.length,
      joinSpec: {
        childPropertyExpression: 'parent',
        nestedSearchSpec: { rankingStrategy: 'documentScore', projections: { Entry: ['words'] } },
        maxJoinedResultCount: RELATED_COUNT,
      },
    });
    const firstWord = ({ document }) => document.properties.words[0];
    const page = await results.getNextPage();
    return new Map(page.map(({ document, joinedResults }) => [document.id, joinedResults.map(firstWord)]));
  }

  /** All entries as plain objects, a batch at a time. */
  async *batches() {
    const results = this.session.search('', { rankingStrategy: 'none', order: 'ascending', resultCountPerPage: 2000 });
    for (let page = await results.getNextPage(); page.length > 0; page = await results.getNextPage()) {
      yield page.map(({ document }) => ({ id: document.id, ...document.properties }));
    }
  }
}

function toHit(result) {
  const { id, properties } = result.document;
  return {
    id,
    ...properties,
    words: properties.words.map((_, index) => highlight(result, `words[${index}]`)),
    definition: highlight(result, 'definition'),
    examples: highlight(result, 'examples'),
  };
}
