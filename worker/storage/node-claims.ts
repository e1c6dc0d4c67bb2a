// The entries of a lock's folder. Each contender makes one, which tells the others how to see whether it still lives:
//
//   owner-flock-FOLDER-PROCESS-XXXXXX/   It holds the folder's flock.
//   xxxxxxxxxx                           It listens on this socket. Version 0.1 knows only this kind.
//   owner-plain-FOLDER-PROCESS-XXXXXX/   It could do neither, but keeps the folder open.
//
// FOLDER is the device and inode, by which a claim is void in a copy. PROCESS is the namespace of the pid, the pid and
// the descriptor. These claims are empty folders because version 0.1 removes any file that it finds, and stops at a
// folder.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { systemCode } from '../../wire/node-errors.js';
import { randomInteger } from '../../wire/random.js';
import { listenAt, refusesConnections, withShortPath } from './node-socket.js';

/** The lock's folder, as one contender has it open. */
export interface LockFolder {
  path: string;
  descriptor: number;
  hasFlock: boolean;
}

export interface Claim {
  path: string;
  /** Ends what it holds besides its entry. */
  stop?(): Promise<void>;
}

/** `foreign` entries are no claims. An `unknown` one was made where this process cannot look. */
type Verdict = 'alive' | 'dead' | 'unknown' | 'foreign';

const FOLDER_CLAIM = /^owner-(flock|plain)-(\d+\.\d+)-(\d+|unknown)\.(\d+)\.(\d+)-\w+$/;
const SOCKET_CLAIM = /^[0-9a-z]{1,10}(\.new)?$/;
/** Version 0.1 can draw a shorter name for its socket, but such a name may as well be another program's. */
const MIN_OWN_SOCKET_NAME = 9;

export function claimByFolder(folder: LockFolder): Claim {
  const kind = folder.hasFlock ? 'flock' : 'plain';
  const maker = `${pidNamespace()}.${process.pid}.${folder.descriptor}`;
  return { path: fs.mkdtempSync(join(folder.path, `owner-${kind}-${identityOf(folder.descriptor)}-${maker}-`)) };
}

export async function claimBySocket(folder: LockFolder): Promise<Claim> {
  const name = randomInteger().toString(36).padStart(10, '0').slice(-10);
  try {
    const stop = await withShortPath(folder.path, folder.descriptor, (short) => listenAt(join(short, name)));
    return { path: join(folder.path, name), stop };
  } catch (error) {
    // Some file systems make the file before they refuse.
    if (systemCode(error) !== 'EADDRINUSE') removeClaim(join(folder.path, name));
    throw error;
  }
}

/** A claim that stays is harmless, since it is judged again. One that has gained contents is not only ours. */
export function removeClaim(path: string): void {
  try {
    if (fs.lstatSync(path).isDirectory()) fs.rmdirSync(path);
    else fs.unlinkSync(path);
  } catch {}
}

export async function judge(name: string, folder: LockFolder): Promise<Verdict> {
  const entry = fs.lstatSync(join(folder.path, name), { throwIfNoEntry: false });
  if (entry?.isSocket() && SOCKET_CLAIM.test(name)) {
    const refuses = (short: string): Promise<boolean> => refusesConnections(join(short, name));
    if (!(await withShortPath(folder.path, folder.descriptor, refuses))) return 'alive';
    return name.length >= MIN_OWN_SOCKET_NAME ? 'dead' : 'foreign';
  }
  const match = entry?.isDirectory() && FOLDER_CLAIM.exec(name);
  if (!match) return 'foreign';
  const [, kind, identity, namespace, pid, descriptor] = match;
  if (identity !== identityOf(folder.descriptor) || (kind === 'flock' && folder.hasFlock)) return 'dead';
  if (namespace === 'unknown' || namespace !== pidNamespace()) return 'unknown';
  return keepsOpen(Number(pid), Number(descriptor), folder) ? 'alive' : 'dead';
}

/** A pid alone would mislead after a thread has ended, or once the number is given to another process. */
function keepsOpen(pid: number, descriptor: number, folder: LockFolder): boolean {
  try {
    const identity = identityOf(folder.descriptor);
    if (pid === process.pid) return descriptor !== folder.descriptor && identityOf(descriptor) === identity;
    process.kill(pid, 0);
    return !fs.existsSync('/proc/self/fd') || identityOf(`/proc/${pid}/fd/${descriptor}`) === identity;
  } catch (error) {
    return !['EBADF', 'ESRCH', 'ENOENT'].includes(systemCode(error));
  }
}

function identityOf(file: number | string): string {
  const options = { bigint: true } as const;
  const { dev, ino } = typeof file === 'number' ? fs.fstatSync(file, options) : fs.statSync(file, options);
  return `${BigInt.asUintN(64, dev)}.${BigInt.asUintN(64, ino)}`;
}

/** A pid means something only to the processes of its own container. */
function pidNamespace(): string {
  try {
    const isOwnProc = fs.readlinkSync('/proc/self') === String(process.pid);
    return isOwnProc ? fs.readlinkSync('/proc/self/ns/pid').replace(/\D/g, '') : 'unknown';
  } catch {
    return process.platform === 'linux' ? 'unknown' : '0';
  }
}
