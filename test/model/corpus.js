// The schema and the random documents of the model tests. Words need no folding, so the model only splits them.
import { qualifiedId } from 'fondant-search';

const prefixes = { type: 'string', indexing: 'prefixes' };
const exactTerms = { type: 'string', indexing: 'exactTerms' };
const repeated = { cardinality: 'repeated' };
const shared = {
  title: prefixes,
  tags: { ...prefixes, ...repeated, tokenizer: 'verbatim' },
  size: { type: 'long', indexing: 'range', ...repeated },
  price: { type: 'double', indexing: 'range' },
  colour: { type: 'string' },
};

export const SCHEMAS = [
  { schemaType: 'Article', properties: { ...shared, body: { ...prefixes, ...repeated } } },
  { schemaType: 'Memo', properties: { ...shared, body: { ...exactTerms, ...repeated } } },
  {
    schemaType: 'Comment',
    properties: { title: exactTerms, size: { type: 'long' }, parent: { type: 'string', joinable: 'qualifiedId' } },
  },
];
export const TYPES = SCHEMAS.map(({ schemaType }) => schemaType);
export const TEXT_PATHS = ['title', 'body', 'tags'];
export const NAMESPACES = ['home', 'work', 'rare'];
export const DATABASE = 'model';

const SYLLABLES = ['ka', 'lo', 'mi', 'ra', 'st', 'e', 'n', 'kal'];
const FOREIGN_SYLLABLES = ['до', 'ма', 'ш', 'λο', 'γα', '𐐨'];
const COLOURS = ['amber', 'blue', 'green', 'red', 'white'];

export class Corpus {
  constructor(random, { idCount, wordCount }) {
    this.random = random;
    this.idCount = idCount;
    const words = new Set();
    while (words.size < wordCount) {
      const syllables = random.chance(0.15) ? FOREIGN_SYLLABLES : SYLLABLES;
      words.add(random.list(1, 5, () => random.pick(syllables)).join(''));
    }
    this.words = [...words];
  }

  word() {
    return this.random.zipf(this.words);
  }

  compound() {
    return `${this.word()}_${this.word()}`;
  }

  text(mostWords) {
    return this.random.list(0, mostWords, () => (this.random.chance(0.03) ? this.compound() : this.word())).join(' ');
  }

  key() {
    return { namespace: this.random.zipf(NAMESPACES), id: `d${this.random.int(1, this.idCount)}` };
  }

  /** Now and then beyond what a double holds exactly. */
  long() {
    const small = BigInt(this.random.int(-20, 20));
    return this.random.chance(0.1) ? small + this.random.pick([2n ** 62n, -(2n ** 62n)]) : small;
  }

  double() {
    return this.random.int(-40, 40) / 4;
  }

  document() {
    const { random } = this;
    const schemaType = random.zipf(TYPES);
    const properties = schemaType === 'Comment' ? this.commentProperties() : this.articleProperties();
    for (const name of Object.keys(properties)) if (random.chance(0.1)) delete properties[name];
    const creationTimestampMillis = random.int(1, 50);
    return { ...this.key(), schemaType, score: random.int(0, 9), creationTimestampMillis, properties };
  }

  articleProperties() {
    const { random } = this;
    return {
      title: this.text(5),
      body: random.list(0, 3, () => this.text(random.chance(0.02) ? 200 : 10)),
      tags: random.list(0, 2, () => (random.chance(0.2) ? `Big ${this.word()}` : this.word())),
      size: random.list(0, 2, () => this.long()),
      price: this.double(),
      colour: random.zipf(COLOURS),
    };
  }

  commentProperties() {
    const namespace = this.random.zipf(NAMESPACES);
    const parent = qualifiedId('app', DATABASE, namespace, `d${this.random.int(1, Math.ceil(this.idCount / 5))}`);
    return { title: this.text(8), size: this.long(), parent };
  }
}
