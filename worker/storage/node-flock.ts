// flock(2), which Node does not offer. The lock lasts until its descriptor closes, also by a kill, and it excludes
// other threads and containers. A runtime or a file system may drop the request silently, so each lock is checked.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { systemCode } from '../../wire/node-errors.js';

export interface OpenFolder {
  descriptor: number;
  isLocked: boolean;
}

/** Undefined if another descriptor has the lock. */
type Opening = OpenFolder | undefined;

/** Of macOS and the BSDs. Node has no name for it, but passes it on. */
const O_EXLOCK = 0x20;
const COMMAND_TIMEOUT_MS = 5000;

/** Opens a folder, with its lock where the system has one. */
export function openExclusively(folder: string): Opening {
  for (const open of /darwin|bsd/.test(process.platform) ? [openWithFlag, openWithCommand] : [openWithCommand]) {
    const opened = open(folder);
    if (!opened) return undefined;
    if (opened.isLocked && (showsLock(opened.descriptor) || isRefused(open(folder)))) return opened;
    fs.closeSync(opened.descriptor);
  }
  return { descriptor: fs.openSync(folder, 'r'), isLocked: false };
}

function openWithFlag(folder: string): Opening {
  try {
    return { descriptor: fs.openSync(folder, O_EXLOCK | fs.constants.O_NONBLOCK), isLocked: true };
  } catch (error) {
    if (['EAGAIN', 'EWOULDBLOCK'].includes(systemCode(error))) return undefined;
    return { descriptor: fs.openSync(folder, 'r'), isLocked: false };
  }
}

/** The command locks the descriptor that it inherits, so the lock stays with ours when the command ends. */
function openWithCommand(folder: string): Opening {
  const descriptor = fs.openSync(folder, 'r');
  try {
    const { status, stderr } = spawnSync('flock', ['-n', '0'], {
      stdio: [descriptor, 'ignore', 'pipe'],
      timeout: COMMAND_TIMEOUT_MS,
    });
    // BusyBox ends with 1 on any failure, but only a held lock is met with silence.
    if (status !== 1 || stderr.length > 0) return { descriptor, isLocked: status === 0 };
  } catch {
    // This program may not start others.
    return { descriptor, isLocked: false };
  }
  fs.closeSync(descriptor);
  return undefined;
}

/** Linux lists the locks of a descriptor, which saves running the command a second time. */
function showsLock(descriptor: number): boolean {
  try {
    return /^lock:.* FLOCK .* WRITE /m.test(fs.readFileSync(`/proc/self/fdinfo/${descriptor}`, 'latin1'));
  } catch {
    return false;
  }
}

function isRefused(second: Opening): boolean {
  if (second) fs.closeSync(second.descriptor);
  return !second;
}
