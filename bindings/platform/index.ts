// The entry `fondant-search/platform`: one index for the processes of a machine. Node only.
import type { KeyObject } from 'node:crypto';
import { describe, invalidArgument, quote } from '../../wire/errors.js';
import { MAX_NAME_BYTES } from '../../wire/limits.js';
import { certificateOf, type HostLimits, publicKeyBytes, socketAddress } from '../../wire/protocols/platform.js';
import { type SessionOptions, startSession } from '../open.js';
import { checkOptions, requireString } from '../options.js';
import { Channel } from '../session/channel.js';
import { GlobalSession } from '../session/global-session.js';
import type { AppSearchSession, GlobalSearchSession } from '../session/types.js';
import { startInlineHost } from '../transports/inline.js';
import { Link } from '../transports/link.js';
import { shareLink } from '../transports/shared-links.js';
import { SocketTransport } from './transport.js';

export { AppSearchError } from '../../wire/errors.js';
export { certificateOf, type HostLimits };

/** Where a host keeps its index and listens, and what it allows. */
export interface HostOptions {
  /** A directory, which the host owns until it is closed. */
  path: string;
  /** The path of a Unix socket, or on Windows the name of a pipe. Never a port. */
  socket: string;
  /** For each package. `Infinity` lifts a limit. */
  limits?: Partial<HostLimits>;
  /** Keys, or their certificates, that see all types with `displayedBySystem` and may report system usage. */
  systemKeys?: (KeyObject | string)[];
  /** How long a client may take to prove its key, stop within a frame, or leave answers unread. Default: 30,000. */
  stallTimeoutMillis?: number;
}

/** A running host. */
export interface Host {
  /** Answers the calls under way, flushes every database and removes the socket. */
  close(): Promise<void>;
}

/** Which host to reach, and as whom. */
export interface ConnectOptions {
  /** As given to the host. */
  socket: string;
  /** Belongs to the first key that uses it. */
  packageName: string;
  /** An Ed25519 key. It never leaves this process. */
  privateKey: KeyObject;
}

const DEFAULT_LIMITS: HostLimits = {
  maxDocuments: 1_000_000,
  maxDocumentBytes: 1 << 20,
  maxRequestsInFlight: 1024,
  maxDatabases: 100,
};
const DEFAULT_STALL_TIMEOUT_MS = 30_000;
/** Node's timers hold no more. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
const CONNECT_OPTIONS = { socket: 'string', packageName: 'string', privateKey: 'any' } as const;

/** Starts a host on the calling thread. It keeps the program running until it is closed. */
export async function startHost(options: HostOptions): Promise<Host> {
  const known = { path: 'string', socket: 'string', limits: 'any', systemKeys: 'any' } as const;
  checkOptions(options, { ...known, stallTimeoutMillis: 'number' });
  const { limits = {}, systemKeys = [], stallTimeoutMillis = DEFAULT_STALL_TIMEOUT_MS } = options;
  if (requireString('path', options.path) === '') throw invalidArgument('path must not be empty');
  if (!Array.isArray(systemKeys)) throw invalidArgument('systemKeys must be an array of keys or certificates');
  const host = await startInlineHost({
    path: options.path,
    address: socketAddress(requireString('socket', options.socket)),
    limits: completeLimits(limits),
    systemCertificates: new Set(systemKeys.map(systemCertificate)),
    stallTimeoutMillis: Math.min(requireCount('stallTimeoutMillis', stallTimeoutMillis), MAX_TIMEOUT_MS),
  });
  return { close: () => host.close() };
}

/** Opens one of a package's databases in a host: AppSearch's PlatformStorage. It has the API of a local session. */
export async function connectSession(
  options: ConnectOptions & Pick<SessionOptions, 'database' | 'onError'>,
): Promise<AppSearchSession> {
  checkOptions(options, { ...CONNECT_OPTIONS, database: 'string', onError: 'function' });
  const { packageName, onError } = options;
  const database = requireString('database', options.database);
  return startSession(new Channel(await connect(options), packageName, database, onError), {});
}

/** Reads across the package's own databases in a host, and what other packages share with it. */
export async function connectGlobalSession(options: ConnectOptions): Promise<GlobalSearchSession> {
  checkOptions(options, CONNECT_OPTIONS);
  const { packageName } = options;
  const link = await connect(options);
  const channel = new Channel(link, packageName);
  try {
    await channel.read({ open: {} });
    return new GlobalSession(channel);
  } catch (error) {
    await link.release();
    throw error;
  }
}

/** The sessions that one thread has as one package share a connection. */
function connect({ socket, packageName, privateKey }: ConnectOptions): Promise<Link> {
  const address = socketAddress(requireString('socket', socket));
  // The host checks names too, but hangs up on a proof that is too long to read.
  if (Buffer.byteLength(requireString('packageName', packageName)) > MAX_NAME_BYTES) {
    throw invalidArgument(`The packageName ${quote(packageName)} is longer than the limit of ${MAX_NAME_BYTES} bytes`);
  }
  publicKeyBytes(privateKey, 'privateKey');
  if (privateKey.type !== 'private') throw invalidArgument('privateKey must be a private key, not a public one');
  return shareLink(JSON.stringify([address, packageName, certificateOf(privateKey)]), () =>
    Link.start(async (onEvent) => new SocketTransport({ address, packageName, privateKey }, onEvent)),
  );
}

function completeLimits(given: Partial<HostLimits>): HostLimits {
  const names = Object.keys(DEFAULT_LIMITS) as (keyof HostLimits)[];
  checkOptions(given, Object.fromEntries(names.map((name) => [name, 'number'])));
  const limits = { ...DEFAULT_LIMITS };
  for (const name of names) limits[name] = requireCount(`limits.${name}`, given[name] ?? limits[name]);
  return limits;
}

function requireCount(name: string, value: number): number {
  if (value >= 1 && (Number.isInteger(value) || value === Infinity)) return value;
  throw invalidArgument(`${name} must be a whole number of 1 or more, not ${describe(value)}`);
}

function systemCertificate(key: KeyObject | string): string {
  if (typeof key !== 'string') return certificateOf(key);
  if (/^[0-9a-f]{64}$/i.test(key)) return key.toLowerCase();
  throw invalidArgument('A string in systemKeys must be a certificate: 64 hexadecimal digits, from certificateOf()');
}
