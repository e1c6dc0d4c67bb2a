// The generated documents of the cliffs suite.
import {
  type AppSearchSession,
  type DocumentInit,
  openSession,
  type PropertyConfig,
  type SetSchemaRequest,
} from '../../dist/node/index.js';
import { Random } from '../../test/support/random.js';
import type { BuildOptions } from '../engines/types.js';

export const TEXT: PropertyConfig = { type: 'string', indexing: 'prefixes' };

const SCHEMAS: SetSchemaRequest['schemas'] = [
  {
    schemaType: 'Item',
    properties: { text: TEXT, number: { type: 'long', indexing: 'range' }, name: { type: 'string' } },
  },
];
const VOCABULARY_SIZE = 50_000;
/** Each about as often as in English. */
const LETTERS = [...'eeeeetttaaaoooiiinnnsssrrhhllddcumfpgwybvkxjqz'];

export function list<Item>(length: number, make: (at: number) => Item): Item[] {
  return Array.from({ length }, (_, at) => make(at));
}

export function item(
  id: number | string,
  properties: DocumentInit['properties'],
  more?: Partial<DocumentInit>,
): DocumentInit {
  return { schemaType: 'Item', id: String(id), properties, ...more };
}

export class Words {
  readonly random = new Random(9);
  /** From the commonest. */
  readonly ranked = list(VOCABULARY_SIZE, () => this.random.list(3, 10, () => this.random.pick(LETTERS)).join(''));

  /** A word comes up in inverse proportion to its rank. */
  text(count: number): string {
    return list(count, () => this.ranked[Math.floor(VOCABULARY_SIZE ** this.random.next()) - 1]).join(' ');
  }

  /** Hardly any two are the same. */
  name(): string {
    return `${this.random.pick(this.ranked)} ${this.random.pick(this.ranked)}`;
  }
}

export function reopen(options: BuildOptions): Promise<AppSearchSession> {
  return openSession({ database: 'cliffs', thread: 'inline', ...options });
}

export async function create(
  documents: DocumentInit[],
  options: BuildOptions = {},
  schemas = SCHEMAS,
): Promise<AppSearchSession> {
  const session = await reopen(options);
  await session.setSchema({ schemas });
  (await session.put(documents)).checkSuccess();
  return session;
}
