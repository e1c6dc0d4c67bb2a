// Sockets as signs of life: the system closes one with its process, and its file then refuses connections.
import * as fs from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';

/** Socket addresses are cut at about a hundred bytes. */
const MAX_FOLDER_BYTES = 80;

/** Resolves with a way to stop. Node removes the file then, and also when the thread ends. */
export function listenAt(path: string): Promise<() => Promise<void>> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy()).unref();
    const stop = (): Promise<void> => new Promise((stopped) => server.ref().close(() => stopped()));
    server.on('error', reject).listen({ path, exclusive: true }, () => resolve(stop));
  });
}

/** On Linux this means that nothing listens. Other systems also refuse for a listener whose backlog is full. */
export function refusesConnections(path: string): Promise<boolean> {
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

/** Gives `use` a spelling of an open folder that leaves room in a socket address. */
export async function withShortPath<T>(
  folder: string,
  descriptor: number,
  use: (path: string) => Promise<T>,
): Promise<T> {
  if (Buffer.byteLength(folder) <= MAX_FOLDER_BYTES) return use(folder);
  if (process.platform === 'linux') return use(`/proc/self/fd/${descriptor}`);
  const temporary = fs.mkdtempSync('/tmp/fondant-');
  try {
    fs.symlinkSync(folder, join(temporary, 'link'));
    return await use(join(temporary, 'link'));
  } finally {
    fs.rmSync(temporary, { recursive: true });
  }
}
