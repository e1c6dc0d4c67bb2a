// AppSearch's PlatformStorage: one engine, offered to the processes of one machine on a socket file.
import * as fs from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { AppSearchError, invalidArgument } from '../../wire/errors.js';
import { namesOfFolders } from '../../wire/folders.js';
import { isForbidden, isOutOfSpace, isUnsupported } from '../../wire/node-errors.js';
import { after } from '../../wire/node-timer.js';
import type { HostLimits } from '../../wire/protocols/platform.js';
import { Engine } from '../engine/engine.js';
import { openNodeStorage } from '../storage/node.js';
import { attempt } from '../storage/node-file.js';
import { lockPath, type Unlock } from '../storage/node-lock.js';
import { atExit } from '../storage/node-process.js';
import { refusesConnections } from '../storage/node-socket.js';
import { fileError } from '../storage/storage.js';
import { type Account, Peer, type PeerHost } from './peer.js';
import { claimPackage } from './registry.js';

/** How long a closing host waits for clients to take their last answers. */
const FAREWELL_MS = 1000;

export interface HostSettings {
  path: string;
  /** From `socketAddress`. */
  address: string;
  limits: HostLimits;
  systemCertificates: Set<string>;
  stallTimeoutMillis: number;
}

export class PlatformHost implements PeerHost {
  readonly engine: Engine;
  readonly maxRequestsInFlight: number;
  readonly stallTimeoutMillis: number;
  private readonly settings: HostSettings;
  private readonly server = createServer((socket) => this.accept(socket));
  private readonly peers = new Map<Socket, Peer>();
  private readonly accounts = new Map<string, Account>();
  private releaseAddress: Unlock | undefined;
  private closing: Promise<void> | undefined;

  private constructor(engine: Engine, settings: HostSettings) {
    this.engine = engine;
    this.settings = settings;
    this.maxRequestsInFlight = settings.limits.maxRequestsInFlight;
    this.stallTimeoutMillis = settings.stallTimeoutMillis;
  }

  static async start(settings: HostSettings): Promise<PlatformHost> {
    const path = attempt(settings.path, 'create', () => {
      fs.mkdirSync(settings.path, { recursive: true, mode: 0o700 });
      return fs.realpathSync.native(settings.path);
    });
    const host = new PlatformHost(await Engine.start(await openNodeStorage(path, true)), { ...settings, path });
    try {
      attempt(path, 'protect', () => makePrivate(path));
      // The limit on databases counts the stored ones too.
      await host.engine.whenListed();
      host.releaseAddress = await reserve(settings.address);
      await listen(host.server, settings.address);
      return host;
    } catch (error) {
      await host.close();
      throw error;
    }
  }

  admit(packageName: string, certificate: string): Account {
    const { path, limits, systemCertificates } = this.settings;
    claimPackage(path, packageName, certificate);
    const known = this.accounts.get(packageName);
    if (known?.identity.certificate === certificate) return known;
    const identity = { packageName, certificate, isSystem: systemCertificates.has(certificate), quota: limits };
    const account = { identity, requestsInFlight: 0 };
    this.accounts.set(packageName, account);
    return account;
  }

  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private accept(socket: Socket): void {
    this.peers.set(socket, new Peer(socket, this));
    socket.on('close', () => this.peers.delete(socket));
  }

  private async shutDown(): Promise<void> {
    const stopped = new Promise((resolve) => this.server.close(resolve));
    await Promise.all([...this.peers.values()].map((peer) => peer.finish()));
    for (const socket of this.peers.keys()) socket.destroySoon();
    const cancelDeadline = after(FAREWELL_MS, () => {
      for (const socket of this.peers.keys()) socket.destroy();
    });
    const [failures] = await Promise.all([this.engine.close(), stopped]);
    cancelDeadline();
    await this.releaseAddress?.();
    if (failures.length > 0) throw failures[0];
  }
}

/** Covers what local sessions stored earlier. A directory that also holds other things keeps its own mode. */
function makePrivate(root: string): void {
  const names = fs.readdirSync(root);
  const own = names.filter((name) => name === 'lock' || namesOfFolders('package', [name]).length > 0);
  for (const name of own) restrict(join(root, name), 0o700);
  const { mode, uid } = fs.statSync(root);
  const isSticky = (mode & 0o1000) !== 0;
  if (own.length === names.length && !isSticky && uid === process.getuid?.()) restrict(root, 0o700);
}

/** Does nothing on a file system without modes. Some of those refuse even the file's owner. */
function restrict(path: string, mode: number): void {
  try {
    fs.chmodSync(path, mode);
  } catch (error) {
    const hasNoModes = isUnsupported(error) || (isForbidden(error) && fs.statSync(path).uid === process.getuid?.());
    if (!hasNoModes) throw error;
  }
}

/** Where a suspended host refuses connections as a dead one does, a lock beside the socket tells them apart. */
async function reserve(address: string): Promise<Unlock | undefined> {
  if (process.platform === 'linux' || process.platform === 'win32') return undefined;
  return lockPath(address, `${address}.lock`, 0o700).catch((error: AppSearchError) => {
    throw error.code === 'UNAVAILABLE' ? inUse(address) : error;
  });
}

async function listen(server: Server, address: string): Promise<void> {
  const isFile = process.platform !== 'win32';
  if (isFile) await clearStaleSocket(address);
  await new Promise<void>((resolve, reject) => {
    // The listener stays, since failing to accept one client is no reason to stop serving the others.
    server.on('error', (error: NodeJS.ErrnoException) =>
      reject(
        error.code === 'EADDRINUSE' ? inUse(address) : fileError(address, 'listen on', error, isOutOfSpace(error)),
      ),
    );
    server.listen({ path: address, exclusive: true }, resolve);
  });
  if (!isFile) return;
  // Closing removes the file at once, which `process.exit()` would not.
  const cancelAtExit = atExit(() => server.close());
  server.on('close', cancelAtExit);
  attempt(address, 'protect', () => restrict(address, 0o600));
}

/** A killed host leaves its socket file behind. Nothing else is ever removed. */
async function clearStaleSocket(path: string): Promise<void> {
  const found = attempt(path, 'listen on', () => {
    fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    return fs.lstatSync(path, { throwIfNoEntry: false });
  });
  if (!found) return;
  if (!found.isSocket()) throw invalidArgument(`Cannot listen on ${path}: it exists and is not a socket`);
  if (!(await refusesConnections(path))) throw inUse(path);
  attempt(path, 'remove', () => {
    // Another host may have taken its place during the wait.
    if (fs.lstatSync(path, { throwIfNoEntry: false })?.ctimeMs === found.ctimeMs) fs.unlinkSync(path);
  });
}

function inUse(address: string): AppSearchError {
  return new AppSearchError('UNAVAILABLE', `Cannot listen on ${address}: another host is listening there`);
}
