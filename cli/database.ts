import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  AppSearchError,
  type AppSearchSession,
  type GenericDocument,
  openSession,
  type SearchSpec,
} from '../bindings/index.js';
import { folderName, namesOfFolders } from '../wire/folders.js';
import { CommandError, causeOf, quote } from './errors.js';

/** The options with which every command but `serve` names a database. */
export interface Address {
  path: string;
  database: string;
  package: string;
}

const MAX_READ_ATTEMPTS = 4;

/** Creates the database if there is none. */
export async function withDatabase<T>(
  address: Address,
  use: (session: AppSearchSession) => Promise<T>,
  readOnly = false,
): Promise<T> {
  const { path, database, package: packageName } = address;
  // A command that only reads has nothing to do meanwhile, so starting a worker would only delay it.
  const session = await openSession({ path, database, packageName, readOnly, thread: readOnly ? 'inline' : 'worker' });
  try {
    return await use(session);
  } finally {
    await session.close();
  }
}

/** Takes no lock. If a writer replaces the files meanwhile, `use` starts over, unless it has printed something. */
export async function readDatabase<T>(
  address: Address,
  use: (session: AppSearchSession) => Promise<T>,
  canStartOver = true,
): Promise<T> {
  if (!exists(address)) throw missingDatabase(address);
  for (let attempt = 1; ; attempt++) {
    try {
      return await withDatabase(address, use, true);
    } catch (error) {
      if (!(error instanceof AppSearchError && error.code === 'ABORTED')) throw error;
      if (canStartOver && attempt < MAX_READ_ATTEMPTS) continue;
      throw new CommandError(`Another process rewrote ${address.path} while it was read; run the command again`);
    }
  }
}

function missingDatabase(address: Address): CommandError {
  const { path, database } = address;
  const others = databasesIn(path).map((other) =>
    other.package === address.package
      ? `--database ${other.database}`
      : `--package ${other.package} --database ${other.database}`,
  );
  if (others.length === 0) return new CommandError(`There is no database in ${path}; "fondant index" makes one`);
  return new CommandError(`There is no database ${quote(database)} in ${path}; choose ${others.join(' or ')}`);
}

/** Looks at the folders, because opening a session would create what is missing. */
export function exists({ path, database, package: owner }: Address): boolean {
  return databasesIn(path).some((found) => found.package === owner && found.database === database);
}

function databasesIn(path: string): Address[] {
  return foldersIn(path, 'package').flatMap((owner) =>
    foldersIn(owner.path, 'database').map(({ name }) => ({ path, package: owner.name, database: name })),
  );
}

function foldersIn(parent: string, kind: 'package' | 'database'): { path: string; name: string }[] {
  try {
    const entries = readdirSync(parent, { withFileTypes: true });
    const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
    return namesOfFolders(kind, folders).map((name) => ({ path: join(parent, folderName(kind, name)), name }));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw new CommandError(`Cannot read ${parent}: ${causeOf(error)}`);
  }
}

/** In the order in which they were put. */
export async function* allDocuments(session: AppSearchSession, spec?: SearchSpec): AsyncGenerator<GenericDocument> {
  const results = session.search('', { rankingStrategy: 'none', order: 'ascending', resultCountPerPage: 200, ...spec });
  for await (const { document } of results) yield document;
}
