import { createPublicKey, type KeyObject } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type HostLimits, startHost } from '../../bindings/platform/index.js';
import { CommandError, causeOf } from '../errors.js';
import { print, printable } from '../output/terminal.js';

export interface ServeOptions extends Partial<HostLimits> {
  path: string;
  socket: string;
  systemKey?: string[];
}

const SIGNALS = ['SIGINT', 'SIGTERM'];

export async function serve({ path, socket, systemKey = [], ...limits }: ServeOptions): Promise<void> {
  const systemKeys = systemKey.map(readKey);
  // Listening starts first, so that a signal during the start also ends in an orderly close.
  const stopped = new Promise((resolve) => {
    for (const signal of SIGNALS) process.once(signal, resolve);
  });
  const host = await startHost({ path, socket, limits, systemKeys });
  print(printable(`Listening on ${socket}, with the databases in ${path}`));
  await stopped;
  await host.close();
}

function readKey(certificateOrFile: string): KeyObject | string {
  if (/^[0-9a-f]{64}$/i.test(certificateOrFile)) return certificateOrFile;
  try {
    return createPublicKey(readFileSync(certificateOrFile));
  } catch (error) {
    const expected = '--system-key takes a PEM file or a certificate of 64 hexadecimal digits';
    throw new CommandError(`Cannot read the key ${certificateOrFile}: ${causeOf(error)}. ${expected}`);
  }
}
