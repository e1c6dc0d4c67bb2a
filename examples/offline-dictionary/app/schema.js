// What the build, the page and the comparison agree on.

/** A browser keeps what it has stored, so a change of the entries needs a new name. */
export const EDITION = 'wordnet-2';
export const DATABASE = 'dictionary';
export const SNAPSHOT_FILE = `${EDITION}.snapshot`;

export const Entry = {
  schemaType: 'Entry',
  properties: {
    /** Each name is a value of its own, so that one which is the whole query comes first. */
    words: { type: 'string', cardinality: 'repeated', indexing: 'prefixes' },
    definition: { type: 'string', indexing: 'prefixes' },
    examples: { type: 'string', indexing: 'prefixes' },
    partOfSpeech: { type: 'long', indexing: 'range' },
    topic: { type: 'long', indexing: 'range' },
    /** The entry that this one is a kind of, or close to. Joining on it finds an entry's related words. */
    parent: { type: 'string', joinable: 'qualifiedId' },
    parentWord: { type: 'string' },
  },
};

export const WEIGHTS = { words: 6, definition: 1, examples: 0.3 };

/** The topic of each of WordNet's 45 categories, in their order. */
export const TOPIC_OF_CATEGORY = `qualities, relations, manner, general, actions, animals, artifacts, qualities, body,
  thought, communication, events, feelings, food, groups, places, motives, nature, people, phenomena, plants, possession,
  processes, quantities, relations, shapes, states, substances, time, body, change, thought, communication, competition,
  food, contact, creation, feelings, motion, perception, possession, society, states, weather, qualities`.split(/,\s+/);

/** An entry stores the position of its value in these lists. */
export const FACETS = {
  partOfSpeech: ['noun', 'verb', 'adjective', 'adverb'],
  topic: [...new Set(TOPIC_OF_CATEGORY)],
};
