// The names of packages and databases, and of the folders that hold them. Persisted.
import { AppSearchError, invalidArgument, quote } from './errors.js';
import { MAX_NAME_BYTES } from './limits.js';
import { toUtf8 } from './parcel/utf8.js';

export function checkName(what: 'packageName' | 'database', name: string): void {
  // These two characters end the name in a qualified id.
  const separator = what === 'database' ? '/' : '$';
  if (name.includes(separator)) throw invalidArgument(`The ${what} ${quote(name)} must not contain "${separator}"`);
  if (toUtf8(name).length > MAX_NAME_BYTES) {
    throw invalidArgument(`The ${what} ${quote(name)} is longer than the limit of ${MAX_NAME_BYTES} bytes`);
  }
}

/** A name that is safe and distinct on every file system, also those that ignore case. */
export function folderName(kind: 'package' | 'database', name: string): string {
  const escapeByte = (byte: number): string => `%${byte.toString(16).padStart(2, '0')}`;
  return `${kind}-${name.replace(/[^a-z0-9_-]/gu, (character) => Array.from(toUtf8(character), escapeByte).join(''))}`;
}

/** The names of the packages or databases among some folders. */
export function namesOfFolders(kind: 'package' | 'database', folders: string[]): string[] {
  return folders.flatMap((folder) => {
    try {
      const name = decodeURIComponent(folder.slice(kind.length + 1));
      return folderName(kind, name) === folder ? [name] : [];
    } catch {
      return [];
    }
  });
}

/** For read-only storage, which cannot create what is missing. */
export function noDatabase(path: string): AppSearchError {
  return new AppSearchError('NOT_FOUND', `There is no database at ${path}, and \`readOnly\` does not create one`);
}
