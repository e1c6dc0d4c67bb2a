// A Cloudflare worker. Its session opens at start-up, and its requests share it.
import { openSession } from 'fondant-search';
import { recipe, SCHEMA } from './flow.js';
import { expectTurkish } from './turkish.js';

const session = await openSession({ database: 'recipes' });
await session.setSchema({ schemas: [SCHEMA] });

async function answer({ put, path }) {
  if (path) return openSession({ database: 'recipes', path }).catch(({ code, message }) => ({ code, message }));
  await expectTurkish({ openSession });
  await session.put(Array.from({ length: 20_000 }, (_, i) => recipe(`${put}${i}`, `Crème ${put} number${i}`)));
  const copy = await openSession({ database: 'recipes', snapshot: new Response(await session.exportSnapshot()) });
  return copy.searchText('creme').getCount();
}

export default {
  fetch: async (request) => Response.json(await answer(await request.json())),
};
