// A Cloudflare worker whose bundler has taken the main entry for browsers.
import { openSession } from 'fondant-search';

export default {
  fetch: () => openSession({ database: 'recipes' }).catch(({ code, message }) => Response.json({ code, message })),
};
