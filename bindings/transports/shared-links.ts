// The links that a thread's sessions share, whichever copy of the package opened them.
import build from 'fondant:build';
import { sharedByCopies } from '../../wire/copies.js';
import type { Link } from './link.js';

/** All that one release may ask of another, so this never changes. */
interface Release {
  isUsing(key: string): Promise<boolean>;
}

class SharedLinks implements Release {
  private readonly links = new Map<string, Promise<Link>>();

  async share(key: string, start: () => Promise<Link>): Promise<Link> {
    for (let known = this.links.get(key); known; known = this.links.get(key)) {
      const link = await known.catch(() => undefined);
      if (link && isUsable(link)) return link.retain();
      await link?.closing?.catch(() => {});
      if (this.links.get(key) === known) this.links.delete(key);
    }
    const started = start().then((link) => link.retain());
    this.links.set(key, started);
    return started;
  }

  async isUsing(key: string): Promise<boolean> {
    const link = await this.links.get(key)?.catch(() => undefined);
    await link?.closing?.catch(() => {});
    return link !== undefined && isUsable(link);
  }
}

function isUsable(link: Link): boolean {
  return !link.closing && !link.transport.isBroken;
}

const releasesByBuild = (): Map<string, Release> => sharedByCopies('releases', () => new Map());

/** Returns the retained link to the engine that `key` names, and starts one if this thread has none. */
export function shareLink(key: string, start: () => Promise<Link>): Promise<Link> {
  const releases = releasesByBuild();
  if (!releases.has(build)) releases.set(build, new SharedLinks());
  return (releases.get(build) as SharedLinks).share(key, start);
}

export async function isUsedByAnotherRelease(key: string): Promise<boolean> {
  const others = [...releasesByBuild()].filter(([other]) => other !== build);
  return (await Promise.all(others.map(([, release]) => release.isUsing(key)))).includes(true);
}
