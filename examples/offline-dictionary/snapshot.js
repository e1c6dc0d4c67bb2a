// Indexes WordNet once, at build time, so that no visitor has to.
import { openSession, qualifiedId } from 'fondant-search';
import { scoresOf } from '../wordnet/scores.js';
import { readWordNet } from '../wordnet/wordnet.js';
import { DATABASE, Entry, FACETS, TOPIC_OF_CATEGORY } from './app/schema.js';

/** WordNet's pointers for "a kind of", "an instance of", "similar to" and "derived from". */
const PARENT_POINTERS = ['@', '@i', '&', '\\'];

function* documents() {
  const entries = new Map(readWordNet().map((entry) => [entry.id, entry]));
  const scores = scoresOf([...entries.values()]);
  for (const { id, words, gloss, partOfSpeech, category, pointers } of entries.values()) {
    const parent = entries.get(pointers.find(({ symbol }) => PARENT_POINTERS.includes(symbol))?.id);
    const [, definition, examples] = /^(.*?)(?:[;:] (".*))?$/.exec(gloss);
    const properties = {
      words: words.split(', '),
      definition,
      examples,
      partOfSpeech: FACETS.partOfSpeech.findIndex((name) => name.startsWith(partOfSpeech)),
      topic: FACETS.topic.indexOf(TOPIC_OF_CATEGORY[category]),
      parent: parent && qualifiedId('app', DATABASE, 'default', parent.id),
      parentWord: parent?.words.split(', ')[0],
    };
    // The score orders the senses of a word, and related words.
    yield { schemaType: Entry.schemaType, id, score: scores.get(id), properties };
  }
}

export async function buildSnapshot() {
  const session = await openSession({ database: DATABASE });
  try {
    await session.setSchema({ schemas: [Entry] });
    (await session.put(documents())).checkSuccess();
    return await session.exportSnapshot();
  } finally {
    await session.close();
  }
}
