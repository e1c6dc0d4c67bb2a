// One owner for a directory, with nothing left locked when it is killed. A contender takes the flock of the lock's
// folder if it can, makes a claim there, and only then looks at the other claims. So of any two, at least one sees the
// other, whatever each of them is able to do.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { AppSearchError } from '../../wire/errors.js';
import { isOutOfSpace, systemCode } from '../../wire/node-errors.js';
import { randomInteger } from '../../wire/random.js';
import { type Claim, claimByFolder, claimBySocket, judge, type LockFolder, removeClaim } from './node-claims.js';
import { flock } from './node-flock.js';
import { atExit, sleep } from './node-process.js';
import { listenAt } from './node-socket.js';
import { fileError } from './storage.js';

export type Unlock = () => Promise<void>;

interface Refusal {
  advice: string;
}

/** Two contenders may each see the other and both back off, so each tries again after a random wait. */
const ATTEMPTS = 5;
const MAX_WAIT_MS = 40;
const TAKEN: Refusal = { advice: 'To share one index between processes, use fondant-search/platform' };

/** Takes the lock that stands for `path`, and keeps it in `folder`. */
export async function lockPath(path: string, folder: string, mode: number): Promise<Unlock> {
  for (let attempt = 1; ; attempt++) {
    const outcome = await (process.platform === 'win32' ? tryPipe(path) : tryFolder(folder, mode)).catch((error) => {
      throw fileError(path, 'lock', error, isOutOfSpace(error));
    });
    if (typeof outcome === 'function') return outcome;
    if (attempt === ATTEMPTS) {
      throw new AppSearchError('UNAVAILABLE', `${path} is in use by another process or thread. ${outcome.advice}`);
    }
    await sleep(1 + (randomInteger() % MAX_WAIT_MS));
  }
}

async function tryPipe(path: string): Promise<Unlock | Refusal> {
  // A static import would slow every worker's start, a worker cannot `import()`, and jsdom's `crypto` has no `subtle`.
  const { subtle } = process.getBuiltinModule?.('node:crypto') ?? crypto;
  const hash = Buffer.from(await subtle.digest('SHA-256', Buffer.from(path.toLowerCase()))).toString('hex');
  try {
    return await listenAt(`\\\\.\\pipe\\fondant-${hash}`);
  } catch (error) {
    if (systemCode(error) === 'EADDRINUSE') return TAKEN;
    throw error;
  }
}

async function tryFolder(path: string, mode: number): Promise<Unlock | Refusal> {
  fs.mkdirSync(path, { recursive: true, mode });
  const lock = flock(path);
  if (lock === 'held') return TAKEN;
  const undoSteps: (() => unknown)[] = lock === 'unavailable' ? [] : [lock.release];
  const unlock = async (): Promise<void> => {
    for (const undo of undoSteps.splice(0).reverse()) await undo();
  };
  try {
    const folder = { path, descriptor: fs.openSync(path, 'r'), hasFlock: lock !== 'unavailable' };
    undoSteps.push(() => fs.closeSync(folder.descriptor));
    const claim = await makeClaim(folder, mode);
    const withdraw = (): void => removeClaim(claim.path);
    undoSteps.push(() => claim.stop?.(), withdraw, atExit(withdraw));
    const refusal = await clearRivals(folder, claim);
    if (refusal) await unlock();
    return refusal ?? unlock;
  } catch (error) {
    await unlock();
    throw error;
  }
}

/**
 * A socket troubles programs that copy or watch the folder, so it is for when other containers have no flock to go
 * by, or a full disk has no room for a folder. Only Linux says reliably whether one is alive.
 */
async function makeClaim(folder: LockFolder, mode: number): Promise<Claim> {
  const bySocket = async (): Promise<Claim | undefined> =>
    process.platform === 'linux' ? claimBySocket(folder).catch(() => undefined) : undefined;
  let claim = folder.hasFlock ? undefined : await bySocket();
  try {
    claim ??= claimByFolder(folder);
  } catch (error) {
    claim = await bySocket();
    if (!claim) throw error;
  }
  try {
    // Other users must be able to connect to a socket, and to copy a folder.
    fs.chmodSync(claim.path, claim.stop ? mode : mode & 0o755);
  } catch {
    // Not every file system has modes, and the claim stands without one.
  }
  return claim;
}

/** Removes the claims of the dead, and refuses if any other is left. */
async function clearRivals(folder: LockFolder, own: Claim): Promise<Refusal | undefined> {
  for (const name of fs.readdirSync(folder.path)) {
    const path = join(folder.path, name);
    if (path === own.path) continue;
    const verdict = await judge(name, folder);
    if (verdict === 'alive') return TAKEN;
    if (verdict === 'unknown') return { advice: `It cannot be seen from here. If it has ended, remove ${path}` };
    if (verdict === 'dead') removeClaim(path);
  }
  // A socket refuses in the moment before it listens, so a rival may have removed it and left.
  return fs.existsSync(own.path) ? undefined : TAKEN;
}
