import * as fs from 'node:fs';
import { join } from 'node:path';
import { noDatabase } from '../../wire/folders.js';
import { MemoryFile } from './memory.js';
import { listFolders } from './node.js';
import { attempt, NodeFile } from './node-file.js';
import type { Storage, StoredFile } from './storage.js';

const exists = (path: string): boolean =>
  attempt(path, 'open', () => fs.statSync(path, { throwIfNoEntry: false }) !== undefined);

/** Reads `root` where it lies. It takes no lock and creates nothing. */
export function readOnlyNodeStorage(root: string): Storage {
  return {
    isVolatile: false,
    isReadOnly: true,
    list: async (folder) => listFolders(join(root, ...folder)),
    async open(folder, names) {
      if (!exists(join(root, ...folder))) throw noDatabase(join(root, ...folder));
      const files: StoredFile[] = [];
      try {
        for (const name of names) {
          const path = join(root, ...folder, name);
          files.push(exists(path) ? new NodeFile(path, fs.constants.O_RDONLY) : new MemoryFile(path));
        }
      } catch (error) {
        for (const file of files) file.close();
        throw error;
      }
      return files;
    },
    close: async () => {},
  };
}
