import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { isForbidden, isUnsupported, systemCode } from '../../wire/node-errors.js';
import { attempt, NodeFile } from './node-file.js';
import { lockPath } from './node-lock.js';
import type { Storage, StoredFile } from './storage.js';

/**
 * Syncing a file does not sync its name, so this syncs a folder under `root` and all above it: any of them may have
 * been made just now, or by a run that did not finish. Windows has no way to, and needs none.
 */
export function syncFolders(root: string, folder: string[]): void {
  if (process.platform === 'win32') return;
  for (let depth = folder.length; depth >= 0; depth--) syncFolder(join(root, ...folder.slice(0, depth)), cannotSync);
  for (let path = root; path !== dirname(path); path = dirname(path)) {
    syncFolder(dirname(path), (error) => cannotSync(error) || isForbidden(error) || systemCode(error) === 'EROFS');
  }
}

/** Some systems sync only what is open for writing, which a folder never is. */
function cannotSync(error: unknown): boolean {
  return isUnsupported(error) || systemCode(error) === 'EBADF';
}

function syncFolder(path: string, isHarmless: (error: unknown) => boolean): void {
  attempt(path, 'sync', () => {
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(path, 'r');
      fs.fsyncSync(descriptor);
    } catch (error) {
      if (!isHarmless(error)) throw error;
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  });
}

export function listFolders(path: string): string[] {
  if (!fs.existsSync(path)) return [];
  const entries = attempt(path, 'list', () => fs.readdirSync(path, { withFileTypes: true }));
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
}

/** Owns `root`, which exists, until it is closed. With `isPrivate`, no other user can read what it creates. */
export async function openNodeStorage(root: string, isPrivate = false): Promise<Storage> {
  const directoryMode = isPrivate ? 0o700 : 0o777;
  const unlock = await lockPath(root, join(root, 'lock'), directoryMode);
  return {
    isVolatile: false,
    list: async (folder) => listFolders(join(root, ...folder)),
    async open(folder, names) {
      const path = join(root, ...folder);
      attempt(path, 'create', () => fs.mkdirSync(path, { recursive: true, mode: directoryMode }));
      const files: StoredFile[] = [];
      try {
        for (const name of names)
          files.push(new NodeFile(join(path, name), fs.constants.O_RDWR | fs.constants.O_CREAT, directoryMode & 0o666));
        // Files that are all empty are new, or were left by a creation that did not finish.
        if (files.every((file) => file.size() === 0)) syncFolders(root, folder);
      } catch (error) {
        for (const file of files) file.close();
        throw error;
      }
      return files;
    },
    close: unlock,
  };
}
