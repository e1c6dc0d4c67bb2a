// Hosts and clients for the tests. Each ends with its test.
import { generateKeyPairSync } from 'node:crypto';
import { join } from 'node:path';
import { certificateOf, connectGlobalSession, connectSession, startHost } from 'fondant-search/platform';
import { closedLater } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';

/** Prints "ready", and closes on SIGTERM. */
export const HOST_PROGRAM = `
  import { startHost } from 'fondant-search/platform';
  const host = await startHost(input);
  process.on('SIGTERM', () => host.close());
  console.log('ready');`;

export function placeIn(folder = temporaryFolder()) {
  return { path: join(folder, 'index'), socket: join(folder, 'socket') };
}

/** A host in this process. */
export async function hostHere(options = {}) {
  const place = { ...placeIn(), ...options };
  return { ...place, host: await closedLater(startHost(place)) };
}

export class App {
  constructor(packageName) {
    this.packageName = packageName;
    Object.assign(this, generateKeyPairSync('ed25519'));
  }

  get grant() {
    return { packageName: this.packageName, sha256Certificate: certificateOf(this.publicKey) };
  }

  credentials({ socket }) {
    return { socket, packageName: this.packageName, privateKey: this.privateKey };
  }

  session(place, database = 'notes') {
    return closedLater(connectSession({ ...this.credentials(place), database }));
  }

  globalSession(place) {
    return closedLater(connectGlobalSession(this.credentials(place)));
  }
}
