// One owner for a directory, with nothing left locked when it is killed. Node has no `flock`, so the lock is a
// listening socket: the system closes it with its process, and a socket file without one refuses connections.
import * as fs from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { AppSearchError } from '../../wire/errors.js';
import { fileError } from './storage.js';

type Unlock = () => Promise<void>;

/** Two contenders may each see the other and both back off, so each tries again after a random wait. */
const ATTEMPTS = 5;
const MAX_WAIT_MS = 40;
/** Socket paths are cut at about a hundred bytes. */
const MAX_DIRECTORY_BYTES = 80;
const UNFINISHED = '.new';

export async function lockDirectory(root: string, mode: number): Promise<Unlock> {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const trying = process.platform === 'win32' ? tryPipe(root) : trySocket(join(root, 'lock'), mode);
    const unlock = await trying.catch((error) => {
      throw fileError(root, 'lock', error, error.code === 'ENOSPC');
    });
    if (unlock) return unlock;
    await new Promise((resolve) => setTimeout(resolve, Math.random() * MAX_WAIT_MS));
  }
  const advice = 'To share one index between processes, use fondant-search/platform';
  throw new AppSearchError('UNAVAILABLE', `${root} is in use by another process or thread. ${advice}`);
}

function listen(path: string): Promise<Server> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy()).unref();
    server.on('error', reject).listen({ path, exclusive: true }, () => resolve(server));
  });
}

function stop(server: Server): Promise<void> {
  return new Promise((resolve) => server.ref().close(() => resolve()));
}

async function tryPipe(root: string): Promise<Unlock | undefined> {
  const { createHash } = await import('node:crypto');
  try {
    const server = await listen(
      `\\\\.\\pipe\\fondant-${createHash('sha256').update(root.toLowerCase()).digest('hex')}`,
    );
    return () => stop(server);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    throw error;
  }
}

/** Listens under a name of its own, then looks for others that still answer. */
async function trySocket(directory: string, mode: number): Promise<Unlock | undefined> {
  fs.mkdirSync(directory, { recursive: true, mode });
  const name = Math.random().toString(36).slice(2, 12);
  const { path, release } = shortPathTo(directory, name);
  try {
    // Until it listens a socket refuses too, so it gets its real name only afterwards.
    const server = await listen(join(path, name + UNFINISHED));
    const unlock = (): Promise<void> => {
      fs.rmSync(join(directory, name), { force: true });
      return stop(server);
    };
    try {
      fs.chmodSync(join(directory, name + UNFINISHED), mode);
      fs.renameSync(join(directory, name + UNFINISHED), join(directory, name));
      if (await isAlone(path, name)) return unlock;
    } catch (error) {
      // Another contender took the unfinished socket for a dead one.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') await unlock().then(() => Promise.reject(error));
    }
    await unlock();
    return undefined;
  } finally {
    release();
  }
}

async function isAlone(directory: string, ownName: string): Promise<boolean> {
  for (const name of fs.readdirSync(directory)) {
    if (name === ownName) continue;
    if (!(await isDead(join(directory, name)))) return false;
    fs.rmSync(join(directory, name), { force: true });
  }
  return true;
}

/** Whether nothing listens on a socket file any more. */
export function isDead(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(false);
    });
    socket.on('error', ({ code }: NodeJS.ErrnoException) => {
      resolve(code === 'ECONNREFUSED' || code === 'ENOENT' || code === 'ENOTSOCK');
    });
  });
}

function shortPathTo(directory: string, name: string): { path: string; release(): void } {
  if (Buffer.byteLength(directory) <= MAX_DIRECTORY_BYTES) return { path: directory, release() {} };
  if (process.platform === 'linux') {
    const descriptor = fs.openSync(directory, 'r');
    return { path: `/proc/self/fd/${descriptor}`, release: () => fs.closeSync(descriptor) };
  }
  const link = `/tmp/fondant-${name}`;
  fs.symlinkSync(directory, link);
  return { path: link, release: () => fs.unlinkSync(link) };
}
