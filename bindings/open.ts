import { type AppSearchError, describe, invalidArgument } from '../wire/errors.js';
import type { Operation } from '../wire/messages/request.js';
import { checkOptions, requireString } from './options.js';
import { Channel } from './session/channel.js';
import { GlobalSession } from './session/global-session.js';
import { Session } from './session/session.js';
import type { AppSearchSession, GlobalSearchSession } from './session/types.js';
import { readSnapshot } from './snapshot-source.js';
import { Link } from './transports/link.js';
import { canonicalPath, startEngine } from './transports/runtime.js';
import { shareLink } from './transports/shared-links.js';

/** Which database to open, where it is kept and where its engine runs. */
export interface SessionOptions {
  database: string;
  /** The first part of a qualified id. Default: "app". */
  packageName?: string;
  /** A directory in Node, a folder of the origin's file system in a browser. Omitted: in memory. */
  path?: string;
  /** Default: "worker". "inline" runs the same engine on the calling thread. */
  thread?: 'worker' | 'inline';
  /**
   * For a page whose content security policy forbids `blob:` workers: the URL at which it serves the file
   * `fondant-search/worker`, or a function that starts a new `Worker` from that file. Node ignores it.
   */
  worker?: string | URL | (() => { terminate(): void });
  /** Fills an empty database from `exportSnapshot()`, without indexing again. Not read if it has ever held a document. */
  snapshot?: Uint8Array | URL | Response;
  /** Open what can be saved of a damaged database, and describe the rest in `recoveryReport`. */
  recover?: boolean;
  /**
   * The most WebAssembly memory that the index may use while this session is open. A put that would not fit gets
   * OUT_OF_SPACE. Default: 3.5 GiB.
   */
  maxMemoryBytes?: number;
  /**
   * Opens a `path` without writing to it or owning it: a read-only folder, or many processes on one built index. The
   * session sees the database as it was on opening, and its writes get DENIED.
   */
  readOnly?: boolean;
  /** Hears failures of work that no call waits for, such as a merge or a checkpoint. No write is lost by one. */
  onError?(error: AppSearchError): void;
}

/** Which databases to read across, and where their engine runs. */
export type GlobalSessionOptions = Pick<SessionOptions, 'packageName' | 'thread' | 'worker' | 'readOnly'> & {
  path: string;
};

const DEFAULT_PACKAGE = 'app';
const ENGINE_OPTIONS = {
  packageName: 'string',
  path: 'string',
  thread: 'string',
  worker: 'any',
  readOnly: 'boolean',
} as const;

/** Opens a database: AppSearch's LocalStorage. Sessions of one thread on one `path` share one engine. */
export async function openSession(options: SessionOptions): Promise<AppSearchSession> {
  const own = {
    database: 'string',
    snapshot: 'any',
    recover: 'boolean',
    maxMemoryBytes: 'number',
    onError: 'function',
  } as const;
  checkOptions(options, { ...ENGINE_OPTIONS, ...own });
  const { packageName = DEFAULT_PACKAGE, path, snapshot, recover, maxMemoryBytes, onError } = options;
  const database = requireString('database', options.database);
  if (options.readOnly && (snapshot !== undefined || recover)) {
    throw invalidArgument('readOnly cannot go with snapshot or recover, which write to the path');
  }
  const channel = new Channel(await connect(options), packageName, database, onError);
  return startSession(channel, { recover, maxMemoryBytes }, snapshot, path === undefined);
}

/** Reads across all databases that a package keeps under `path`. */
export async function openGlobalSession(options: GlobalSessionOptions): Promise<GlobalSearchSession> {
  checkOptions(options, ENGINE_OPTIONS);
  requireString('path', options.path);
  const { packageName = DEFAULT_PACKAGE } = options;
  return new GlobalSession(new Channel(await connect(options), packageName));
}

/** @internal Opens the channel's database, or gives the channel up. */
export async function startSession(
  channel: Channel,
  open: Operation<'open'>,
  snapshot?: SessionOptions['snapshot'],
  isNew = false,
): Promise<AppSearchSession> {
  try {
    const fill = async (source: NonNullable<typeof snapshot>): Promise<unknown> =>
      channel.read({ open: { snapshot: await readSnapshot(source) } });
    // A new database is sure to need its snapshot, which is then read while the engine starts.
    const [{ recovery, count }] = await Promise.all([
      channel.read({ open }),
      isNew && snapshot !== undefined && fill(snapshot),
    ]);
    if (!isNew && snapshot !== undefined && !count) await fill(snapshot);
    return new Session(channel, recovery);
  } catch (error) {
    await channel.close().catch(() => {});
    throw error;
  }
}

async function connect(options: Omit<SessionOptions, 'database'>): Promise<Link> {
  const { path, thread = 'worker', worker, readOnly: isReadOnly } = options;
  if (thread !== 'worker' && thread !== 'inline') {
    throw invalidArgument(`thread must be "worker" or "inline", not ${describe(thread)}`);
  }
  if (!['undefined', 'string', 'function'].includes(typeof worker) && !(worker instanceof URL)) {
    throw invalidArgument(`worker must be a URL, a string or a function, not ${describe(worker)}`);
  }
  if (path === '') throw invalidArgument('path must not be empty; leave it out to work in memory');
  if (isReadOnly && path === undefined) throw invalidArgument('readOnly needs a path');
  const canonical = path === undefined ? undefined : canonicalPath(path, isReadOnly);
  const start = (): Promise<Link> =>
    Link.start((onEvent) => startEngine({ path: canonical, isReadOnly, thread, worker }, onEvent));
  // A read-only session has an engine of its own, so that it starts from the database as it is now.
  return canonical === undefined || isReadOnly ? (await start()).retain() : shareLink(canonical, start);
}
