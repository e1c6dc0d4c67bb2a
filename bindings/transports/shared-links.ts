import type { Link } from './link.js';

const linksByPath = new Map<string, Promise<Link>>();

/** Returns the retained link to the engine of `path`, and starts one if this thread has none. */
export async function shareLink(path: string, start: () => Promise<Link>): Promise<Link> {
  for (;;) {
    const known = linksByPath.get(path);
    if (!known) break;
    const link = await known.catch(() => undefined);
    if (link && !link.closing && !link.transport.isBroken) return link.retain();
    await link?.closing?.catch(() => {});
    if (linksByPath.get(path) === known) linksByPath.delete(path);
  }
  const started = start().then((link) => link.retain());
  linksByPath.set(path, started);
  return started;
}
