// Reads a folder of the origin's file system without owning it. A second handle cannot be had beside a writer's, so
// each database is copied into memory when it is opened.
import { quote } from '../../wire/errors.js';
import { noDatabase } from '../../wire/folders.js';
import { MemoryFile } from './memory.js';
import { enterFolder, isMissing, listFolders, originRoot } from './opfs.js';
import { fileError, outdated, type Storage, type StoredFile } from './storage.js';

export async function readOnlyOpfsStorage(path: string): Promise<Storage> {
  const root = await originRoot();
  const base = path.split('/').filter(Boolean);
  return {
    isVolatile: false,
    isReadOnly: true,
    list: (folder) => listFolders(root, [...base, ...folder]),
    async open(folder, names) {
      const place = [...base, ...folder];
      const nameOf = (...more: string[]): string => quote([...place, ...more].join('/'));
      const directory = await enterFolder(root, place, false).catch((error) => {
        throw isMissing(error) ? noDatabase(nameOf()) : fileError(nameOf(), 'open', error);
      });
      const copy = (name: string): Promise<StoredFile> => copyOf(directory, name, nameOf(name));
      const files: StoredFile[] = [];
      for (const name of names) files.push(await copy(name));
      // The first file says which of the others count, and a writer changes it before it empties any.
      if (!hasSameBytes(files[0], await copy(names[0]))) throw outdated(nameOf());
      return files;
    },
    close: async () => {},
  };
}

async function copyOf(directory: FileSystemDirectoryHandle, name: string, path: string): Promise<StoredFile> {
  const handle = await directory.getFileHandle(name).catch((error) => {
    if (!isMissing(error)) throw fileError(path, 'open', error);
  });
  try {
    return new MemoryFile(path, handle ? new Uint8Array(await (await handle.getFile()).arrayBuffer()) : undefined);
  } catch (error) {
    // What a browser says when the file changes while it is read.
    throw (error as DOMException).name === 'NotReadableError' ? outdated(path) : fileError(path, 'read', error);
  }
}

function hasSameBytes(a: StoredFile, b: StoredFile): boolean {
  return a.read(0, a.size()).join() === b.read(0, b.size()).join();
}
