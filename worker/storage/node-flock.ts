// flock(2), which Node does not offer. The lock lasts until its descriptor closes, also by a kill, and it excludes
// other threads and containers. A runtime or a file system may drop the request silently, so each lock is checked.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { systemCode } from '../../wire/node-errors.js';

export interface Flock {
  /** Whether the system has confirmed it. */
  isConfirmed?: boolean;
  release(): void;
}

/** `held` means by another, and `unavailable` that there is no such lock here. */
type Outcome = Flock | 'held' | 'unavailable';

declare const Deno: { openSync(path: string): { tryLockSync?(isExclusive: boolean): boolean; close(): void } };

/** Of macOS and the BSDs. Node has no name for it, but passes it on. */
const O_EXLOCK = 0x20;
const COMMAND_TIMEOUT_MS = 5000;

export function flock(folder: string): Outcome {
  const ways =
    'Deno' in globalThis ? [byDeno] : /darwin|bsd/.test(process.platform) ? [byFlag, byCommand] : [byCommand];
  for (const take of ways) {
    const first = take(folder);
    if (first === 'unavailable') continue;
    if (first === 'held' || first.isConfirmed) return first;
    const second = take(folder);
    if (second === 'held') return first;
    if (second !== 'unavailable') second.release();
    first.release();
  }
  return 'unavailable';
}

function byFlag(folder: string): Outcome {
  try {
    const descriptor = fs.openSync(folder, O_EXLOCK | fs.constants.O_NONBLOCK);
    return { release: () => fs.closeSync(descriptor) };
  } catch (error) {
    return ['EAGAIN', 'EWOULDBLOCK'].includes(systemCode(error)) ? 'held' : 'unavailable';
  }
}

/** The command locks the descriptor that it inherits, so the lock stays with ours when the command ends. */
function byCommand(folder: string): Outcome {
  const descriptor = fs.openSync(folder, 'r');
  const release = (): void => fs.closeSync(descriptor);
  let isHeld = false;
  try {
    const { status, stderr } = spawnSync('flock', ['-n', '0'], {
      stdio: [descriptor, 'ignore', 'pipe'],
      timeout: COMMAND_TIMEOUT_MS,
    });
    if (status === 0) return { isConfirmed: showsLock(descriptor), release };
    // BusyBox ends with 1 on any failure, but only a held lock is met with silence.
    isHeld = status === 1 && stderr.length === 0;
  } catch {
    // This program may not start others.
  }
  release();
  return isHeld ? 'held' : 'unavailable';
}

/** Linux lists the locks of a descriptor, which saves running the command a second time. */
function showsLock(descriptor: number): boolean {
  try {
    return /^lock:.* FLOCK .* WRITE /m.test(fs.readFileSync(`/proc/self/fdinfo/${descriptor}`, 'latin1'));
  } catch {
    return false;
  }
}

/** Deno passes no descriptor to a command, and would ask for leave to run one. */
function byDeno(folder: string): Outcome {
  const file = Deno.openSync(folder);
  let isTaken: boolean | undefined;
  try {
    isTaken = file.tryLockSync?.(true);
  } catch {
    // This file system has no locks.
  }
  if (isTaken) return { release: () => file.close() };
  file.close();
  return isTaken === false ? 'held' : 'unavailable';
}
