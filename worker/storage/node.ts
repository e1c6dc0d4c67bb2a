import * as fs from 'node:fs';
import { join } from 'node:path';
import { attempt, NodeFile } from './node-file.js';
import { lockDirectory } from './node-lock.js';
import type { Storage, StoredFile } from './storage.js';

/** Syncing a file does not sync its name. Windows has no way to, and needs none. */
export function syncDirectory(path: string): void {
  if (process.platform === 'win32') return;
  attempt(path, 'sync', () => {
    const descriptor = fs.openSync(path, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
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
  const unlock = await lockDirectory(root, directoryMode);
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
        if (files.every((file) => file.size() === 0)) {
          for (let depth = folder.length; depth >= 0; depth--) syncDirectory(join(root, ...folder.slice(0, depth)));
        }
      } catch (error) {
        for (const file of files) file.close();
        throw error;
      }
      return files;
    },
    close: unlock,
  };
}
