import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type AppSearchSession, type GenericDocument, openSession, type SearchSpec } from '../bindings/index.js';
import { folderName, namesOfFolders } from '../wire/folders.js';
import { CommandError, causeOf, quote } from './errors.js';

/** The options with which every command but `serve` names a database. */
export interface Address {
  path: string;
  database: string;
  package: string;
}

/** Creates the database if there is none. */
export async function withDatabase<T>(
  address: Address,
  use: (session: AppSearchSession) => Promise<T>,
  thread: 'worker' | 'inline' = 'worker',
): Promise<T> {
  const { path, database, package: packageName } = address;
  const session = await openSession({ path, database, packageName, thread });
  try {
    return await use(session);
  } finally {
    await session.close();
  }
}

export function withExistingDatabase<T>(address: Address, use: (session: AppSearchSession) => Promise<T>): Promise<T> {
  // A command that only reads has nothing to do meanwhile, so starting a worker would only delay it.
  if (exists(address)) return withDatabase(address, use, 'inline');
  const { path, database } = address;
  const others = databasesIn(path).map((other) =>
    other.package === address.package
      ? `--database ${other.database}`
      : `--package ${other.package} --database ${other.database}`,
  );
  if (others.length === 0) throw new CommandError(`There is no database in ${path}; "fondant index" makes one`);
  throw new CommandError(`There is no database ${quote(database)} in ${path}; choose ${others.join(' or ')}`);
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
