// A language that is not among the built-in nine.
import { find, recipe } from './flow.js';

export async function expectTurkish({ openSession }, options) {
  const session = await openSession({ database: 'turkish', ...options });
  const properties = { title: { type: 'string', indexing: 'prefixes', language: 'tr' } };
  await session.setSchema({ schemas: [{ schemaType: 'Recipe', properties }] });
  await session.put([recipe('soup', 'Çorba')]);
  const found = await find(session, 'çorbalar');
  await session.close();
  if (found.length !== 1) throw new Error('Turkish is not stemmed');
}
