// A Cloudflare worker whose bundler knows no export condition of that runtime.
import core from 'fondant-search/core.wasm';
import { openSession, useCoreModule } from 'fondant-search/inline';

export default {
  async fetch(request) {
    if ((await request.json()).hasModule) useCoreModule(core);
    const session = await openSession({ database: 'recipes' }).catch((error) => error);
    return Response.json(session.message ?? (await session.search('').getCount()));
  },
};
